"""The move behind fairness: everyone gives up one duty on one of two days, and a flow hands those duties out again.

As nobody changes more than one duty, any function of an employee's totals is priced exactly, and every rule is kept.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from scheduling.engine.compiled import compiled
from scheduling.engine.effort import Effort
from scheduling.engine.flow import Network, cheapest_flow
from scheduling.engine.limits import KINDS, OFF, Bools, Floats, Int32s, Ints, Limits
from scheduling.engine.model import Model, Options
from scheduling.engine.terms import MAX_DAYS_IN_A_ROW, MORNING, NIGHT

# No move may be priced above this many worst days, which keeps the earlier aims out of its reach.
STEEPEST = 64
_GRAIN = 8


class Moves(NamedTuple):
    """Each move takes the options `duty` and `rest` in place of `old_duty` and `old_rest`, for `person`."""

    person: Ints
    duty: Ints
    rest: Ints
    old_duty: Ints
    old_rest: Ints

    def change_in(self, of_option: Floats) -> Floats:
        return of_option[self.duty] + of_option[self.rest] - of_option[self.old_duty] - of_option[self.old_rest]


class Exchange:
    def __init__(self, model: Model, plan: Ints, price: Floats, effort: Effort) -> None:
        self.plan = plan.copy()
        self._model, self._effort = model, effort
        self._change_cost = model.options.cost - model.dissatisfaction
        self._fine = model.rows.fine * (_GRAIN * STEEPEST)
        near_fine = np.abs(price) > model.tiers.fine / 2
        self._potential = np.rint(price * _GRAIN * np.where(near_fine, STEEPEST, 1)).astype(np.int64)

    def sweep(self, offered: Bools, cost_of: Callable[[Moves], Floats]) -> Iterator[None]:
        """Visits every day twice, and pauses after each flow. `cost_of` may be infinite, but not for staying put."""
        rng, weeks = self._effort.rng, self._model.problem.weeks
        order = rng.permuted(np.tile(np.arange(7), (weeks, 1)), axis=1) + 7 * np.arange(weeks)[:, None]
        for first, second in rng.permutation(np.stack([order, np.roll(order, 1, axis=1)], axis=2).reshape(-1, 2)):
            if self._effort.budget.spent():
                return
            self._trade(int(first), int(second), offered, cost_of)
            yield

    def _trade(self, first: int, second: int, offered: Bools, cost_of: Callable[[Moves], Floats]) -> None:
        model, plan, width = self._model, self.plan, self._model.rows_a_day
        moves = Moves(*_legal_moves(model.limits, model.options, model.slot, offered, plan, first, second))
        cost = cost_of(moves)
        moves, cost = Moves(*np.array(moves)[:, np.isfinite(cost)]), cost[np.isfinite(cost)]
        cost = np.rint((cost + moves.change_in(self._change_cost) * STEEPEST) * _GRAIN).astype(np.int64)

        # Nodes: the rows of both days, then the people. The first day's free row serves as the sink.
        rows = np.concatenate([first * width + np.arange(width), second * width + np.arange(width)])
        node_of, sink = np.empty(len(model.rows.fine), np.int64), width - 1
        node_of[rows] = np.arange(2 * width)
        node_of[rows[-1]] = sink
        supply = np.bincount(
            node_of[model.options.row[plan[:, [first, second]]]].ravel(), minlength=2 * width + len(plan)
        )
        staying = moves.duty == moves.old_duty
        np.subtract.at(supply, node_of[model.options.row[moves.duty[staying]]], 1)
        supply[2 * width + moves.person[staying]] = 1
        supply[sink] -= supply.sum()
        posts = rows[model.rows.pool[rows] >= 0]
        seats, head = model.rows.capacity[posts], node_of[model.options.row[moves.duty]]
        network = Network(
            np.concatenate([2 * width + moves.person, node_of[model.rows.pool[posts]], node_of[posts]]),
            np.concatenate([head, node_of[posts], np.full_like(posts, sink)]),
            np.concatenate([np.ones_like(head), seats + 1, seats]),
            np.concatenate([cost, np.zeros_like(posts), -self._fine[posts]]),
            supply,
        )
        potential = np.concatenate([self._potential[rows], np.full(len(plan), -(2**60))])
        potential[sink] = 0
        np.maximum.at(potential, 2 * width + moves.person, potential[head] - cost)
        taken = cheapest_flow(network, potential, self._effort.rng.permutation(len(supply)))[: len(head)] > 0
        self._potential[rows] = potential[: 2 * width] - potential[sink]
        for option in (moves.rest[taken], moves.duty[taken]):
            plan.ravel()[model.slot[option] // KINDS] = option


@compiled
def _legal_moves(
    limits: Limits, options: Options, slot: Int32s, offered: Bools, plan: Ints, first: int, second: int
) -> Ints:
    """The columns of `Moves`. The duty of `first` is lifted, or for those who rest then, that of `second`."""
    people, days = plan.shape
    most = 0
    for person in range(people):
        for day in (first, second):
            most += options.start[(person * days + day + 1) * KINDS] - options.start[(person * days + day) * KINDS]
    moves, count = np.empty((5, most), np.int64), 0
    kinds = np.empty(days, np.int64)
    for person in range(people):
        for day in range(days):
            kinds[day] = slot[plan[person, day]] % KINDS
        lifted, other = (first, second) if kinds[first] != OFF else (second, first)
        if kinds[lifted] == OFF:
            continue
        may_move = kinds[other] == OFF and limits.allowed[person, lifted, OFF]
        kinds[lifted] = OFF
        for day in (lifted, other):
            if day == other and not (may_move and _run_through(limits, person, kinds, day) <= MAX_DAYS_IN_A_ROW):
                continue
            rest = plan[person, other] if day == lifted else options.start[(person * days + lifted) * KINDS]
            earliest = MORNING + (day > 0 and kinds[day - 1] == NIGHT)
            latest = NIGHT - (day + 1 < days and kinds[day + 1] == MORNING)
            cell = (person * days + day) * KINDS
            for option in range(options.start[cell + earliest], options.start[cell + latest + 1]):
                if offered[option] or option == plan[person, lifted]:
                    moves[0, count], moves[1, count], moves[2, count] = person, option, rest
                    moves[3, count], moves[4, count] = plan[person, lifted], plan[person, other]
                    count += 1
    return moves[:, :count]


@compiled
def _run_through(limits: Limits, person: int, kinds: Ints, day: int) -> int:
    first = last = day
    while first > 0 and kinds[first - 1] != OFF:
        first -= 1
    while last + 1 < len(kinds) and kinds[last + 1] != OFF:
        last += 1
    before = limits.run_before[person] if first == 0 else 0
    after = limits.run_after[person] if last == len(kinds) - 1 else 0
    return int(before + last - first + 1 + after)
