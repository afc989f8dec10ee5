"""The fast method beside general solvers on the compact model."""

import datetime
import math
import re
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial

from ortools.math_opt.python import mathopt
from ortools.math_opt.solvers import highs_pb2
from ortools.sat import sat_parameters_pb2

from benchmarks import table
from benchmarks.cases import YARDSTICK, Case, Suite
from benchmarks.compact import Compact
from benchmarks.measure import apart, measure
from benchmarks.program import chosen
from scheduling.engine import Params, Problem, check_roster, score_roster

_GAP = 0.1
_TIMES_SOONER = 40
_CORES = 2
# Neither solver calls back through MathOpt at every new roster, but both log it.
_LOGGED_ROSTER = re.compile(r"^ [A-Za-z] .*?%\s+\S+\s+([\d.e+]+)\s|^#\d+\s+\S+ best:([\d.e+]+)")


@dataclass
class Trace:
    """A peer's run, timed from the finished model."""

    cap: float
    started: float = field(default_factory=time.perf_counter)
    rosters: list[tuple[float, float]] = field(default_factory=list)  # seconds and dissatisfaction
    bound: float = -math.inf
    seconds: float = 0

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self.started

    @property
    def best(self) -> int | None:
        return round(min(value for _, value in self.rosters)) if self.rosters else None

    @property
    def proven(self) -> bool:
        return self.best is not None and self.best <= self.bound * (1 + _GAP / 100)

    def first_within(self, bound: float) -> float | None:
        return min((at for at, value in self.rosters if value <= bound * (1 + _GAP / 100)), default=None)

    def read_log(self, lines: Sequence[str]) -> None:
        for line in lines:
            if found := _LOGGED_ROSTER.match(line):
                self.rosters.append((self.elapsed, float(found[1] or found[2])))

    def solve(self, model: mathopt.Model, solver: mathopt.SolverType) -> mathopt.SolveResult:
        params = mathopt.SolveParameters(
            time_limit=datetime.timedelta(seconds=max(0.01, self.cap - self.elapsed)),
            # The solvers divide the gap by the roster's value, and the engine by the bound.
            relative_gap_tolerance=_GAP / (100 + _GAP),
            highs=_HIGHS,
            cp_sat=_CP_SAT,
        )
        return mathopt.solve(model, solver, params=params, msg_cb=self.read_log)


# Presolve finds nothing to remove, and the relaxation is almost exact, so both do best by going straight to the LP.
_HIGHS = highs_pb2.HighsOptionsProto(
    string_options={"presolve": "off"},
    int_options={"threads": _CORES},
    bool_options={"mip_detect_symmetry": False, "mip_heuristic_run_feasibility_jump": False},
)
_CP_SAT = sat_parameters_pb2.SatParameters(
    num_workers=_CORES,
    subsolvers=["max_lp"],
    cp_model_presolve=False,
    symmetry_level=0,
    cp_model_probing_level=0,
    add_lp_constraints_lazily=False,
    root_lp_iterations=1_000_000,
)

Peer = Callable[[mathopt.Model, Trace], mathopt.SolveResult]


def _whole(solver: mathopt.SolverType, model: mathopt.Model, trace: Trace) -> mathopt.SolveResult:
    result = trace.solve(model, solver)
    trace.bound = result.termination.objective_bounds.dual_bound
    return result


def _relax_and_fix(model: mathopt.Model, trace: Trace) -> mathopt.SolveResult:
    """The relaxation gives the bound. What it sets to 1 is fixed, and the integer model decides the rest."""
    paused = time.perf_counter()
    for variable in model.variables():
        variable.integer = False
    trace.started += time.perf_counter() - paused
    relaxed = trace.solve(model, mathopt.SolverType.HIGHS)
    if relaxed.termination.reason != mathopt.TerminationReason.OPTIMAL:
        return relaxed
    trace.bound, paused = relaxed.objective_value(), time.perf_counter()
    for variable, value in relaxed.variable_values().items():
        variable.integer, variable.lower_bound = True, math.floor(value + 1e-6)
    trace.started += time.perf_counter() - paused
    params = mathopt.SolveParameters(time_limit=datetime.timedelta(seconds=max(0.01, trace.cap - trace.elapsed)))
    params.relative_gap_tolerance = _GAP / 200
    return mathopt.solve(model, mathopt.SolverType.HIGHS, params=params, msg_cb=trace.read_log)


