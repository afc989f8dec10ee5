"""Moving the prices towards the best bound, without an LP.

For any prices with `price[post] <= min(price[its pool], fine[post])`, and any roster,

    objective >= sum of each employee's least reduced cost + sum over posts of capacity * price,

because a seat either earns its price from the one who fills it or costs its fine. Rows that too few employees choose
get dearer, and crowded rows cheaper.
"""

from typing import NamedTuple

import numpy as np

from scheduling.engine.compiled import compiled
from scheduling.engine.effort import Effort
from scheduling.engine.limits import Floats, Ints
from scheduling.engine.model import Model, Options, Rows
from scheduling.engine.pricing import price_schedules

_MOMENTUM = 0.75
_MEMORY = 0.95
_POOL_PACE = 0.5
# Employees who want the same would all jump together. Noise in proportion to the step parts them.
_NOISE = 0.3
# Below this much work in a round, handing half to another thread costs more than it saves.
_WORTH_A_THREAD = 20_000


class Epoch(NamedTuple):
    price: Floats  # averaged over the rounds, which bounds better than any one of them
    usage: Floats  # of each option: the share of rounds whose column took it


class _State(NamedTuple):
    wish: Floats  # the price, but free to rest just above the fine while a post is better left unmanned
    momentum: Floats
    square: Floats


class Ascent:
    def __init__(self, model: Model, price: Floats, effort: Effort) -> None:
        self._model, self._effort = model, effort
        self._state = _State(price.copy(), np.zeros_like(price), np.ones_like(price))
        self._noise = effort.rng.random(len(model.slot), np.float32)

    def run_epoch(self, among: Ints, step: float, rounds: int, cost: Floats | None = None) -> Epoch:
        """Rounds at one step size over the options `among`, which must leave everyone a legal schedule.

        `cost` replaces the costs of those options.
        """
        model = self._model
        options = model.subset(among)
        noise = self._noise[among] * (_NOISE * step)
        options = options._replace(cost=(options.cost if cost is None else cost) + noise)
        price = feasible_prices(model.rows, self._state.wish)
        total, taken = np.zeros_like(price), np.zeros(len(among))
        schedules = np.empty((model.people, model.days), np.int64)
        for done in range(1, rounds + 1):
            total += price
            self._price(options, price, schedules)
            _step(model.rows, options, schedules, step, self._state, price, taken)
            if self._effort.budget.spent():
                rounds = done
                break
        usage = np.zeros(len(model.slot))
        usage[among] = taken / rounds
        return Epoch(feasible_prices(model.rows, total / rounds), usage)

    def _price(self, options: Options, price: Floats, schedules: Ints) -> None:
        limits, people = self._model.limits, self._model.people
        if schedules.size * 4 + len(options.row) // 4 < _WORTH_A_THREAD:
            price_schedules(limits, options, price, 0, people, schedules)
            return
        other_half = self._effort.helper.submit(price_schedules, limits, options, price, people // 2, people, schedules)
        price_schedules(limits, options, price, 0, people // 2, schedules)
        other_half.result()


def feasible_prices(rows: Rows, price: Floats) -> Floats:
    return np.where(rows.pool >= 0, np.minimum(price, np.minimum(rows.fine, price[rows.pool])), price)


def lower_bound(model: Model, price: Floats, options: Options | None = None) -> float:
    """One exact pricing round over every option. Rounding error is taken off, so the bound is safe."""
    schedules = np.empty((model.people, model.days), np.int64)
    values = price_schedules(model.limits, options or model.options, price, 0, model.people, schedules)
    seats = (price * model.rows.capacity)[model.rows.pool >= 0]
    return float(values.sum() + seats.sum() - 1e-14 * (np.abs(values).sum() + np.abs(seats).sum()) - 1e-7)


@compiled
def _step(
    rows: Rows, options: Options, schedules: Ints, step: float, state: _State, price: Floats, taken: Floats
) -> None:
    """A subgradient step with momentum, scaled row by row so that it suits every size of pool and penalty."""
    wish, momentum, square = state
    vacant = np.where(rows.pool >= 0, rows.capacity, 0).astype(np.float64)
    for option in schedules.ravel():
        vacant[options.row[option]] -= 1
        taken[option] += 1
    for row in range(len(price)):
        if rows.pool[row] >= 0:
            vacant[rows.pool[row]] += min(vacant[row], 0.0) if wish[row] > rows.fine[row] else vacant[row]
    move = np.zeros(len(price))
    for row in range(len(price)):
        momentum[row] += (1 - _MOMENTUM) * (vacant[row] - momentum[row])
        square[row] += (1 - _MEMORY) * (vacant[row] ** 2 - square[row])
        if rows.is_pool[row]:
            move[row] = step * _POOL_PACE * momentum[row] / np.sqrt(max(square[row], vacant[row] ** 2 / 4) + 1)
            wish[row] += move[row]
            price[row] = wish[row]
    for row in range(len(price)):
        pool = rows.pool[row]
        if pool >= 0:
            moved = wish[row] + move[pool] + step * momentum[row] / np.sqrt(square[row] + 0.5)
            wish[row] = min(moved, wish[pool], rows.fine[row] + 2 * step)
            price[row] = min(wish[row], float(rows.fine[row]))
