"""The engine's one door."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import cache

import numpy as np

from scheduling.engine.budget import Budget
from scheduling.engine.checker import check_roster
from scheduling.engine.effort import Effort
from scheduling.engine.exchange import Exchange
from scheduling.engine.fairness import Proofs, make_fair
from scheduling.engine.fewest_staff import choose_staff
from scheduling.engine.generator import generate
from scheduling.engine.incumbent import Incumbent
from scheduling.engine.limits import Floats
from scheduling.engine.model import Model, build_model
from scheduling.engine.plans import Value, duties_of
from scheduling.engine.problem import Problem
from scheduling.engine.recombine import consensus_plan
from scheduling.engine.result import CeilingReport, Params, Progress, Result, StopRule
from scheduling.engine.scoring import score_roster
from scheduling.engine.search import Search
from scheduling.engine.slot_prices import slot_prices
from scheduling.engine.textbook import run_textbook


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
    params = params or Params()
    warm_up()
    budget = Budget(params.time_limit, stop)

    def report(best: Incumbent) -> None:
        if on_progress and (value := best.value):
            on_progress(Progress(budget.elapsed, value.fine, value.dissatisfaction, best.dissatisfaction_bound(value)))

    with ThreadPoolExecutor(1, "engine") as helper:
        effort = Effort(budget, np.random.default_rng(params.seed), helper)
        result = (_with_fewest_staff if problem.fewest_staff else _with_everyone)(problem, params, effort, report)
    # Wherever the clock decided anything, the same seed may not give the same roster, and the result says so.
    stopped = budget.reason or ("time_limit" if budget.cut_short else result.stopped)
    return replace(result, seconds=budget.elapsed, stopped=stopped)


@cache
def warm_up() -> None:
    """Compiles the inner loops, or loads them from disk, so that no run waits on it."""
    model = build_model(generate("life", employees=12, weeks=1))
    best = Incumbent(model)
    with ThreadPoolExecutor(1, "engine") as helper:
        effort = Effort(Budget(3600), np.random.default_rng(0), helper)
        search = Search(model, effort, best)
        search.run(lambda: best.plan is not None)
        exchange = Exchange(model, consensus_plan(model, search.guide.usage), search.price, effort)
        next(exchange.sweep(model.coarse, lambda moves: moves.change_in(model.dissatisfaction)))


def _with_everyone(problem: Problem, params: Params, effort: Effort, report: Callable[[Incumbent], None]) -> Result:
    started = effort.budget.elapsed
    model = build_model(problem)
    # Writing out, checking and scoring the roster take about twice as long as building the model did.
    effort.budget.hold_back(2 * (effort.budget.elapsed - started))
    best = Incumbent(model, report)
    levelled = problem.fairness is not None or problem.regret_ceilings
    first = effort.share(0.4) if levelled else effort
    if params.method == "textbook":
        run_textbook(model, first, best)
        price = np.zeros(len(model.rows.fine))
    else:
        search = Search(model, first, best)
        search.run(lambda: best.fine_is_least and best.closed(params.gap), params.gap)
        price = search.price
    closed = best.fine_is_least and best.closed(params.gap)
    proofs = make_fair(model, best, price, effort, to_proof=params.gap == 0)
    return replace(
        _checked_result(model, best, proofs, price), stopped="gap" if closed and proofs.settled else "finished"
    )


def _with_fewest_staff(problem: Problem, params: Params, effort: Effort, report: Callable[[Incumbent], None]) -> Result:
    plain = replace(problem, fairness=None, regret_ceilings=())
    whole = _with_everyone(plain, replace(params, gap=max(params.gap, 0.2), method="fast"), effort.share(0.25), report)
    model, aims = build_model(problem), (whole.fine, whole.standby_shortfall)
    left_off, bound = choose_staff(model, model.tiers.above_dissatisfaction(*aims, 0), effort.share(0.6))
    # The choice rests on a relaxation. Where the real roster falls short, people are taken back.
    while not effort.budget.spent():
        codes = tuple(problem.employees[person].code for person in sorted(left_off))
        result = _with_everyone(problem.without_employees(codes), params, effort.share(0.7), report)
        if (result.fine, result.standby_shortfall) <= aims:
            return replace(result, left_off=codes, staff_bound=bound, fine_is_least=whole.fine_is_least)
        left_off = left_off[1:]
    return replace(whole, staff_bound=bound)


def _checked_result(model: Model, best: Incumbent, proofs: Proofs, price: Floats) -> Result:
    assert best.plan is not None
    problem, duties = model.problem, duties_of(model, best.plan)
    if violations := check_roster(problem, duties):
        raise RuntimeError(f"the optimiser broke a rule: {violations[0]}")
    score = score_roster(problem, duties)
    value = Value(score.fine, score.standby_shortfall, score.changes or 0, score.dissatisfaction)

    def worst_regret_in(group: str) -> int:
        return max((score.penalties[e.code].regret for e in problem.employees if e.group == group), default=0)

    return Result(
        duties=duties,
        unmanned=score.unmanned,
        fine=score.fine,
        dissatisfaction=score.dissatisfaction,
        lower_bound=best.dissatisfaction_bound(value),
        fine_is_least=best.fine_is_least,
        seconds=0,
        stopped="finished",
        standby_shortfall=score.standby_shortfall,
        changes=score.changes,
        worst_regret=score.worst_regret,
        worst_regret_bound=proofs.worst_regret,
        ceilings=tuple(
            CeilingReport(ceiling.group, ceiling.regret, worst_regret_in(ceiling.group), proofs.ceilings[ceiling.group])
            for ceiling in problem.regret_ceilings
        ),
        prices=slot_prices(model, price) if price.any() else (),
    )
