"""A legal roster without the optimiser, for tests that need one but do not care how good it is."""

from collections import Counter
from functools import cache

from scheduling.engine import MAX_DAYS_IN_A_ROW, SHIFTS, Duty


def greedy_duties(problem):
    """Each employee in turn takes the legal schedule that fills the most posts where most are still empty."""
    empty = Counter(
        {
            (day, *key): post.count
            for key, post in problem.posts.items()
            for day in problem.dates
            if day not in post.closed
        }
    )
    empty.subtract((pin.date, pin.station, pin.role, pin.shift) for one in problem.employees for pin in one.pins)
    duties = []
    for employee in sorted(problem.employees, key=lambda one: "supervisor" not in one.roles):
        pinned = {pin.date for pin in employee.pins}
        own = _best_schedule(problem, employee, empty)
        empty.subtract((duty.date, duty.station, duty.role, duty.shift) for duty in own if duty.date not in pinned)
        duties += own
    return tuple(duties)


def _choices(problem, employee, day, empty):
    """(worth, duty or None) for each thing that the employee could do on that day."""
    for pin in employee.pins:
        if pin.date == day:
            return [(0, pin.shift and Duty(employee.code, day, pin.shift, pin.station, pin.role))]
    choices = [(0, None)]
    for shift in () if day in employee.leave else set(SHIFTS) - set(employee.barred_shifts):
        posts = [key for key in problem.posts if key[2] == shift and key[1] in employee.roles and empty[day, *key] > 0]
        posts.sort(key=lambda key: (key[1] != "supervisor", key[0] not in employee.stations))
        worth = (
            sum(empty[day, *key] for key in problem.posts) + 100 * (1 + (posts[0][1] == "supervisor")) if posts else 0
        )
        choices.append((worth, Duty(employee.code, day, shift, *(posts[0][:2] if posts else ()))))
    return choices


def _best_schedule(problem, employee, empty):
    dates = problem.dates
    choices = [_choices(problem, employee, day, empty) for day in dates]
    due = [
        max(0, employee.on_days_in(week) - len(employee.leave.intersection(dates[7 * week : 7 * week + 7])))
        for week in range(problem.weeks)
    ]

    @cache
    def best(day, worked, in_a_row, night):
        if day and day % 7 == 0:
            if worked != due[day // 7 - 1]:
                return None
            worked = 0
        if day == len(dates):
            rested = in_a_row + employee.days_worked_after <= MAX_DAYS_IN_A_ROW
            return (0, ()) if rested and not (night and employee.morning_after) else None
        found = []
        for worth, duty in choices[day]:
            if duty is None:
                found.append(best(day + 1, worked, 0, False))
            elif in_a_row < MAX_DAYS_IN_A_ROW and not (night and duty.shift == 1):
                rest = best(day + 1, worked + 1, in_a_row + 1, duty.shift == 3)
                found.append(rest and (worth + rest[0], (duty, *rest[1])))
        return max(filter(None, found), key=lambda option: option[0], default=None)

    return best(0, 0, employee.days_worked_before, employee.night_before)[1]
