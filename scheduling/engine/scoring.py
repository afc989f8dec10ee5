"""What a roster costs, added up from its duties alone."""

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from scheduling.engine.problem import Problem
from scheduling.engine.regret import ideal_dissatisfaction
from scheduling.engine.terms import SHIFTS, WEEKDAYS, Duty, Employee, Unmanned


@dataclass(frozen=True, slots=True)
class Penalty:
    """One employee's dissatisfaction. Standby penalties are in `station`. The `first_` fields count first choices."""

    station: int
    shift: int
    off_day: int
    ideal: int
    duties: int
    standby: int
    nights: int
    off_days: int
    first_station: int
    first_shift: int
    first_off_day: int

    @property
    def total(self) -> int:
        return self.station + self.shift + self.off_day

    @property
    def regret(self) -> int:
        return max(0, self.total - self.ideal)


@dataclass(frozen=True, slots=True)
class Score:
    """`penalties` is by employee code. `changes` counts employee-days that differ from the problem's baseline."""

    fine: int
    unmanned: tuple[Unmanned, ...]
    dissatisfaction: int
    penalties: Mapping[str, Penalty]
    standby_shortfall: int
    changes: int | None

    @property
    def worst_regret(self) -> int:
        return max((penalty.regret for penalty in self.penalties.values()), default=0)


def score_roster(problem: Problem, duties: Iterable[Duty]) -> Score:
    """Works on illegal rosters too: a day's second duty, and unknown employees, dates and shifts, are passed over."""
    own: dict[str, dict[datetime.date, Duty]] = {employee.code: {} for employee in problem.employees}
    for duty in duties:
        if duty.employee in own and duty.shift in SHIFTS and problem.start <= duty.date <= problem.dates[-1]:
            own[duty.employee].setdefault(duty.date, duty)
    counted = [duty for by_date in own.values() for duty in by_date.values()]
    unmanned = _unmanned(problem, counted)
    penalties = {
        employee.code: _penalty(problem, employee, own[employee.code], ideal)
        for employee, ideal in zip(problem.employees, ideal_dissatisfaction(problem), strict=True)
    }
    changed = set(counted).symmetric_difference(problem.baseline) if problem.baseline is not None else None
    return Score(
        fine=sum(gap.fine for gap in unmanned),
        unmanned=unmanned,
        dissatisfaction=sum(penalty.total for penalty in penalties.values()),
        penalties=penalties,
        standby_shortfall=_standby_shortfall(problem, counted),
        changes=None if changed is None else len({(duty.employee, duty.date) for duty in changed}),
    )


def _unmanned(problem: Problem, duties: Iterable[Duty]) -> tuple[Unmanned, ...]:
    staffed = Counter((duty.date, duty.station, duty.role, duty.shift) for duty in duties)
    posts = sorted(problem.posts.items(), key=lambda item: (item[0][2], item[0]))
    return tuple(
        Unmanned(date, shift, station, role, post.fine)
        for date in problem.dates
        for (station, role, shift), post in posts
        if (missing := post.count - staffed.get((date, station, role, shift), 0)) > 0 and date not in post.closed
        for _ in range(missing)
    )


def _penalty(problem: Problem, employee: Employee, duties: Mapping[datetime.date, Duty], ideal: int) -> Penalty:
    rank: dict[str | None, int] = {code: place for place, code in enumerate(employee.stations, 1)}
    rank[None] = problem.standby_penalty
    stations = [duty.station for duty in duties.values()]
    shifts = [duty.shift for duty in duties.values()]
    off_ranks = [
        employee.off_days.index(WEEKDAYS[date.weekday()]) + 1
        for date in problem.dates
        if date not in duties and date not in employee.leave
    ]
    return Penalty(
        station=problem.weights.station * sum(rank.get(code, problem.unlisted_station_penalty) for code in stations),
        shift=problem.weights.shift
        * sum(place * shifts.count(shift) for place, shift in enumerate(employee.shifts, 1)),
        off_day=problem.weights.off_day * sum(off_ranks),
        ideal=ideal,
        duties=len(duties),
        standby=stations.count(None),
        nights=shifts.count(SHIFTS[-1]),
        off_days=len(off_ranks),
        first_station=stations.count(employee.stations[0]) if employee.stations else 0,
        first_shift=shifts.count(employee.shifts[0]),
        first_off_day=off_ranks.count(1),
    )


def _standby_shortfall(problem: Problem, duties: Iterable[Duty]) -> int:
    wanted: defaultdict[tuple[datetime.date, int], Counter[str]] = defaultdict(Counter)
    for target in problem.standby_targets:
        for date in [target.date] if target.date else problem.dates:
            wanted[date, target.shift][target.role] += target.count
    present: defaultdict[tuple[datetime.date, int], list[Sequence[str]]] = defaultdict(list)
    for duty in duties:
        if duty.station is None:
            present[duty.date, duty.shift].append(problem.employees_by_code[duty.employee].roles)
    return sum(places.total() - _most_placed(present[slot], places) for slot, places in wanted.items())


def _most_placed(people: Iterable[Sequence[str]], places: Counter[str]) -> int:
    """Someone with two roles backs up only one of them, so this is a bipartite matching."""
    holders: defaultdict[str, list[Sequence[str]]] = defaultdict(list)

    def seat(roles: Sequence[str], tried: set[str]) -> bool:
        for role in roles:
            if role in tried:
                continue
            tried.add(role)
            if len(holders[role]) < places[role]:
                holders[role].append(roles)
                return True
            for index, other in enumerate(holders[role]):
                if seat(other, tried):
                    holders[role][index] = roles
                    return True
        return False

    return sum(seat(roles, set()) for roles in people)
