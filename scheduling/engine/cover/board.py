"""A roster as small integers, so that "may this person take that shift?" costs about a microsecond."""

import copy
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from scheduling.engine.limits import Limits, limits_of
from scheduling.engine.problem import Problem
from scheduling.engine.terms import MAX_DAYS_IN_A_ROW, MORNING, NIGHT, SHIFTS, WEEKDAYS, Duty

_REACH = MAX_DAYS_IN_A_ROW
_WINDOW = (1 << 2 * _REACH + 1) - 1
_TOO_LONG = ["1" * (_REACH + 1) in f"{days:b}" for days in range(_WINDOW + 1)]


class Seat(NamedTuple):
    """Where someone spends a day. Shift 0 is a day off; a shift with no station is standby."""

    shift: int
    station: str | None = None
    role: str | None = None
    fine: int = 0


OFF = Seat(0)


class Step(NamedTuple):
    person: int
    day: int
    seat: Seat


def slot_of(day: int, shift: int) -> int:
    """The period's shifts numbered in order of time, from 0."""
    return len(SHIFTS) * day + shift - 1


class Board:
    """People and days are indexes into the problem's. `upcoming` is the first slot that has not begun.

    `owing` holds the (person, week) pairs that had fewer duties than are due when the board was set up.
    """

    def __init__(self, problem: Problem, duties: Iterable[Duty]) -> None:
        self.problem = problem
        self.days = len(problem.dates)
        self.upcoming = 0
        self.person_of = {employee.code: person for person, employee in enumerate(problem.employees)}
        self.called_in = [0] * len(problem.employees)
        limits = limits_of(problem)
        self._read_people(limits)
        # One spare day at the end stands for both the day before the period and the day after it.
        self.seats = [[OFF] * (self.days + 1) for _ in problem.employees]
        self.off = [set(self.person_of.values()) for _ in problem.dates]
        self.on_standby: list[set[int]] = [set() for _ in problem.dates]
        self.posted: list[set[int]] = [set() for _ in problem.dates]
        seats = {key: Seat(key[2], key[0], key[1], post.fine) for key, post in problem.posts.items()}
        self.kinds_of_post = list({(seat.shift, seat.role): seat for seat in seats.values()}.values())
        for duty in duties:
            seat = seats[duty.station, duty.role or "", duty.shift] if duty.station else Seat(duty.shift)
            self.place(self.person_of[duty.employee], (duty.date - problem.start).days, seat)
        self.owing = {
            (person, week)
            for (person, week), rest_days in np.ndenumerate(limits.rest_days)
            if self.seats[person][7 * week : 7 * week + 7].count(OFF) > rest_days
        }

    def _read_people(self, limits: Limits) -> None:
        problem, weights = self.problem, self.problem.weights
        shifts_allowed = limits.allowed[:, :, MORNING:] @ [1 << shift for shift in SHIFTS]
        self._open: list[list[int]] = shifts_allowed.tolist()
        self._holders: defaultdict[str | None, set[int]] = defaultdict(set)
        self._worked: list[int] = []
        self._shift_cost: list[dict[int, int]] = []
        self._station_cost: list[dict[str | None, int]] = []
        self._off_cost: list[list[int]] = []
        self._unlisted_cost = weights.station * problem.unlisted_station_penalty
        weekdays = [WEEKDAYS[date.weekday()] for date in problem.dates[:7]]
        for person, employee in enumerate(problem.employees):
            for role in (None, *employee.roles):
                self._holders[role].add(person)
            for pin in employee.pins:
                self.freeze(person, (pin.date - problem.start).days)
            before = (1 << employee.days_worked_before) - 1 << _REACH - employee.days_worked_before
            self._worked.append(before | (1 << employee.days_worked_after) - 1 << _REACH + self.days)
            self._shift_cost.append({shift: weights.shift * rank for rank, shift in enumerate(employee.shifts, 1)})
            self._station_cost.append(
                {None: weights.station * problem.standby_penalty}
                | {code: weights.station * rank for rank, code in enumerate(employee.stations, 1)}
            )
            self._off_cost.append([weights.off_day * (employee.off_days.index(day) + 1) for day in weekdays])

    def copy(self) -> "Board":
        twin = copy.copy(self)
        twin.called_in, twin._worked = self.called_in.copy(), self._worked.copy()
        twin.seats = [row.copy() for row in self.seats]
        twin._open = [row.copy() for row in self._open]
        twin.off = [people.copy() for people in self.off]
        twin.on_standby = [people.copy() for people in self.on_standby]
        twin.posted = [people.copy() for people in self.posted]
        return twin

    def place(self, person: int, day: int, seat: Seat) -> None:
        self._group(day, self.seats[person][day]).discard(person)
        self._group(day, seat).add(person)
        self.seats[person][day] = seat
        bit = 1 << _REACH + day
        self._worked[person] = self._worked[person] | bit if seat.shift else self._worked[person] & ~bit

    def _group(self, day: int, seat: Seat) -> set[int]:
        return (self.posted if seat.station else self.on_standby if seat.shift else self.off)[day]

    def send_home(self, person: int, day: int) -> Seat:
        """Make the day an absence, and return the seat that it empties."""
        seat = self.seats[person][day]
        self.place(person, day, OFF)
        self.freeze(person, day)
        return seat

    def freeze(self, person: int, day: int) -> None:
        self._open[person][day] = 0

    def qualified(self, people: set[int], seat: Seat) -> set[int]:
        return people & self._holders[seat.role]

    def has_begun(self, person: int, day: int) -> bool:
        shift = self.seats[person][day].shift
        return bool(shift) and slot_of(day, shift) < self.upcoming

    def can_give_up(self, person: int, day: int) -> bool:
        return bool(self._open[person][day]) and not self.has_begun(person, day)

    def can_take(self, person: int, day: int, seat: Seat, ignoring: int | None = None) -> bool:
        """Every rule but the week's on-days, as if day `ignoring` were off. A shift begun cannot change its hours."""
        shift = seat.shift
        if not self._open[person][day] >> shift & 1 or person not in self._holders[seat.role]:
            return False
        row = self.seats[person]
        if shift == MORNING and row[day - 1].shift == NIGHT and ignoring != day - 1:
            return False
        if shift == NIGHT and row[day + 1].shift == MORNING and ignoring != day + 1:
            return False
        if held := row[day].shift:
            return held == shift or slot_of(day, held) >= self.upcoming
        worked = self._worked[person] | 1 << _REACH + day
        if ignoring is not None:
            worked &= ~(1 << _REACH + ignoring)
        return not _TOO_LONG[worked >> day & _WINDOW]

    def added_cost(self, person: int, day: int, seat: Seat) -> int:
        """The dissatisfaction that the person gains by spending the day there instead."""
        return self._cost(person, day, seat) - self._cost(person, day, self.seats[person][day])

    def costs_of_coming_in(self, people: Iterable[int], day: int, seat: Seat) -> list[tuple[int, int]]:
        """`added_cost` for many who are off that day, without two calls for each."""
        (shift, station, *_), weekday, unlisted = seat, day % 7, self._unlisted_cost
        shifts, stations, off = self._shift_cost, self._station_cost, self._off_cost
        return [(one, shifts[one][shift] + stations[one].get(station, unlisted) - off[one][weekday]) for one in people]

    def _cost(self, person: int, day: int, seat: Seat) -> int:
        if not seat.shift:
            return self._off_cost[person][day % 7]
        return self._shift_cost[person][seat.shift] + self._station_cost[person].get(seat.station, self._unlisted_cost)
