"""Regret ceilings, the fairness budget, and sharing between people who want the same."""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from scheduling.engine.effort import Effort
from scheduling.engine.exchange import Exchange, Moves
from scheduling.engine.incumbent import Incumbent
from scheduling.engine.levelling import Levelling
from scheduling.engine.limits import KINDS, Floats
from scheduling.engine.model import Model
from scheduling.engine.plans import penalties_of, value_of
from scheduling.engine.regret import day_penalties, ideal_dissatisfaction
from scheduling.engine.regret_goal import Goal
from scheduling.engine.terms import NIGHT

_SHARING_SWEEPS = 12


class Proofs(NamedTuple):
    ceilings: dict[str, int]  # by group: no roster brings its worst regret lower
    worst_regret: int | None
    settled: bool


def make_fair(model: Model, best: Incumbent, price: Floats, effort: Effort, *, to_proof: bool) -> Proofs:
    """Ceilings come first, the lowest before the others, at any cost in dissatisfaction. Then the budget is spent."""
    if model.problem.fairness is None and not model.problem.regret_ceilings:
        return Proofs({}, None, settled=True)
    assert best.value is not None
    problem, ideal = model.problem, np.array(ideal_dissatisfaction(model.problem), np.float64)
    earlier_aims = model.tiers.above_dissatisfaction(*best.value[:3])
    caps, bounds, settled = np.full(model.people, np.inf), {}, True
    # The budget is counted from the bound, so that it holds against the true optimum.
    cheapest, before = best.dissatisfaction_bound(best.value), best.value.dissatisfaction
    ceilings = sorted(problem.regret_ceilings, key=lambda ceiling: ceiling.regret)
    for done, ceiling in enumerate(ceilings):
        members = np.array([employee.group == ceiling.group for employee in problem.employees], np.bool_)
        goal = Goal(members, ideal, ceiling.regret, caps, math.inf, earlier_aims)
        steps_left = len(ceilings) - done + (problem.fairness is not None)
        levelling = Levelling(model, goal, best, price, effort.share(1 / steps_left))
        levelling.run(to_proof=to_proof)
        caps, settled = goal.caps_at(levelling.level), settled and levelling.level == levelling.bound
        bounds[ceiling.group] = levelling.bound if levelling.bound > ceiling.regret else 0
    if problem.fairness is None:
        return Proofs(bounds, None, settled)

    spent = best.value.dissatisfaction
    most_total = max(spent, math.floor((cheapest if spent == before else spent) * (1 + problem.fairness / 100) + 1e-9))
    carried = np.array([employee.carried_regret for employee in problem.employees])
    goal = Goal(
        np.ones(model.people, np.bool_), ideal - carried, carried.max(initial=0), caps, most_total, earlier_aims
    )
    levelling = Levelling(model, goal, best, price, effort.share(0.9))
    levelling.run(to_proof=to_proof)
    _share_among_alike(model, best, goal.caps_at(levelling.level), price, effort)
    return Proofs(bounds, int(levelling.bound), settled and levelling.level == levelling.bound)


def _share_among_alike(model: Model, best: Incumbent, caps: Floats, price: Floats, effort: Effort) -> None:
    """Evens out nights and station penalties among people with the same preferences, at no cost in the total."""
    tastes = [(employee.stations, employee.shifts, employee.off_days) for employee in model.problem.employees]
    times = Counter(tastes)
    alike = np.array([times[taste] > 1 for taste in tastes], np.bool_)
    if not alike.any():
        return
    assert best.plan is not None and best.value is not None
    nights = (model.slot % KINDS == NIGHT) * 1.0
    stations = (
        model.dissatisfaction - day_penalties(model.problem, model.limits).ravel()[model.slot]
    ) / model.worst_day
    number = {taste: index for index, taste in enumerate(times)}
    group = np.array([number[taste] for taste in tastes])
    exchange = Exchange(model, best.plan, price, effort)

    def unevenness(burden: Floats) -> Floats:
        own = burden[exchange.plan].sum(axis=1)
        return np.asarray(own - (np.bincount(group, own) / np.bincount(group))[group])

    def cost_of(moves: Moves) -> Floats:
        change, sharing = moves.change_in(model.dissatisfaction), np.zeros(len(moves.person))
        for burden in (nights, stations):
            added = moves.change_in(burden)
            sharing += added * (2 * unevenness(burden)[moves.person] + added)
        fits = change <= (caps - penalties_of(model, exchange.plan))[moves.person]
        free = alike[moves.person] | (moves.duty == moves.old_duty)
        return np.where(fits & free, 32 * change + sharing, np.inf)

    spread = math.inf
    for _ in range(_SHARING_SWEEPS):
        for _ in exchange.sweep(np.ones(len(model.slot), np.bool_), cost_of):
            if (value := value_of(model, exchange.plan)) <= best.value:
                best.adopt(exchange.plan.copy(), value)
            else:
                exchange.plan[:] = best.plan
        before, spread = spread, sum((unevenness(burden) ** 2).sum() for burden in (nights, stations))
        if spread > 0.98 * before:
            break
