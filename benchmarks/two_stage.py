"""The older two-stage method: split the network and the staff into groups, then roster each group apart.

Stage I is written from a description of the method, not from its authors' model. It splits the stations into groups
that need 210 shifts a week and the employees into groups of 42. Its objective is the cheapest way to share each
group's weekly shifts among its people, by their ranking of stations and of the night against the day shifts.
"""

import datetime
import time
from collections import defaultdict
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ortools.math_opt.python import mathopt

from benchmarks import table
from benchmarks.cases import Suite
from benchmarks.measure import apart
from benchmarks.program import Program, chosen
from benchmarks.published import run_published
from scheduling.engine import SHIFTS, Duty, Params, Problem, check_roster, generate, score_roster, solve

_GROUP_SIZE, _ON_DAYS, _SHIFTS_A_WEEK = 42, 5, 210
_DAY, _NIGHT = SHIFTS[:2], SHIFTS[2:]
# Employees and stations. 29 stations and 84 employees is the largest that the method's authors solved.
_NETWORKS = ((84, 29), (84, 24), (84, 20), (126, 34))
_LARGEST_FOR_CGH = 84


class Group(NamedTuple):
    stations: frozenset[str]
    employees: frozenset[str]


def split(problem: Problem, seconds: float) -> tuple[list[Group], float]:
    """Stage I, for a problem of the basic rules. Also returns its own proven gap, in percent."""
    program, groups = Program(), range(len(problem.employees) // _GROUP_SIZE)
    shifts = {station.code: station.posts[0].shifts for station in problem.stations}
    # Groups are interchangeable, so the nth station may be kept to the first n of them.
    holds = {(code, g): program.variable(most=int(g <= n)) for n, code in enumerate(shifts) for g in groups}
    joins = {(employee.code, g): program.variable() for employee in problem.employees for g in groups}
    for code in shifts:
        program.row([holds[code, g] for g in groups], 1, 1)
    for employee in problem.employees:
        program.row([joins[employee.code, g] for g in groups], 1, 1)
    for g in groups:
        program.row({holds[code, g]: 7 * len(own) for code, own in shifts.items()}, _SHIFTS_A_WEEK, _SHIFTS_A_WEEK)
        program.row([joins[employee.code, g] for employee in problem.employees], _GROUP_SIZE, _GROUP_SIZE)
        stations = {code: holds[code, g] for code in shifts}
        _share_shifts(program, problem, stations, [joins[employee.code, g] for employee in problem.employees])
    params = mathopt.SolveParameters(time_limit=datetime.timedelta(seconds=seconds), relative_gap_tolerance=0.001)
    result = mathopt.solve(program.model(), mathopt.SolverType.HIGHS, params=params)
    if not result.has_primal_feasible_solution():
        return [], 0
    taken = chosen(result)

    def members(variables: dict[tuple[str, int], int], group: int) -> frozenset[str]:
        return frozenset(code for (code, g), variable in variables.items() if g == group and variable in taken)

    gap = table.percent_above(result.objective_value(), result.best_objective_bound())
    return [Group(members(holds, g), members(joins, g)) for g in groups], gap


def _share_shifts(program: Program, problem: Problem, holds: dict[str, int], joins: list[int]) -> None:
    """One group's week. A variable counts one employee's day or night duties at a listed station, or anywhere else."""
    work: defaultdict[tuple[str | None, tuple[int, ...]], list[int]] = defaultdict(list)
    for employee, joined in zip(problem.employees, joins, strict=True):
        own = []
        for place, code in [*enumerate(employee.stations, 1), (problem.unlisted_station_penalty, None)]:
            for part in (_DAY, _NIGHT):
                rank = sum(employee.shifts.index(shift) + 1 for shift in part) / len(part)
                own.append(program.variable(place + rank, _ON_DAYS, whole=False))
                work[code, part].append(own[-1])
            if code:
                program.row({own[-1]: 1, own[-2]: 1, holds[code]: -_ON_DAYS}, most=0)
        program.row({**dict.fromkeys(own, 1), joined: -_ON_DAYS}, 0, 0)
    for part in (_DAY, _NIGHT):
        pool = dict.fromkeys(work[None, part], 1)
        for station in problem.stations:
            needed = {holds[station.code]: -7 * len(set(part) & set(station.posts[0].shifts))}
            listed = dict.fromkeys(work[station.code, part], 1)
            program.row(listed | needed, most=0)
            pool |= listed | needed
        program.row(pool, 0, 0)


def roster_apart(problem: Problem, groups: list[Group]) -> list[Duty]:
    """Stage II, by the fast method, so that whatever is lost is lost by the split."""
    duties: list[Duty] = []
    for group in groups:
        # Other groups' stations stay, with no posts, so that every list keeps its ranks.
        stations = tuple(s if s.code in group.stations else replace(s, posts=()) for s in problem.stations)
        employees = tuple(employee for employee in problem.employees if employee.code in group.employees)
        duties += solve(replace(problem, stations=stations, employees=employees)).duties
    if violations := check_roster(problem, duties):
        raise RuntimeError(f"an illegal roster: {violations[0]}")
    return duties


def report_two_stage(suite: Suite) -> None:
    seconds = 8 if suite.quick else 30
    table.heading(
        "The two-stage method",
        f"Stage I runs in HiGHS for at most {seconds} s; Stage II solves each group with the fast method. The columns "
        "give dissatisfaction, with any fine beside it, and how much less CGH and the fast method have than two-stage. "
        "Where Stage I ends with a wide gap, the loss is its time limit's more than the split's.",
    )
    names = ("Employees", "Stations", "Weeks", "Stage I gap %", "Stage I, s", "Two-stage")
    table.columns(*names, "CGH", "Better %", "Fast", "Better %")
    for seed, (employees, stations) in enumerate(_NETWORKS[:1] if suite.quick else _NETWORKS):
        month = generate(employees=employees, stations=stations, seed=seed)
        started = time.perf_counter()
        (groups, gap), _ = apart(partial(split, month, seconds))
        stage_one = (gap if groups else None, time.perf_counter() - started)
        if not groups:
            table.row(employees, stations, None, *stage_one, "no split found", *[None] * 4)
            continue
        for problem in (replace(month, weeks=1), month):
            staged = score_roster(problem, roster_apart(problem, groups))
            fast = solve(problem, params=Params())
            cgh: tuple[str | None, float | None] = (None, None)
            if problem.weeks == 1 and employees <= _LARGEST_FOR_CGH and not suite.quick:
                published = run_published(problem)
                cgh = _against(published.fine, published.dissatisfaction, staged.dissatisfaction)
            two_stage = _against(staged.fine, staged.dissatisfaction, staged.dissatisfaction)[0]
            ours = _against(fast.fine, fast.dissatisfaction, staged.dissatisfaction)
            table.row(employees, stations, problem.weeks, *stage_one, two_stage, *cgh, *ours)


def _against(fine: int, dissatisfaction: int, two_stage: int) -> tuple[str, float]:
    return f"{dissatisfaction:,}" + (f" (fine {fine:,})" if fine else ""), 100 * (
        two_stage - dissatisfaction
    ) / two_stage
