"""The fast method: price columns for a bound, recombine them into a plan, and repeat until the two meet."""

import itertools
import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from scheduling.engine.ascent import Ascent, Epoch, lower_bound
from scheduling.engine.effort import Effort
from scheduling.engine.incumbent import Incumbent
from scheduling.engine.limits import Floats, Ints
from scheduling.engine.master import Master
from scheduling.engine.model import Model
from scheduling.engine.plans import value_of
from scheduling.engine.pricing import option_losses
from scheduling.engine.recombine import consensus_plan, improve_weeks, relax_weeks


class _Stage(NamedTuple):
    """Steps and losses are in points. An option's *loss* is what taking it adds to the bound."""

    first_step: float
    last_step: float
    rounds: int  # at each step size
    offered_loss: float
    passes: int
    hasty: bool  # stops passing once a pass gains little, since the bound may be what is lacking
    master_size: int  # the most options to hand to the integer master


def _stages(gap: float) -> Iterator[_Stage]:
    # The bound's error is about in proportion to the last step, so a loose gap needs fewer steps.
    yield _Stage(0.3, 0.015 if gap < 0.2 else 0.07, 15, 2.2, 5, True, 0)
    yield _Stage(0.1, 0.005, 25, 2.2, 5, False, 1500)
    for level in itertools.count():
        grown = 2 ** min(level, 10)
        yield _Stage(0.3, 0.004 / min(grown, 8), 40 * min(grown, 4), 2.2 + level % 3, 10, False, 5000 * grown)


class Search:
    def __init__(self, model: Model, effort: Effort, best: Incumbent) -> None:
        self._model, self._effort, self._best = model, effort, best
        # The prices with the best bound, and the latest prices and columns.
        self.price, self._price_bound = np.zeros(len(model.rows.fine)), -math.inf
        self.guide = relax_weeks(model, effort)
        self._ascent = Ascent(model, self.guide.price, effort)
        self._keep_bound(self.guide.price)
        self._losses = self._losses_at(self.guide.price)

    def run(self, done: Callable[[], bool], gap: float = 0) -> None:
        """Leaves a plan with the incumbent, however early it is stopped. `gap` is what `done` will settle for."""

        def over() -> bool:
            return done() or self._effort.budget.spent()

        for stage in _stages(gap):
            self._ascend(stage, over)
            if not over():
                self._recombine(stage, over)
            if not over() and not self._best.fine_is_least and self._model.tiers.fine > 1:
                self._settle_fine()
            if not over():
                self._ask_master(stage)
            if over():
                break
        if self._best.plan is None:
            self._offer_in_haste(consensus_plan(self._model, self.guide.usage))

    def _offer_in_haste(self, plan: Ints) -> None:
        """One pass that no stop interrupts, since the plan as it stands is no roster to hand anybody."""
        offered = self._model.coarse | (self._losses <= self._model.point)
        self._best.offer(improve_weeks(self._model, plan, offered, self.guide, self._effort, must=True))

    def _ascend(self, stage: _Stage, over: Callable[[], bool]) -> None:
        point = self._model.point
        step, pruned_at = max(stage.first_step * point, self._coarse_step()), math.inf
        while step >= stage.last_step * point and not over():
            if step < pruned_at / 5:
                if pruned_at < math.inf:
                    self._losses = self._losses_at(self.guide.price)
                among, pruned_at = np.flatnonzero(self._losses <= point + 12 * step), step
            epoch = self._ascent.run_epoch(among, step, stage.rounds)
            self.guide = Epoch(epoch.price, (self.guide.usage + epoch.usage) / 2)
            self._keep_bound(epoch.price)
            step *= 0.5 if stage.rounds < 40 else 0.6
        if not over():
            self._losses = self._losses_at(self.guide.price)

    def _coarse_step(self) -> float:
        """A gap the size of a fine or a change means that the prices are wrong on that scale, not by a point or two."""
        tiers, value = self._model.tiers, self._best.value
        if value is None:
            return 0
        excess = value.objective(self._model) - self._price_bound - 0.003 * value.dissatisfaction
        if excess < min(tier for tier in tiers[1:] if tier) / 4:
            return 0
        return min(excess, max(tiers.change, int(self._model.rows.fine.max()))) / 8

    def _keep_bound(self, price: Floats) -> None:
        bound = lower_bound(self._model, price)
        if bound > self._price_bound:
            self.price, self._price_bound = price, bound
            self._best.raise_bound(bound)

    def _losses_at(self, price: Floats) -> Floats:
        return option_losses(self._model.limits, self._model.options, price)

    def _recombine(self, stage: _Stage, over: Callable[[], bool]) -> None:
        model, best = self._model, self._best
        offered = self._losses <= stage.offered_loss * model.point
        plan, objective = consensus_plan(model, self.guide.usage), math.inf
        for number in range(stage.passes):
            plan = improve_weeks(model, plan, offered, self.guide, self._effort)
            if best.plan is None and self._effort.budget.reason:
                return
            value = value_of(model, plan)
            before, objective = objective, value.objective(model)
            # A fine that the bound does not expect calls for options that the prices scorn.
            if value.fine > best.fine_bound and objective > self._price_bound + model.tiers.fine / 2:
                offered = offered | model.coarse
                if not number:
                    continue
            best.offer(plan)
            if over() or (stage.hasty and before - objective < (objective - best.bound) / 10):
                return
        if best.plan is not None:
            offered = self._losses <= 2 * stage.offered_loss * model.point
            best.offer(improve_weeks(model, best.plan, offered, self.guide, self._effort))

    def _settle_fine(self) -> None:
        """Proves the fine least, or finds a lesser one, by this same search on the model of fines alone."""
        model, best = self._model.fines_only(), self._best
        least = Incumbent(model)
        search = Search(model, self._effort, least)
        search.run(lambda: least.closed(0) or least.bound * model.tiers.fine_unit >= best.fine)
        best.raise_fine_bound(least.bound * model.tiers.fine_unit)
        if least.plan is not None and least.fine < best.fine:
            plan = np.flatnonzero(self._model.coarse)[least.plan]
            self._offer_in_haste(plan)
            best.offer(plan)

    def _ask_master(self, stage: _Stage) -> None:
        """No better plan takes an option whose loss fills the gap. If few others remain, the master settles it."""
        model, plan, value = self._model, self._best.plan, self._best.value
        if plan is None or value is None:
            return
        losses = self._losses_at(self.price)
        offered = losses <= value.objective(model) - 1 - self._price_bound
        if offered.sum() > stage.master_size:
            offered = self.guide.usage > 0.01
        offered[plan] = True
        if offered.sum() > stage.master_size:
            return
        master = Master(model, np.flatnonzero(offered))
        master.limit_fine(value.fine)
        answer = master.solve(self._effort.budget, stage.master_size // 20, plan)
        if answer.plan is not None:
            self._best.offer(answer.plan)
        self._best.raise_bound(min(answer.bound, self._price_bound + losses[~offered].min(initial=math.inf)))
