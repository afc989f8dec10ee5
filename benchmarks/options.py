"""Time and quality of each optimising option, beside the same problem solved without it."""

from dataclasses import replace

from benchmarks import table
from benchmarks.cases import YARDSTICK, Case, Suite
from benchmarks.measure import Measured, measure
from scheduling.engine import SHIFTS, Params, Problem, RegretCeiling, Result, StandbyTarget, generate

_BUDGET = 1
# The target for the yardstick's own file. The least worst regret moves with the data, so a draw has none.
_WORST_REGRET = 105
_NEEDED, _ON_THE_BOOKS = 336, 360
_COST = ("Extra fine", "Extra total %", "Seconds", "Ratio", "Peak MB", "Verdict")


def _params(suite: Suite) -> Params:
    return Params(time_limit=6 if suite.quick else 30)


def _plain(problem: Problem, suite: Suite) -> Result:
    return measure(problem, _params(suite), suite.repeats).result


def _row(cells: tuple[object, ...], measured: Measured, plain: Result, *, met: bool) -> None:
    """No option may cost a fine."""
    result = measured.result
    extra = (result.fine - plain.fine, table.percent_above(result.dissatisfaction, plain.dissatisfaction))
    times = (result.seconds, result.seconds / plain.seconds)
    table.row(*cells, *extra, *times, measured.megabytes, table.verdict(met and result.fine <= plain.fine))


def report_fairness(suite: Suite) -> None:
    table.heading(
        "Fairness",
        f"A budget of {_BUDGET}%. Met means a lower worst regret, within the budget (give or take the gap of the run "
        f"without it), and for the file {YARDSTICK} a worst regret of at most {_WORST_REGRET}.",
    )
    table.columns("Case", "Worst regret without", "Worst regret", "Its bound", *_COST)
    for case in suite.named(YARDSTICK):
        problem = case.load()
        plain, fair = _plain(problem, suite), measure(replace(problem, fairness=_BUDGET), _params(suite))
        result = fair.result
        within = table.percent_above(result.dissatisfaction, plain.dissatisfaction) <= _BUDGET + _params(suite).gap
        met = within and result.worst_regret <= (_WORST_REGRET if case.file else plain.worst_regret - 1)
        _row((case.label, plain.worst_regret, result.worst_regret, result.worst_regret_bound), fair, plain, met=met)


def report_ceilings(suite: Suite) -> None:
    table.heading(
        "Ceilings on regret",
        "One employee in five is senior. Met means that their ceiling is kept, or else proven out of reach.",
    )
    table.columns("Case", "Ceiling", "Reached", "Its bound", *_COST)
    case = suite.named(YARDSTICK)[0]
    problem = case.load()
    plain = _plain(problem, suite)
    staff = tuple(e if number % 5 else replace(e, group="senior") for number, e in enumerate(problem.employees))
    for ceiling in (60,) if suite.quick else (60, 0):
        capped = replace(problem, employees=staff, regret_ceilings=(RegretCeiling("senior", ceiling),))
        measured = measure(capped, _params(suite))
        report = next(iter(measured.result.ceilings), None)
        met = report is not None and (report.met or report.bound > ceiling)
        _row((case.label, ceiling, report and report.reached, report and report.bound), measured, plain, met=met)


def report_standby(suite: Suite) -> None:
    table.heading(
        "Standby targets", "Cashiers wanted on standby on every shift. Met means that the run closed its gap."
    )
    table.columns("Case", "Wanted", "Shortfall", "Gap %", *_COST)
    case = suite.named("life-400")[0]
    problem = case.load()
    plain = _plain(problem, suite)
    for count in (1,) if suite.quick else (1, 4):
        targets = tuple(StandbyTarget("cashier", shift, count) for shift in SHIFTS)
        measured = measure(replace(problem, standby_targets=targets), _params(suite), suite.repeats)
        result = measured.result
        _row((case.label, count, result.standby_shortfall, result.gap), measured, plain, met=result.stopped == "gap")


def report_fewest_staff(suite: Suite) -> None:
    table.heading(
        "Fewest staff",
        f"{_ON_THE_BOOKS} employees for 60 stations of 24 hours and 30 of 16, which need {_NEEDED}. The comparison is "
        f"with rostering the first {_NEEDED}, so a negative extra total is what choosing them saves.",
    )
    table.columns("Case", "Rostered", *_COST)
    for seed in suite.seeds[:2]:
        case = Case(f"paper-{_ON_THE_BOOKS}", seed)
        stations = generate(employees=_NEEDED, seed=seed).stations
        problem = replace(generate(employees=_ON_THE_BOOKS, stations=len(stations), seed=seed), stations=stations)
        plain = _plain(replace(problem, employees=problem.employees[:_NEEDED]), suite)
        measured = measure(replace(problem, fewest_staff=True), _params(suite))
        rostered = _ON_THE_BOOKS - len(measured.result.left_off)
        _row((case.label, rostered), measured, plain, met=rostered == _NEEDED)