_SOLVERS: dict[str, Peer] = {
    "HiGHS": partial(_whole, mathopt.SolverType.HIGHS),
    "CP-SAT": partial(_whole, mathopt.SolverType.CP_SAT),
}
PEERS: dict[str, Peer] = {**_SOLVERS, "HiGHS, relax and fix": _relax_and_fix}


def run_peer(name: str, problem: Problem, fine: int, cap: float) -> Trace:
    compact = Compact(problem, fine)
    model = compact.program.model()
    trace = Trace(cap)
    result = PEERS[name](model, trace)
    trace.seconds = trace.elapsed
    if math.isfinite(trace.bound):
        trace.bound = math.ceil(trace.bound - 1e-4)
    if result.has_primal_feasible_solution() and next(model.variables()).integer:
        duties = compact.duties(chosen(result))
        score = score_roster(problem, duties)
        if check_roster(problem, duties) or score.fine > fine or score.dissatisfaction > result.objective_value() + 0.5:
            raise RuntimeError(f"{name}: the compact model's roster is illegal, or worse than its objective")
        trace.rosters.append((trace.seconds, score.dissatisfaction))
    return trace


def report_peers(suite: Suite) -> None:
    table.heading(
        "Beside HiGHS and CP-SAT",
        f"Seconds until a solver first holds a roster within {_GAP}% of the best bound known, and until it has proved "
        f"that gap itself, on {_CORES} cores. The peers are told the least fine, and building their model is not "
        "timed; building the engine's is. The ratio is of the times to a proof, and `>` means not reached by then. "
        "Relax and fix is a heuristic around HiGHS: the relaxation, then the integer model with its ones fixed.",
    )
    table.columns("Case", "Solver", "Dissatisfaction", "Bound", "Holds, s", "Proves, s", "Ratio", "Peak MB")
    _compare(suite.named("paper-042" if suite.quick else "paper-084")[0], suite.peer_seconds / 4, suite.repeats)
    ours, traces = _compare(suite.named(YARDSTICK)[0], suite.peer_seconds, suite.repeats)
    faster = min((traces[name] for name in _SOLVERS), key=lambda trace: (trace.seconds, not trace.proven))
    ratio = faster.seconds / ours
    undecided = ratio < _TIMES_SOONER and not faster.proven
    table.note(
        f"{YARDSTICK}: {'' if faster.proven else 'more than '}{ratio:.0f} times sooner than the faster of HiGHS and "
        f"CP-SAT; the target is {_TIMES_SOONER}: "
        + ("undecided, raise `--peer-seconds`." if undecided else f"{table.verdict(ratio >= _TIMES_SOONER)}.")
    )


def _compare(case: Case, cap: float, repeats: int) -> tuple[float, dict[str, Trace]]:
    """Returns the engine's seconds to a proof, infinite if it reached none, and each peer's run."""
    problem = case.load()
    ours, megabytes = measure(problem, Params(gap=_GAP), repeats)
    proven = ours.fine_is_least and ours.gap is not None and ours.gap <= _GAP
    seconds = _time(ours.seconds if proven else None, ours.seconds)
    table.row(case.label, "ours", ours.dissatisfaction, ours.lower_bound, seconds, seconds, 1.0, megabytes)
    known, traces = max(ours.lower_bound or 0, case.reference.lower_bound if case.reference else 0), {}
    for name in PEERS:
        trace, megabytes = apart(partial(run_peer, name, problem, ours.fine, cap))
        holds = _time(trace.first_within(max(known, trace.bound)), trace.seconds)
        proves = _time(trace.seconds if trace.proven else None, trace.seconds)
        ratio = f"{'' if trace.proven else '> '}{trace.seconds / ours.seconds:.1f}"
        bound = int(trace.bound) if math.isfinite(trace.bound) else None
        table.row(case.label, name, trace.best, bound, holds, proves, ratio, megabytes)
        traces[name] = trace
    return ours.seconds if proven else math.inf, traces


def _time(reached: float | None, ran: float) -> str:
    return f"> {ran:.1f}" if reached is None else f"{reached:.2f}"
