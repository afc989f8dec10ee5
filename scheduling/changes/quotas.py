"""The weekly numbers of duties, nearest to those wanted, that somebody's pins and history still allow."""

from collections.abc import Sequence

from scheduling.engine import MAX_DAYS_IN_A_ROW, SHIFTS, Employee, Problem

_MORNING, _NIGHT = SHIFTS[0], SHIFTS[-1]


def nearest_quotas(problem: Problem, employee: Employee, wanted: Sequence[int]) -> tuple[int, ...] | None:
    """None when the pins themselves break a rest rule. Weeks are solved together, since runs cross their borders."""
    pinned = {pin.date: pin.shift for pin in employee.pins}
    free = [None, *(shift for shift in SHIFTS if shift not in employee.barred_shifts)]
    # (days in a row, worked last night, duties this week) -> (days off the mark, the weeks so far)
    best: dict[tuple[int, bool, int], tuple[int, tuple[int, ...]]] = {
        (employee.days_worked_before, employee.night_before, 0): (0, ())
    }
    for index, day in enumerate(problem.dates):
        choices = [None] if day in employee.leave else [pinned[day]] if day in pinned else free
        following: dict[tuple[int, bool, int], tuple[int, tuple[int, ...]]] = {}
        for (run, night, worked), so_far in best.items():
            for shift in choices:
                if shift and (run == MAX_DAYS_IN_A_ROW or (night and shift == _MORNING)):
                    continue
                count, value = worked + bool(shift), so_far
                if index % 7 == 6:
                    count, value = 0, (so_far[0] + abs(count - wanted[index // 7]), (*so_far[1], count))
                state = (run + 1 if shift else 0, shift == _NIGHT, count)
                following[state] = min(value, following.get(state, value))
        best = following
    endings = [
        value
        for (run, night, _), value in best.items()
        if run + employee.days_worked_after <= MAX_DAYS_IN_A_ROW and not (night and employee.morning_after)
    ]
    return min(endings)[1] if endings else None
