"""The judge of every roster, whoever made it. It shares no logic with the optimiser."""

from __future__ import annotations

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING

from scheduling.engine.terms import MAX_DAYS_IN_A_ROW, MORNING, NIGHT, SHIFTS, Duty, Employee, Pin, Rule, Violation

if TYPE_CHECKING:
    from scheduling.engine.problem import Problem

_DAY = datetime.timedelta(1)
_ByDate = Mapping[datetime.date, Duty]


def check_roster(problem: Problem, duties: Iterable[Duty]) -> list[Violation]:
    """Every broken rule; an empty list means a legal roster. An unmanned post breaks no rule."""
    violations = []
    by_employee: defaultdict[str, list[Duty]] = defaultdict(list)
    for duty in duties:
        if duty.employee in problem.employees_by_code:
            by_employee[duty.employee].append(duty)
        else:
            violations.append(_at(Rule.DUTY_EXISTS, duty))
    for employee in problem.employees:
        violations += check_employee(problem, employee, by_employee[employee.code])
    return [*violations, *_post_not_overstaffed(problem, (duty for own in by_employee.values() for duty in own))]


def check_employee(problem: Problem, employee: Employee, duties: Iterable[Duty]) -> list[Violation]:
    """Every rule but `post_not_overstaffed`, on one employee's duties. `employee` may be an altered copy."""
    violations = []
    by_date: dict[datetime.date, Duty] = {}
    for duty in duties:
        if duty.date in by_date:
            violations.append(_at(Rule.ONE_DUTY_A_DAY, duty))
            continue
        if problem.start <= duty.date <= problem.dates[-1]:
            by_date[duty.date] = duty
        if duty.date not in by_date or not _exists(problem, duty):
            violations.append(_at(Rule.DUTY_EXISTS, duty))
        if duty.date in employee.leave:
            violations.append(_at(Rule.NO_DUTY_ON_LEAVE, duty))
        if duty.shift in employee.barred_shifts:
            violations.append(_at(Rule.NO_BARRED_SHIFT, duty))
        if duty.station is not None and duty.role not in employee.roles:
            violations.append(_at(Rule.HAS_THE_ROLE, duty))
    return [
        *violations,
        *_weekly_on_days(problem, employee, by_date),
        *_max_days_in_a_row(problem, employee, by_date),
        *_no_morning_after_night(problem, employee, by_date),
        *_pins_kept(employee, by_date),
    ]


def _at(rule: Rule, duty: Duty) -> Violation:
    return Violation(rule, duty.employee, (duty.date,), duty.shift, duty.station, duty.role)


def _exists(problem: Problem, duty: Duty) -> bool:
    if duty.station is None:
        return duty.role is None and duty.shift in SHIFTS
    post = problem.posts.get((duty.station, duty.role or "", duty.shift))
    return post is not None and duty.date not in post.closed


def _weekly_on_days(problem: Problem, employee: Employee, duties: _ByDate) -> Iterator[Violation]:
    for week in range(problem.weeks):
        dates = problem.dates[7 * week : 7 * week + 7]
        due = max(0, employee.on_days_in(week) - len(employee.leave.intersection(dates)))
        worked = sum(date in duties for date in dates)
        if worked != due:
            yield Violation(Rule.WEEKLY_ON_DAYS, employee.code, dates, found=worked, allowed=due)


def _max_days_in_a_row(problem: Problem, employee: Employee, duties: _ByDate) -> Iterator[Violation]:
    worked = [
        *(problem.start - _DAY * back for back in range(employee.days_worked_before, 0, -1)),
        *sorted(duties),
        *(problem.dates[-1] + _DAY * (ahead + 1) for ahead in range(employee.days_worked_after)),
    ]
    first = 0
    for index, date in enumerate(worked, 1):
        if index == len(worked) or worked[index] != date + _DAY:
            if index - first > MAX_DAYS_IN_A_ROW:
                run = tuple(worked[first:index])
                yield Violation(Rule.MAX_DAYS_IN_A_ROW, employee.code, run, found=len(run), allowed=MAX_DAYS_IN_A_ROW)
            first = index


def _no_morning_after_night(problem: Problem, employee: Employee, duties: _ByDate) -> Iterator[Violation]:
    shifts = {date: duty.shift for date, duty in duties.items()}
    if employee.night_before:
        shifts[problem.start - _DAY] = NIGHT
    if employee.morning_after:
        shifts[problem.dates[-1] + _DAY] = MORNING
    for date in sorted(date for date, shift in shifts.items() if shift == NIGHT):
        if shifts.get(date + _DAY) == MORNING:
            yield Violation(Rule.NO_MORNING_AFTER_NIGHT, employee.code, (date, date + _DAY))


def _pins_kept(employee: Employee, duties: _ByDate) -> Iterator[Violation]:
    for pin in employee.pins:
        duty = duties.get(pin.date)
        if pin != (Pin(duty.date, duty.shift, duty.station, duty.role) if duty else Pin(pin.date)):
            yield Violation(Rule.PINS_KEPT, employee.code, (pin.date,), pin.shift, pin.station, pin.role)


def _post_not_overstaffed(problem: Problem, duties: Iterable[Duty]) -> Iterator[Violation]:
    staffed = Counter((duty.date, duty.station, duty.role or "", duty.shift) for duty in duties if duty.station)
    for (date, station, role, shift), people in staffed.items():
        post = problem.posts.get((station, role, shift))
        if post and people > post.count:
            yield Violation(Rule.POST_NOT_OVERSTAFFED, None, (date,), shift, station, role, people, post.count)
