"""Exact pricing: each employee's legal schedule of least reduced cost.

A row's *price* is what filling it earns, so an option's reduced cost is `cost - price[row]`.
Only the best option of each day and kind matters. A schedule is then a chain of
rest days with a stint of at most five duties between each two, and the dynamic programme runs over (last rest day,
rest days taken in its week). A rest day ends both the run and the night rule, so stints are priced apart.
"""

from typing import NamedTuple

import numpy as np

from scheduling.engine.compiled import compiled, compiled_step
from scheduling.engine.limits import KINDS, OFF, Floats, Ints, Limits
from scheduling.engine.model import Options
from scheduling.engine.terms import EVENING, MAX_DAYS_IN_A_ROW, MORNING, NIGHT


class _Scratch(NamedTuple):
    best: Floats  # [day, kind]: least reduced cost
    choice: Ints  # [day, kind]: the option that has it
    reach: Floats  # [day + 1, rest days so far this week]: least cost up to and including a rest on that day
    stint: Floats  # [first day, length]


@compiled
def _scratch(days: int) -> _Scratch:
    return _Scratch(
        np.empty((days, KINDS)),
        np.empty((days, KINDS), np.int64),
        np.empty((days + 1, 8)),
        np.empty((days + 1, MAX_DAYS_IN_A_ROW + 1)),
    )


@compiled_step
def _best_options(options: Options, price: Floats, person: int, work: _Scratch) -> None:
    start, row, cost = options
    best, choice = work.best, work.choice
    slot = person * best.size
    for day in range(len(best)):
        for kind in range(KINDS):
            least, chosen = np.inf, np.int64(-1)
            for option in range(np.uint64(start[slot]), np.uint64(start[slot + 1])):
                reduced = cost[option] - price[np.uint32(row[option])]
                if reduced < least:
                    least, chosen = reduced, np.int64(option)
            best[day, kind], choice[day, kind] = least, chosen
            slot += 1


@compiled_step
def _forward(limits: Limits, person: int, work: _Scratch) -> tuple[float, int]:
    """Fills `stint` and `reach`. Returns the least cost, and the first day of the closing stint."""
    best, reach, stint = work.best, work.reach, work.stint
    days = len(best)
    rests = limits.rest_days[person]
    reach[:] = np.inf
    reach[0, 0] = 0.0
    least, closing = np.inf, -1
    for first in range(days + 1):
        week = max(first - 1, 0) // 7
        due = rests[week]
        complete = reach[first, due]
        longest = min(MAX_DAYS_IN_A_ROW - (limits.run_before[person] if first == 0 else 0), days - first)
        by_day, by_night = 0.0, np.inf
        for length in range(longest + 1):
            day = first + length
            either = min(by_day, by_night)
            stint[first, length] = either
            if day == days:
                if length + limits.run_after[person] <= MAX_DAYS_IN_A_ROW and complete + either < least:
                    least, closing = complete + either, first
                break
            step = either + best[day, OFF]
            if day < 7 * week + 7:
                for taken in range(due):
                    reach[day + 1, taken + 1] = min(reach[day + 1, taken + 1], reach[first, taken] + step)
            else:
                reach[day + 1, 1] = min(reach[day + 1, 1], complete + step)
            by_day, by_night = min(by_day + best[day, MORNING], either + best[day, EVENING]), either + best[day, NIGHT]
    return least, closing


@compiled_step
def _trace_stint(first: int, end: int, work: _Scratch, schedule: Ints) -> None:
    """Walks back from the stint's last day. `stint` holds the best of each length, night or not."""
    best, stint = work.best, work.stint
    night_allowed = True
    for day in range(end - 1, first - 1, -1):
        by_day = 0.0
        for earlier in range(first, day):
            by_day = min(by_day + best[earlier, MORNING], stint[first, earlier - first] + best[earlier, EVENING])
        either = stint[first, day - first]
        kind, least = MORNING, by_day + best[day, MORNING]
        if either + best[day, EVENING] < least:
            kind, least = EVENING, either + best[day, EVENING]
        if night_allowed and either + best[day, NIGHT] < least:
            kind = NIGHT
        schedule[day] = work.choice[day, kind]
        night_allowed = kind != MORNING


