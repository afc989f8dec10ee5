"""How soon a run ends after a cancel, and after its time limit."""

import time
from functools import partial

from benchmarks import table
from benchmarks.cases import Suite
from benchmarks.measure import apart
from scheduling.engine import Params, Problem, solve, warm_up

_CANCEL_WITHIN = 2


def _overruns(problem: Problem, moments: tuple[float, ...]) -> tuple[float, float]:
    """The worst seconds past a cancel, and past a time limit, at each of those moments."""
    warm_up()

    def cancelled_at(moment: float) -> float:
        due = time.perf_counter() + moment
        return solve(
            problem, params=Params(gap=0, time_limit=moment + 5), stop=lambda: time.perf_counter() > due
        ).seconds

    past_limit = max(solve(problem, params=Params(gap=0, time_limit=moment)).seconds - moment for moment in moments)
    return max(cancelled_at(moment) - moment for moment in moments), past_limit


def report_stopping(suite: Suite) -> None:
    moments = (0.1, 1) if suite.quick else (0.1, 1, 3, 6)
    table.heading("Stopping", f"The worst overrun of `--gap 0` runs stopped after each of {moments} seconds.")
    table.columns("Case", "Past a cancel, s", f"Within {_CANCEL_WITHIN} s", "Past the limit, s", "Within 1 s")
    for name in suite.names():
        if name in ("knpc-318", "life-400", "scale-3360"):
            case = suite.named(name)[0]
            (cancel, limit), _ = apart(partial(_overruns, case.load(), moments))
            table.row(case.label, cancel, table.verdict(cancel <= _CANCEL_WITHIN), limit, table.verdict(limit <= 1))
