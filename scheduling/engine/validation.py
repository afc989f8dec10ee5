"""Ranges, limits and references of a problem, each refused with the key at fault."""

from __future__ import annotations

import datetime
from collections import Counter
from collections.abc import Collection, Hashable, Iterable
from typing import TYPE_CHECKING

from scheduling.engine.terms import MAX_DAYS_IN_A_ROW, SHIFTS, WEEKDAYS, Employee, ProblemError, Station

if TYPE_CHECKING:
    from scheduling.engine.problem import Problem

MAX_EMPLOYEES = 10_000
MAX_STATIONS = 2_000
MAX_WEEKS = 13
# These keep every sum that the optimiser forms within 64 bits.
_MAX_FINE = 1_000_000_000
_MAX_PENALTY = 10_000
_MAX_WEIGHT = 100
_MAX_REGRET = 1_000_000_000
_FIRST_START, _LAST_START = datetime.date(1900, 1, 1), datetime.date(2999, 12, 31)


def refuse_malformed(problem: Problem) -> None:
    _within("weeks", problem.weeks, 1, MAX_WEEKS)
    if not _FIRST_START <= problem.start <= _LAST_START:
        raise ProblemError(f"start: must be from {_FIRST_START} to {_LAST_START}, not {problem.start}")
    for key, size, most in (
        ("stations", len(problem.stations), MAX_STATIONS),
        ("employees", len(problem.employees), MAX_EMPLOYEES),
    ):
        if size > most:
            raise ProblemError(f"{key}: there are {size:,} and the limit is {most:,}")
    _within("unlisted_station_penalty", problem.unlisted_station_penalty, 0, _MAX_PENALTY)
    _within("standby_penalty", problem.standby_penalty, 0, _MAX_PENALTY)
    _distinct("stations: code", (station.code for station in problem.stations))
    _distinct("employees: code", (employee.code for employee in problem.employees))
    for station in problem.stations:
        _station(station)
    station_codes = {station.code for station in problem.stations}
    for employee in problem.employees:
        _preferences(employee, station_codes, problem.unlisted_station_penalty)
        _contract(employee, problem)
    _options(problem)


def _station(station: Station) -> None:
    place = f"station {station.code}: posts"
    for index, post in enumerate(station.posts):
        _among(f"{place}[{index}].shifts", post.shifts, SHIFTS)
        _within(f"{place}[{index}].count", post.count, 0, MAX_EMPLOYEES)
        _within(f"{place}[{index}].fine", post.fine, 0, _MAX_FINE)
    _distinct(f"{place}:", (f"{post.role} on shift {shift}" for post in station.posts for shift in post.shifts))


def _preferences(employee: Employee, station_codes: Collection[str], unlisted_penalty: int) -> None:
    place = f"employee {employee.code}"
    for key, ranking, choices in (("shifts", employee.shifts, SHIFTS), ("off_days", employee.off_days, WEEKDAYS)):
        if len(ranking) != len(choices) or set(ranking) != set(choices):
            raise ProblemError(f"{place}: {key}: must rank each of {list(choices)} once, not {list(ranking)}")
    _distinct(f"{place}: stations:", employee.stations)
    for code in employee.stations:
        if code not in station_codes:
            raise ProblemError(f"{place}: stations: there is no station {code!r}")
    if len(employee.stations) > unlisted_penalty:
        raise ProblemError(
            f"unlisted_station_penalty: {unlisted_penalty} is below the {len(employee.stations)} stations"
            f" that {place} lists"
        )


def _contract(employee: Employee, problem: Problem) -> None:
    place = f"employee {employee.code}"
    if not isinstance(employee.on_days, int) and len(employee.on_days) != problem.weeks:
        raise ProblemError(f"{place}: on_days: lists {len(employee.on_days)} weeks, the period has {problem.weeks}")
    for week in range(problem.weeks):
        _within(f"{place}: on_days", employee.on_days_in(week), 0, 7)
    _among(f"{place}: barred_shifts", employee.barred_shifts, SHIFTS)
    _within(f"{place}: days_worked_before", employee.days_worked_before, 0, MAX_DAYS_IN_A_ROW)
    _within(f"{place}: days_worked_after", employee.days_worked_after, 0, MAX_DAYS_IN_A_ROW)
    _within(f"{place}: carried_regret", employee.carried_regret, 0, _MAX_REGRET)
    for pin in employee.pins:
        _in_period(f"{place}: pins", pin.date, problem)
        if pin.shift is not None:
            _among(f"{place}: pin of {pin.date}: shift", [pin.shift], SHIFTS)
        if (pin.station is None) != (pin.role is None) or (pin.shift is None and pin.station is not None):
            raise ProblemError(f"{place}: pin of {pin.date}: a duty at a station needs shift, station and role")
    if employee.pins:
        _distinct(f"{place}: pins: the date", (str(pin.date) for pin in set(employee.pins)))


def _options(problem: Problem) -> None:
    for part in ("station", "shift", "off_day"):
        _within(f"weights.{part}", getattr(problem.weights, part), 0, _MAX_WEIGHT)
    for index, target in enumerate(problem.standby_targets):
        _among(f"standby_targets[{index}].shift", [target.shift], SHIFTS)
        _within(f"standby_targets[{index}].count", target.count, 0, MAX_EMPLOYEES)
        if target.date:
            _in_period(f"standby_targets[{index}].date", target.date, problem)
    if problem.fairness is not None:
        _within("fairness", problem.fairness, 0, 100)
    _distinct("regret_ceilings: group", (ceiling.group for ceiling in problem.regret_ceilings))
    for ceiling in problem.regret_ceilings:
        _within(f"regret_ceilings: {ceiling.group}", ceiling.regret, 0, _MAX_REGRET)
    if problem.fewest_staff and problem.baseline is not None:
        raise ProblemError("fewest_staff: cannot be combined with a baseline, whose aim is to change little")
    seen = set()
    for duty in problem.baseline or ():
        if duty.employee not in problem.employees_by_code:
            raise ProblemError(f"baseline: there is no employee {duty.employee!r}")
        if (duty.employee, duty.date) in seen:
            raise ProblemError(f"baseline: employee {duty.employee} has two duties on {duty.date}")
        seen.add((duty.employee, duty.date))
        _in_period("baseline", duty.date, problem)
        _among("baseline: shift", [duty.shift], SHIFTS)


def _within(place: str, value: float, least: int, most: int) -> None:
    if not least <= value <= most:
        raise ProblemError(f"{place}: must be from {least} to {most:,}, not {value}")


def _among(place: str, values: Iterable[int], choices: tuple[int, ...]) -> None:
    for value in values:
        if value not in choices:
            raise ProblemError(f"{place}: {value} is not one of {list(choices)}")


def _distinct(place: str, values: Iterable[Hashable]) -> None:
    for value, times in Counter(values).items():
        if times > 1:
            raise ProblemError(f"{place} {value!r} is given {times} times")


def _in_period(place: str, date: datetime.date, problem: Problem) -> None:
    if not problem.start <= date <= problem.dates[-1]:
        raise ProblemError(f"{place}: {date} is outside the period, {problem.start} to {problem.dates[-1]}")