@compiled_step
def _trace(limits: Limits, person: int, first: int, work: _Scratch, schedule: Ints) -> None:
    rests = limits.rest_days[person]
    _trace_stint(first, len(schedule), work, schedule)
    taken = rests[-1]
    while first > 0:
        rest = first - 1
        schedule[rest] = work.choice[rest, OFF]
        least, taken_before = np.inf, 0
        for earlier in range(max(0, rest - MAX_DAYS_IN_A_ROW), rest + 1):
            if earlier == 0 and rest + limits.run_before[person] > MAX_DAYS_IN_A_ROW:
                continue
            week = max(earlier - 1, 0) // 7
            if week == rest // 7 or taken == 1:
                count = taken - 1 if week == rest // 7 else rests[week]
                value = work.reach[earlier, count] + work.stint[earlier, rest - earlier]
                if value < least:
                    least, first, taken_before = value, earlier, count
        _trace_stint(first, rest, work, schedule)
        taken = taken_before


@compiled
def price_schedules(limits: Limits, options: Options, price: Floats, first: int, end: int, schedules: Ints) -> Floats:
    """Writes the best schedule of employees `first` up to `end`, an option a day, and returns their reduced costs."""
    work = _scratch(schedules.shape[1])
    values = np.empty(end - first)
    for person in range(first, end):
        _best_options(options, price, person, work)
        values[person - first], closing = _forward(limits, person, work)
        if closing >= 0:
            _trace(limits, person, closing, work, schedules[person])
    return values


@compiled
def option_losses(limits: Limits, options: Options, price: Floats) -> Floats:
    """For each option, how much worse than their best is that employee's best schedule that takes it."""
    people, days, _ = limits.allowed.shape
    work = _scratch(days)
    onward, through = np.empty((days + 1, 8)), np.empty((days, KINDS))
    losses = np.empty(len(options.row))
    for person in range(people):
        _best_options(options, price, person, work)
        least, _ = _forward(limits, person, work)
        _backward(limits, person, work, onward, through)
        for day in range(days):
            for kind in range(KINDS):
                slot = (person * days + day) * KINDS + kind
                for option in range(options.start[slot], options.start[slot + 1]):
                    reduced = options.cost[option] - price[options.row[option]]
                    losses[option] = through[day, kind] - least + reduced - work.best[day, kind]
    return losses


@compiled_step
def _backward(limits: Limits, person: int, work: _Scratch, onward: Floats, through: Floats) -> None:
    """Fills `through[day, kind]`, the least cost of a whole schedule with that kind on that day."""
    best, reach, stint = work.best, work.reach, work.stint
    days = len(best)
    rests = limits.rest_days[person]
    onward[:] = np.inf
    through[:] = np.inf
    for first in range(days, -1, -1):
        week = max(first - 1, 0) // 7
        due = rests[week]
        longest = min(MAX_DAYS_IN_A_ROW - (limits.run_before[person] if first == 0 else 0), days - first)
        # The cheapest way on from the end of `day`, the part before the stint included.
        after_day, after_night = np.inf, np.inf
        for length in range(longest, -1, -1):
            day = first + length
            around = np.inf
            for taken in range(due + 1):
                rest = np.inf
                if day == days:
                    if taken == due and length + limits.run_after[person] <= MAX_DAYS_IN_A_ROW:
                        rest = 0.0
                elif day < 7 * week + 7:
                    if taken < due:
                        rest = best[day, OFF] + onward[day + 1, taken + 1]
                elif taken == due:
                    rest = best[day, OFF] + onward[day + 1, 1]
                onward[first, taken] = min(onward[first, taken], stint[first, length] + rest)
                around = min(around, reach[first, taken] + rest)
            if day < days:
                through[day, OFF] = min(through[day, OFF], stint[first, length] + around)
            if length == longest:
                after_day, after_night = around, around
                continue
            by_day = 0.0
            for earlier in range(first, day):
                by_day = min(by_day + best[earlier, MORNING], stint[first, earlier - first] + best[earlier, EVENING])
            morning = best[day, MORNING] + after_day
            evening = best[day, EVENING] + after_day
            night = best[day, NIGHT] + after_night
            through[day, MORNING] = min(through[day, MORNING], by_day + morning)
            through[day, EVENING] = min(through[day, EVENING], stint[first, length] + evening)
            through[day, NIGHT] = min(through[day, NIGHT], stint[first, length] + night)
            after_night = min(around, evening, night)
            after_day = min(after_night, morning)
