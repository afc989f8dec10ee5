"""The engine's one door."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np

from scheduling.engine.budget import Budget
from scheduling.engine.checker import check_roster
from scheduling.engine.effort import Effort
from scheduling.engine.generator import generate
from scheduling.engine.incumbent import Incumbent
from scheduling.engine.model import build_model
from scheduling.engine.plans import Value, duties_of
from scheduling.engine.problem import Problem
from scheduling.engine.result import Params, Progress, Result, StopRule
from scheduling.engine.scoring import score_roster
from scheduling.engine.search import Search


def solve(
    problem: Problem,
    *,
    params: Params | None = None,
    stop: StopRule | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Always returns a legal roster: the best found when the gap closes, time runs out or `stop()` is true.

    `stop` and `on_progress` are called often, and only on the calling thread. The clock starts once compiled.
    """
    warm_up()
    return _solve(problem, params or Params(), stop, on_progress)


@cache
def warm_up() -> None:
    """Compiles the inner loops, or loads them from disk, so that no run waits on it."""
    _solve(generate("life", employees=12, weeks=1), Params(gap=100), None, None)


def _solve(
    problem: Problem, params: Params, stop: StopRule | None, on_progress: Callable[[Progress], None] | None
) -> Result:
    budget = Budget(params.time_limit, stop)
    model = build_model(problem)

    def report(best: Incumbent) -> None:
        if on_progress and (value := best.value):
            on_progress(Progress(budget.elapsed, value.fine, value.dissatisfaction, best.dissatisfaction_bound(value)))

    best = Incumbent(model, report)
    with ThreadPoolExecutor(1, "engine") as helper:
        effort = Effort(budget, np.random.default_rng(params.seed), helper)
        Search(model, effort, best).run(lambda: best.fine_is_least and best.closed(params.gap))
    assert best.plan is not None
    duties = duties_of(model, best.plan)
    if violations := check_roster(problem, duties):
        raise RuntimeError(f"the optimiser broke a rule: {violations[0]}")
    score = score_roster(problem, duties)
    value = Value(score.fine, score.standby_shortfall, score.changes or 0, score.dissatisfaction)
    return Result(
        duties=duties,
        unmanned=score.unmanned,
        fine=score.fine,
        dissatisfaction=score.dissatisfaction,
        lower_bound=best.dissatisfaction_bound(value),
        fine_is_least=best.fine_is_least,
        seconds=budget.elapsed,
        stopped=budget.reason or "gap",
        standby_shortfall=score.standby_shortfall,
        changes=score.changes,
        worst_regret=score.worst_regret,
    )
