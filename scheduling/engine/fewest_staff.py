"""Choosing whom to leave off: as many as the earlier aims allow, and then those whose absence lowers the total most.

At any prices, a choice of staff costs at least the seats' worth plus the reduced costs of those chosen. Each relaxed
week so yields a *cut*, linear in who is chosen, and a small integer model picks the next choice under all cuts so far.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from ortools.math_opt.python import mathopt

from scheduling.engine.effort import Effort
from scheduling.engine.limits import Bools, Floats
from scheduling.engine.master import Master, solve_within
from scheduling.engine.model import Model
from scheduling.engine.pricing import price_schedules
from scheduling.engine.recombine import relax_weeks

_MASTER_SIZE = 2500
_NODES = 200
_SWAP_ROUNDS = 12


class Staffing(NamedTuple):
    left_off: list[int]  # those most worth taking back come first
    bound: int  # no fewer people can do


class _Cut(NamedTuple):
    seats: float
    of_person: Floats

    def at(self, chosen: Bools) -> float:
        return float(self.seats + self.of_person[chosen].sum())


def choose_staff(model: Model, earlier_aims: int, effort: Effort) -> Staffing:
    """`earlier_aims` is what the whole staff achieves on fines and standby. Anyone with a pinned duty stays."""
    needed = np.array([any(pin.shift for pin in employee.pins) for employee in model.problem.employees], np.bool_)
    if len(model.slot) <= _MASTER_SIZE and (exact := _choose_exactly(model, needed, earlier_aims, effort.share(0.5))):
        return exact
    chooser = _Chooser(model, needed, earlier_aims, effort)
    chosen = chooser.swap_for_better(chooser.fewest())
    worth = _cut(model, _prices(model, chosen, effort)).of_person
    return Staffing([int(person) for person in worth.argsort(kind="stable") if not chosen[person]], chooser.bound)


def _choose_exactly(model: Model, needed: Bools, earlier_aims: int, effort: Effort) -> Staffing | None:
    master = Master(model, np.arange(len(model.slot)), np.flatnonzero(~needed))
    master.limit_earlier_aims(earlier_aims)
    answer = master.solve(effort.budget, _NODES)
    if answer.plan is None or not answer.proven:
        return None
    return Staffing(np.setdiff1d(np.arange(model.people), model.person[answer.plan[:, 0]]).tolist(), len(answer.plan))


def _prices(model: Model, chosen: Bools, effort: Effort) -> Floats:
    resting = model.limits._replace(rest_days=np.where(chosen[:, None], model.limits.rest_days, 7))
    return relax_weeks(replace(model, limits=resting), effort).price


def _cut(model: Model, price: Floats) -> _Cut:
    schedules = np.empty((model.people, model.days), np.int64)
    values = price_schedules(model.limits, model.options, price, 0, model.people, schedules)
    return _Cut(float((price * model.rows.capacity)[model.rows.pool >= 0].sum()), values)


class _Chooser:
    def __init__(self, model: Model, needed: Bools, earlier_aims: int, effort: Effort) -> None:
        self._model, self._effort, self.bound = model, effort, int(needed.sum())
        # When nothing may go unmanned, the size of a fine is beside the point, and equal fines give stronger cuts.
        unit = model.tiers.standby or model.tiers.fine
        fine = model.rows.fine // unit if earlier_aims else np.sign(model.rows.fine)
        self._cover, self._most = replace(model.fines_only(), rows=model.rows._replace(fine=fine)), earlier_aims // unit
        self._program = mathopt.Model()
        self._stays = [self._program.add_integer_variable(lb=float(must), ub=1) for must in needed]

    def fewest(self) -> Bools:
        self._program.minimize(mathopt.fast_sum(self._stays))
        while (picked := self._pick()) is not None:
            chosen, bound = picked
            self.bound = max(self.bound, math.ceil(max(bound, 0) - 1e-6))
            if self._covers(chosen):
                return chosen
        return np.ones(self._model.people, np.bool_)

    def swap_for_better(self, chosen: Bools) -> Bools:
        """Cuts mislead far from where they were made, so swaps are limited, to fewer after each disappointment."""
        program, cost = self._program, self._program.add_integer_variable()
        program.add_linear_constraint(mathopt.fast_sum(self._stays) == int(chosen.sum()))
        program.minimize(cost)
        trial, least, swaps, base = chosen, math.inf, float((~chosen).sum()), None
        for _ in range(_SWAP_ROUNDS):
            if self._covers(trial):
                cut = _cut(self._model, _prices(self._model, trial, self._effort))
                base = cut.at(trial) if base is None else base
                # The head count is fixed, so a shift common to everyone can go to the constant, to keep numbers small.
                typical = round(float(np.median(cut.of_person)))
                constant = cut.seats + typical * int(chosen.sum()) - base
                program.add_linear_constraint(cost >= constant + self._weighed(cut.of_person - typical))
                if cut.at(trial) < least:
                    chosen, least = trial, cut.at(trial)
                else:
                    swaps = max(1, swaps * 0.6)
            nearby = program.add_linear_constraint(self._weighed((~chosen).astype(np.float64)) <= math.ceil(swaps))
            picked = self._pick()
            program.delete_linear_constraint(nearby)
            if picked is None or base is None or picked[1] > least - base - 1:
                break
            trial = picked[0]
        return chosen

    def _covers(self, chosen: Bools) -> bool:
        """If not, adds the cuts that say why: one for the period, and one for each week."""
        price = _prices(self._cover, chosen, self._effort)
        week = np.arange(len(price)) // (7 * self._cover.rows_a_day)
        cuts = [_cut(self._cover, price * part) for part in (1, *(week == number for number in np.unique(week)))]
        broken = [cut for cut in cuts if cut.at(chosen) > self._most + 0.5]
        for cut in broken:
            self._program.add_linear_constraint(self._weighed(cut.of_person) <= self._most - cut.seats)
        return not broken

    def _weighed(self, weights: Floats) -> mathopt.LinearBase:
        return mathopt.fast_sum(weight * stays for weight, stays in zip(weights.tolist(), self._stays, strict=True))

    def _pick(self) -> tuple[Bools, float] | None:
        result = None if self._effort.budget.spent() else solve_within(self._effort.budget, self._program, _NODES, [])
        if result is None or not result.has_primal_feasible_solution():
            return None
        return np.array(result.variable_values(self._stays)) > 0.5, result.termination.objective_bounds.dual_bound
