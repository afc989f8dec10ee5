"""The yardstick of regret: each employee's best schedule if nobody else competed for posts."""

from collections import defaultdict

import numpy as np

from scheduling.engine.limits import KINDS, OFF, Bools, Floats, Limits, cheapest_by_week, limits_of
from scheduling.engine.problem import Problem
from scheduling.engine.terms import MORNING, WEEKDAYS

# Standby is no choice: it is priced above any schedule, so it is taken only where no post can be.
_LAST_RESORT = 2.0**32


def ideal_dissatisfaction(problem: Problem) -> list[int]:
    """In the order of `problem.employees`."""
    limits = limits_of(problem)
    cost = day_penalties(problem, limits)
    place = _best_places(problem)
    cost[:, :, MORNING:] += np.where(np.isinf(place), problem.standby_penalty, place) * problem.weights.station
    cost[:, :, MORNING:] += np.isinf(place) * _LAST_RESORT
    return [int(value % _LAST_RESORT) for value in cheapest_by_week(limits, cost)[-1]]


def day_penalties(problem: Problem, limits: Limits) -> Floats:
    """[employee, day, kind]: the off-day and shift parts of dissatisfaction."""
    people = len(problem.employees)
    shifts = np.array([employee.shifts for employee in problem.employees], np.int64).reshape(people, 3)
    off_days = np.array([[employee.off_days.index(day) for day in WEEKDAYS] for employee in problem.employees])
    weekdays = [date.weekday() for date in problem.dates]
    cost = np.empty((people, len(weekdays), KINDS))
    cost[:, :, MORNING:] = (shifts.argsort(axis=1) + 1)[:, None, :] * problem.weights.shift
    cost[:, :, OFF] = (off_days.reshape(people, 7)[:, weekdays] + 1) * problem.weights.off_day * ~limits.on_leave
    return cost


def _best_places(problem: Problem) -> Floats:
    """[employee, day, shift - 1]: the rank of the best open post; infinite where there is none."""
    days = len(problem.dates)
    open_on: defaultdict[tuple[str | None, str], Bools] = defaultdict(lambda: np.zeros((days, 3), np.bool_))
    for (station, role, shift), post in problem.posts.items():
        if post.count:
            is_open = np.array([date not in post.closed for date in problem.dates]) if post.closed else True
            open_on[station, role][:, shift - 1] |= is_open
            open_on[None, role][:, shift - 1] |= is_open
    places = np.full((len(problem.employees), days, 3), np.inf)
    for place, employee in zip(places, problem.employees, strict=True):
        ranks: dict[str | None, int] = {code: rank for rank, code in enumerate(employee.stations, 1)}
        ranks[None] = problem.unlisted_station_penalty
        for code, rank in reversed(ranks.items()):
            for role in employee.roles:
                if (code, role) in open_on:
                    place[open_on[code, role]] = rank
        for pin in employee.pins:
            rank = ranks.get(pin.station, ranks[None]) if pin.station else problem.standby_penalty
            place[(pin.date - problem.start).days] = rank
    return places
