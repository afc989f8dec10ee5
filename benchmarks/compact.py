"""The whole problem as one integer model, for general solvers. It shares no code with the engine's model.

A variable is one way to spend one employee-day. To make the peers as strong as they can be: unlisted stations are
pooled; the least fine is given, so that no fine dwarfs the objective; and variables that it rules out are left out.
"""

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

from benchmarks.program import Program
from scheduling.engine import MAX_DAYS_IN_A_ROW, SHIFTS, WEEKDAYS, Duty, Employee, Problem

_Seat = tuple[datetime.date, str, str, int]  # date, station, role, shift
_Pool = tuple[datetime.date, str, int]  # date, role, shift
_OFF, _MORNING, _NIGHT = 0, SHIFTS[0], SHIFTS[-1]


class _Choice(NamedTuple):
    """With a role and no station: anywhere else. With neither: standby, or a day off."""

    shift: int
    station: str | None = None
    role: str | None = None


class Compact:
    """Least dissatisfaction among the rosters that pay at most `fine`. The optional aims of a problem are ignored."""

    def __init__(self, problem: Problem, fine: int) -> None:
        self._problem, self.program = problem, Program()
        self._seats = {
            (date, *key): post.count
            for key, post in problem.posts.items()
            for date in problem.dates
            if post.count and date not in post.closed
        }
        self._pools = Counter[_Pool]()
        for (date, _, role, shift), count in self._seats.items():
            self._pools[date, role, shift] += count
        self._spare = [fine > 0 or self._spare_duties(week) > 0 for week in range(problem.weeks)]
        self._at_post: defaultdict[_Seat, list[int]] = defaultdict(list)
        self._in_pool: defaultdict[_Pool, list[int]] = defaultdict(list)
        self._duties: dict[int, Duty] = {}
        self._unmanned: dict[int, _Seat] = {}
        for employee in problem.employees:
            days = [self._one_duty_a_day(employee, day) for day in range(len(problem.dates))]
            self._weekly_on_days(employee, days)
            self._max_days_in_a_row(employee, days)
            self._no_morning_after_night(employee, days)
        self._fill_posts(fine)

    def duties(self, values: Mapping[int, int]) -> list[Duty]:
        """The roster of a solution, with the people of each pool dealt out to its empty seats."""
        taken = [self._duties[variable] for variable in values if variable in self._duties]
        left = Counter(self._seats)
        left.subtract({seat: values.get(variable, 0) for variable, seat in self._unmanned.items()})
        left.subtract((duty.date, duty.station, duty.role, duty.shift) for duty in taken if duty.station and duty.role)
        empty: defaultdict[_Pool, list[str]] = defaultdict(list)
        for date, station, role, shift in left.elements():
            empty[date, role, shift].append(station)
        return [
            Duty(duty.employee, duty.date, duty.shift, empty[duty.date, duty.role, duty.shift].pop(), duty.role)
            if duty.role and not duty.station
            else duty
            for duty in taken
        ]

    def _week(self, week: int) -> tuple[datetime.date, ...]:
        return self._problem.dates[7 * week : 7 * week + 7]

    def _due(self, employee: Employee, week: int) -> int:
        return max(0, employee.on_days_in(week) - len(employee.leave.intersection(self._week(week))))

    def _spare_duties(self, week: int) -> int:
        needed = sum(count for (date, _, _), count in self._pools.items() if date in self._week(week))
        return sum(self._due(employee, week) for employee in self._problem.employees) - needed

    def _choices(self, employee: Employee, day: int) -> Iterator[_Choice]:
        date = self._problem.dates[day]
        if pin := next((pin for pin in employee.pins if pin.date == date), None):
            yield _Choice(pin.shift or _OFF, pin.station, pin.role)
            return
        yield _Choice(_OFF)
        for shift in SHIFTS:
            if date in employee.leave or shift in employee.barred_shifts:
                continue
            if self._spare[day // 7]:
                yield _Choice(shift)
            for role in dict.fromkeys(employee.roles):
                listed = [station for station in employee.stations if (date, station, role, shift) in self._seats]
                yield from (_Choice(shift, station, role) for station in listed)
                if sum(self._seats[date, station, role, shift] for station in listed) < self._pools[date, role, shift]:
                    yield _Choice(shift, None, role)

    def _cost(self, employee: Employee, date: datetime.date, choice: _Choice) -> int:
        problem, weights = self._problem, self._problem.weights
        if choice.shift == _OFF:
            rank = employee.off_days.index(WEEKDAYS[date.weekday()]) + 1
            return 0 if date in employee.leave else weights.off_day * rank
        place = problem.unlisted_station_penalty if choice.role else problem.standby_penalty
        if choice.station in employee.stations:
            place = employee.stations.index(choice.station) + 1
        return weights.station * place + weights.shift * (employee.shifts.index(choice.shift) + 1)

    def _one_duty_a_day(self, employee: Employee, day: int) -> list[list[int]]:
        """Returns the day's variables: those of the day off, then of each shift."""
        date = self._problem.dates[day]
        by_shift: list[list[int]] = [[] for _ in range(1 + len(SHIFTS))]
        for choice in self._choices(employee, day):
            variable = self.program.variable(self._cost(employee, date, choice))
            by_shift[choice.shift].append(variable)
            if choice.shift != _OFF:
                self._duties[variable] = Duty(employee.code, date, *choice)
            if choice.role:
                self._in_pool[date, choice.role, choice.shift].append(variable)
            if choice.role and choice.station:
                self._at_post[date, choice.station, choice.role, choice.shift].append(variable)
        self.program.row([variable for variables in by_shift for variable in variables], 1, 1)
        return by_shift

    def _weekly_on_days(self, employee: Employee, days: list[list[list[int]]]) -> None:
        for week in range(self._problem.weeks):
            rests = 7 - self._due(employee, week)
            self.program.row([off for day in days[7 * week : 7 * week + 7] for off in day[_OFF]], rests, rests)

    def _max_days_in_a_row(self, employee: Employee, days: list[list[list[int]]]) -> None:
        span = MAX_DAYS_IN_A_ROW + 1
        for first in range(-employee.days_worked_before, len(days) + employee.days_worked_after - span + 1):
            # Two rest days in a week leave one in any six of its days.
            inside = 0 <= first < len(days) and first % 7 + span <= 7
            if not (inside and self._due(employee, first // 7) <= MAX_DAYS_IN_A_ROW):
                self.program.row([off for day in days[max(first, 0) : first + span] for off in day[_OFF]], least=1)

    def _no_morning_after_night(self, employee: Employee, days: list[list[list[int]]]) -> None:
        for eve, morrow in pairwise(days):
            if eve[_NIGHT] and morrow[_MORNING]:
                self.program.row(eve[_NIGHT] + morrow[_MORNING], most=1)
        if employee.night_before:
            self.program.row(days[0][_MORNING], most=0)
        if employee.morning_after:
            self.program.row(days[-1][_NIGHT], most=0)

    def _fill_posts(self, fine: int) -> None:
        fines = {}
        for seat, count in self._seats.items():
            date, station, role, shift = seat
            if (own_fine := self._problem.posts[station, role, shift].fine) <= fine:
                missing = self.program.variable(most=count)
                self._unmanned[missing], fines[missing] = seat, own_fine
                self._at_post[seat].append(missing)
                self._in_pool[date, role, shift].append(missing)
            if self._at_post[seat]:
                self.program.row(self._at_post[seat], most=count)
        for pool, count in self._pools.items():
            self.program.row(self._in_pool[pool], count, count)
        if fines:
            self.program.row(fines, most=fine)
