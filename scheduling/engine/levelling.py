"""Lowering the worst regret, by an augmented Lagrangian over exchanges."""

import itertools
import math

import numpy as np

from scheduling.engine.effort import Effort
from scheduling.engine.exchange import STEEPEST, Exchange, Moves
from scheduling.engine.incumbent import Incumbent
from scheduling.engine.limits import Floats, Ints
from scheduling.engine.master import Master
from scheduling.engine.model import Model
from scheduling.engine.plans import penalties_of, value_of
from scheduling.engine.pricing import option_losses
from scheduling.engine.regret_goal import Goal, level_bound

# Duties come whole, so the last few percent between a level and its bound are seldom there to be had.
_NEAR_ENOUGH = 1.08
_CYCLES = 2
_SWEEPS = 20
_MASTER_SIZE = 1500
_OFFERED_LOSS = 14


class Levelling:
    """Moves the incumbent towards the goal. Its plan must be within the goal's limits to begin with."""

    def __init__(self, model: Model, goal: Goal, best: Incumbent, price: Floats, effort: Effort) -> None:
        assert best.plan is not None
        self._model, self._goal, self._best, self._price, self._effort = model, goal, best, price, effort
        self._plan, self._push = best.plan, np.zeros(model.people)
        penalties = penalties_of(model, best.plan)
        self.level, self._total = goal.level_of(penalties), int(penalties.sum())
        self._cheapest, self.bound = self._total, int(goal.floor)
        if goal.subjects.all() and best.value and model.people:
            mean = (best.dissatisfaction_bound(best.value) - goal.offset.sum()) / model.people
            self.bound = max(self.bound, math.ceil(mean - 1e-9))
        self._offered = option_losses(model.limits, model.options, price) <= _OFFERED_LOSS * model.point

    def run(self, *, to_proof: bool) -> None:
        for cycle in itertools.count():
            if self.level <= self.bound or self._effort.budget.spent():
                break
            small = len(self._model.slot) <= _MASTER_SIZE * 4**cycle
            if small and (to_proof or not cycle) and self._ask_master(200 * 4**cycle):
                return
            self._anneal(_SWEEPS * 2**cycle, steer=True, firm=cycle % 2 == 0)
            bound = level_bound(
                self._model, self._goal, self.level, self._price, self._push, 40 * 2**cycle, self._effort.share(0.5)
            )
            self.bound = max(self.bound, bound)
            near = self.level <= self.bound * _NEAR_ENOUGH and math.isfinite(self._goal.most_total)
            if not to_proof and (near or cycle + 1 == _CYCLES):
                break
        if self._total > self._cheapest:
            # Far under its limit, the total was never what held the level back, so it may have drifted up.
            if self._total - self._cheapest < 0.9 * (self._goal.most_total - self._cheapest):
                self._anneal(_SWEEPS // 2, steer=False, firm=False)
            self._descend()

    def _keep_if_better(self, plan: Ints, penalties: Ints) -> None:
        goal, total = self._goal, int(penalties.sum())
        if (goal.level_of(penalties), total) >= (self.level, self._total):
            return
        if total <= goal.most_total and (penalties <= goal.caps).all():
            value = value_of(self._model, plan)
            if self._best.value and value[:3] <= self._best.value[:3]:
                self._plan, self.level, self._total = plan.copy(), goal.level_of(penalties), total
                self._best.adopt(self._plan, value)

    def _anneal(self, sweeps: int, *, steer: bool, firm: bool) -> None:
        """Each employee costs `p + max(0, push + stiffness * (p - cap))**2 / (2 * stiffness)` at dissatisfaction p.

        Soft caps let duties flow from person to person, and stiff ones end with everyone under. With `steer`, the
        target level follows what is left of the total. With `firm`, the goal's own caps are never overstepped.
        """
        model, goal = self._model, self._goal
        exchange, push = Exchange(model, self._plan, self._price, self._effort), np.zeros(model.people)
        penalties = penalties_of(model, self._plan)
        target = float(np.percentile((penalties - goal.offset)[goal.subjects], 80)) if steer else self.level

        def cost_of(moves: Moves) -> Floats:
            change = moves.change_in(model.dissatisfaction)
            slope = np.minimum(push + stiffness * (penalties - caps), STEEPEST / 2)[moves.person]
            strain = np.maximum(0, slope + stiffness * change) ** 2 - np.maximum(0, slope) ** 2
            cost = change + np.minimum(strain / (2 * stiffness), STEEPEST / 2 * np.abs(change))
            return np.where(change <= (goal.caps - penalties)[moves.person], cost, np.inf) if firm else cost

        scale = model.point * math.sqrt(model.days / 28)
        for sweep, stiffness in enumerate(np.geomspace(0.025, 1.2, sweeps) / scale):
            if steer:
                reach = 2 * model.point + 0.4 * self.level * (1 - sweep / sweeps) ** 2
                mean = (penalties - goal.offset)[goal.subjects].mean()
                target = max(target, self.bound, mean, min(self.level, goal.level_of(penalties)) - reach)
                target = min(target, self.level - 1)
            caps = goal.caps_at(target)
            for _ in exchange.sweep(self._offered, cost_of):
                penalties = penalties_of(model, exchange.plan)
                self._keep_if_better(exchange.plan, penalties)
            if (steer and self.level <= self.bound) or self._effort.budget.reason:
                break
            push = np.clip(push + stiffness * (penalties - caps) / 2, 0, STEEPEST / 2)
            if sweep <= sweeps // 2:
                self._push = push
            if steer:
                # A point off the level costs about the sum of the pushes.
                overspent = penalties.sum() - 0.97 * goal.most_total - 0.03 * self._cheapest
                slope = max(5, np.maximum(push, push + stiffness * (penalties - caps)).sum())
                target += np.clip(0.5 * overspent / slope, -0.1 * self.level, 0.1 * self.level)

    def _descend(self) -> None:
        """Takes back whatever dissatisfaction the level does not need."""
        model, caps = self._model, self._goal.caps_at(self.level)
        exchange = Exchange(model, self._plan, self._price, self._effort)

        def cost_of(moves: Moves) -> Floats:
            change = moves.change_in(model.dissatisfaction)
            return np.where(change <= (caps - penalties_of(model, exchange.plan))[moves.person], change, np.inf)

        before = math.inf
        while self._total < before:
            before = self._total
            for _ in exchange.sweep(self._offered, cost_of):
                pass
            self._keep_if_better(exchange.plan, penalties_of(model, exchange.plan))

    def _ask_master(self, nodes: int) -> bool:
        """Bisects on the level with the whole integer model. True if that settles it."""
        model, goal = self._model, self._goal
        while True:
            level = (self.bound + self.level) // 2
            master = Master(model, np.arange(len(model.slot)))
            master.limit_earlier_aims(goal.earlier_aims)
            master.limit_dissatisfaction(goal.caps_at(level), goal.most_total)
            answer = master.solve(self._effort.budget, nodes)
            if answer.plan is not None:
                self._keep_if_better(answer.plan, penalties_of(model, answer.plan))
            if answer.bound == math.inf:
                self.bound = level + 1
            elif self.level > level:
                return False
            elif self.level <= self.bound:
                return True
            if self.bound > self.level:
                return False
