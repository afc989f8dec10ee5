"""Each employee's own rules as arrays, and the cheapest way through them.

A day's *kind* is 0 for a day off or on leave, else the shift's number.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from scheduling.engine.terms import EVENING, MAX_DAYS_IN_A_ROW, MORNING, NIGHT

if TYPE_CHECKING:
    from scheduling.engine.problem import Problem

OFF = 0
KINDS = 4

Bools = NDArray[np.bool_]
Ints = NDArray[np.int64]
Int32s = NDArray[np.int32]
Floats = NDArray[np.float64]


class Limits(NamedTuple):
    allowed: Bools  # [employee, day, kind], after leave, barred shifts, pins and the nights at both ends
    on_leave: Bools  # [employee, day]
    rest_days: Ints  # [employee, week], leave included
    run_before: Ints  # [employee]
    run_after: Ints  # [employee]


def limits_of(problem: Problem) -> Limits:
    people, days = len(problem.employees), len(problem.dates)
    day_of = {date: day for day, date in enumerate(problem.dates)}
    allowed = np.ones((people, days, KINDS), np.bool_)
    on_leave = np.zeros((people, days), np.bool_)
    on_days = np.zeros((people, problem.weeks), np.int64)
    for index, employee in enumerate(problem.employees):
        on_days[index] = employee.on_days
        for shift in employee.barred_shifts:
            allowed[index, :, shift] = False
        for date in employee.leave & day_of.keys():
            on_leave[index, day_of[date]] = True
        for pin in employee.pins:
            allowed[index, day_of[pin.date]] &= np.arange(KINDS) == (pin.shift or OFF)
        if employee.night_before:
            allowed[index, 0, MORNING] = False
        if employee.morning_after:
            allowed[index, -1, NIGHT] = False
    allowed[on_leave, MORNING:] = False
    due = np.maximum(0, on_days - on_leave.reshape(people, problem.weeks, 7).sum(axis=2))
    return Limits(
        allowed,
        on_leave,
        7 - due,
        np.array([employee.days_worked_before for employee in problem.employees], np.int64),
        np.array([employee.days_worked_after for employee in problem.employees], np.int64),
    )


def cheapest_by_week(limits: Limits, cost: Floats, *, rest_after_night: bool = True) -> Floats:
    """[week, employee]: the least cost of a legal schedule up to that week's end; infinite where there is none.

    Plain NumPy, so that pages can validate and score without compiling the optimiser's pricing.
    """
    people, days, _ = cost.shape
    everyone = np.arange(people)
    cost = np.ascontiguousarray(np.where(limits.allowed, cost, np.inf).transpose(1, 2, 0))
    # value[worked last night, days in a row, rest days this week, employee]
    value = np.full((2, MAX_DAYS_IN_A_ROW + 1, min(7, limits.rest_days.max(initial=0)) + 1, people), np.inf)
    value[0, limits.run_before, 0, everyone] = 0
    by_week = np.empty((days // 7, people))
    for day in range(days):
        either = np.minimum(value[0], value[1])
        before_morning = value[0] if rest_after_night else either
        following = np.full_like(value, np.inf)
        following[0, 0, 1:] = either.min(axis=0)[:-1] + cost[day, OFF]
        following[0, 1:] = np.minimum(before_morning[:-1] + cost[day, MORNING], either[:-1] + cost[day, EVENING])
        following[1, 1:] = either[:-1] + cost[day, NIGHT]
        value = following
        if day % 7 == 6:
            complete = value[:, :, limits.rest_days[:, day // 7], everyone]
            if day == days - 1:
                too_long = np.arange(MAX_DAYS_IN_A_ROW + 1)[:, None] + limits.run_after > MAX_DAYS_IN_A_ROW
                complete[:, too_long] = np.inf
            by_week[day // 7] = complete.min(axis=(0, 1))
            value = np.full_like(value, np.inf)
            value[:, :, 0] = complete
    return by_week
