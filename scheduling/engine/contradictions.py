"""Finding the employee whose own pins, leave and history leave no legal schedule, and saying why."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from scheduling.engine.checker import check_roster
from scheduling.engine.limits import Limits, cheapest_by_week, limits_of
from scheduling.engine.terms import MORNING, Duty, ProblemError, Rule, Violation

if TYPE_CHECKING:
    from scheduling.engine.problem import Problem


def refuse_contradictions(problem: Problem) -> None:
    pinned = [
        Duty(employee.code, pin.date, pin.shift, pin.station, pin.role)
        for employee in problem.employees
        for pin in dict.fromkeys(employee.pins)
        if pin.shift
    ]
    for violation in check_roster(problem, pinned) if pinned else ():
        # Pins alone are only part of a roster, so a week that they leave short is no fault yet.
        if violation.rule != Rule.WEEKLY_ON_DAYS or (violation.found or 0) > (violation.allowed or 0):
            seat = (violation.dates[0], violation.shift, violation.station, violation.role)
            rivals = [duty.employee for duty in pinned if (duty.date, duty.shift, duty.station, duty.role) == seat]
            whose = "" if violation.employee else f" of {', '.join(rivals)}"
            raise ProblemError(f"pins{whose} cannot be kept: {violation}", violation)
    limits = limits_of(problem)
    stuck = np.isinf(cheapest_by_week(limits, np.zeros(limits.allowed.shape)))
    if stuck.any():
        index, week = np.argwhere(stuck.T)[0]
        violation = _unavoidable(problem, limits, int(index), int(week))
        raise ProblemError(f"on-days, pins, leave, barred shifts and history force a fault: {violation}", violation)


def _unavoidable(problem: Problem, limits: Limits, index: int, week: int) -> Violation:
    code, days = problem.employees[index].code, slice(7 * week, 7 * week + 7)
    dates, due = problem.dates[days], 7 - int(limits.rest_days[index, week])
    workable = int(limits.allowed[index, days, MORNING:].any(axis=1).sum())
    if workable < due:
        return Violation(Rule.WEEKLY_ON_DAYS, code, dates, found=workable, allowed=due)
    without_night_rule = cheapest_by_week(limits, np.zeros(limits.allowed.shape), rest_after_night=False)
    rule = Rule.MAX_DAYS_IN_A_ROW if np.isinf(without_night_rule[week, index]) else Rule.NO_MORNING_AFTER_NIGHT
    return Violation(rule, code, dates)
