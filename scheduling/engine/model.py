"""A problem as the optimiser sees it: rows that want people, and each employee's options for filling them.

A *row* is a post on one day, or the *pool* of all posts of one role and shift on one day. An *option* is one way to
spend one employee-day. Stations that an employee did not list cost the same, so they share one option, "anywhere
else", which goes to the pool. A standby target is a post in a pool of its own, with a fine below any real one.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scheduling.engine.limits import KINDS, OFF, Floats, Int32s, Ints, Limits, limits_of
from scheduling.engine.problem import Problem
from scheduling.engine.regret import day_penalties
from scheduling.engine.terms import SHIFTS, Employee, ProblemError

PostKey = tuple[str | None, str, int]  # station (None for a standby target), role, shift

# A point of one aim outweighs this many worst days of the next. Bounds hold whatever the ratio is.
_TIER_RATIO = 40
_MAX_OPTIONS = 150_000_000
_MAX_FINE_COST = 2**40


class Options(NamedTuple):
    """Options of slot `(employee * days + day) * KINDS + kind` are `start[slot]` up to `start[slot + 1]`.

    In the whole model, a slot's last option fills no row.
    """

    start: Ints
    row: Int32s
    cost: Floats  # whole numbers, until noise or fairness weights are put on them


class Rows(NamedTuple):
    """Day by day: posts, then pools, then one free row for options that fill nothing."""

    capacity: Ints  # of a pool: the sum over its posts
    fine: Ints  # in the objective's units
    pool: Int32s  # of a post: its pool's row; else -1
    is_pool: NDArray[np.bool_]


class Tiers(NamedTuple):
    """What one unit of each aim costs in the objective, where a point of dissatisfaction costs 1."""

    fine_unit: int  # the greatest common divisor of the fines
    fine: int
    standby: int
    change: int

    def above_dissatisfaction(self, fine: int, standby_shortfall: int, changes: int) -> int:
        return fine // self.fine_unit * self.fine + standby_shortfall * self.standby + changes * self.change


@dataclass(frozen=True)
class Model:
    problem: Problem
    limits: Limits
    posts: tuple[PostKey, ...]
    rows: Rows
    options: Options
    slot: Int32s  # of each option
    tiers: Tiers
    worst_day: int  # the most dissatisfaction that one day can bring
    point: int  # the largest cost of one place down a ranking: the scale on which prices move

    @property
    def people(self) -> int:
        return len(self.problem.employees)

    @property
    def days(self) -> int:
        return 7 * self.problem.weeks

    @property
    def rows_a_day(self) -> int:
        return len(self.rows.capacity) // self.days

    @cached_property
    def cell_in_week(self) -> Ints:
        """Of each option: `employee * 7 + day of its week`."""
        cells = np.arange(self.people)[:, None] * 7 + np.arange(self.days) % 7
        return cells.ravel()[self.slot // KINDS]

    @cached_property
    def person(self) -> Int32s:
        """Of each option."""
        return self.slot // (KINDS * self.days)

    @cached_property
    def week(self) -> NDArray[np.int8]:
        """Of each option."""
        return (self.options.row // (7 * self.rows_a_day)).astype(np.int8)

    @cached_property
    def dissatisfaction(self) -> Floats:
        """Of each option: its cost without the price of a change."""
        return self.options.cost % self.tiers.change if self.tiers.change else self.options.cost

    @cached_property
    def posts_by_pool(self) -> Ints:
        """The post rows, pool by pool, highest fine first."""
        posts = np.flatnonzero(self.rows.pool >= 0)
        return posts[np.lexsort((-self.rows.fine[posts], self.rows.pool[posts]))]

    @cached_property
    def coarse(self) -> NDArray[np.bool_]:
        """The options that name no station. They are enough to fill any post."""
        return self.rows.pool[self.options.row] < 0

    def week_rows(self, week: int) -> slice:
        return slice(7 * week * self.rows_a_day, 7 * (week + 1) * self.rows_a_day)

    def subset(self, among: Ints) -> Options:
        """Only these options, given in order."""
        start = np.concatenate([[0], np.bincount(self.slot[among], minlength=self.limits.allowed.size).cumsum()])
        return Options(start, self.options.row[among], self.options.cost[among])

    def fines_only(self) -> "Model":
        """The much smaller model, of the coarse options at no cost, whose objective is the fine alone."""
        among = np.flatnonzero(self.coarse)
        options = self.subset(among)._replace(cost=np.zeros(len(among)))
        real = np.arange(len(self.rows.fine)) % self.rows_a_day < len(self.problem.posts)
        rows = self.rows._replace(fine=self.rows.fine // self.tiers.fine * real)
        tiers = Tiers(self.tiers.fine_unit, 1, 0, 0)
        return replace(self, rows=rows, options=options, slot=self.slot[among], tiers=tiers, point=1)


def build_model(problem: Problem) -> Model:
    limits = limits_of(problem)
    posts: list[PostKey] = [*problem.posts, *dict.fromkeys((None, t.role, t.shift) for t in problem.standby_targets)]
    weights = problem.weights
    worst_place = max(problem.unlisted_station_penalty, problem.standby_penalty) * weights.station
    worst_day = max(1, worst_place + 3 * weights.shift, 7 * weights.off_day)
    tiers = _tiers(problem, worst_day)
    layout = _Layout(posts)
    options, slot = _options(problem, limits, layout, tiers)
    point = max(1, weights.station, weights.shift, weights.off_day)
    return Model(problem, limits, tuple(posts), _rows(problem, layout, tiers), options, slot, tiers, worst_day, point)


def _tiers(problem: Problem, worst_day: int) -> Tiers:
    fines = [post.fine for post in problem.posts.values()]
    unit = math.gcd(*fines) or 1
    step = worst_day * _TIER_RATIO
    change = 0
    if problem.baseline is not None:
        change, step = step, step * _TIER_RATIO
    standby = 0
    if problem.standby_targets:
        standby, step = step, step * _TIER_RATIO
    return Tiers(unit, max(1, min(step, _MAX_FINE_COST // max(1, max(fines, default=0) // unit))), standby, change)


class _Layout:
    """Where each post and pool stands among one day's rows."""

    def __init__(self, posts: list[PostKey]) -> None:
        self.post = {key: index for index, key in enumerate(posts)}
        pools = dict.fromkeys((station is None, role, shift) for station, role, shift in posts)
        self.pool = {key: len(posts) + index for index, key in enumerate(pools)}
        self.free = len(posts) + len(pools)
        self.size = self.free + 1


def _rows(problem: Problem, layout: _Layout, tiers: Tiers) -> Rows:
    days = len(problem.dates)
    day_of = {date: day for day, date in enumerate(problem.dates)}
    capacity, fine = np.zeros((2, days, layout.size), np.int64)
    for key, post in problem.posts.items():
        capacity[:, layout.post[key]] = post.count
        fine[:, layout.post[key]] = tiers.above_dissatisfaction(post.fine, 0, 0)
        for date in post.closed & day_of.keys():
            capacity[day_of[date], layout.post[key]] = 0
    for target in problem.standby_targets:
        index = layout.post[None, target.role, target.shift]
        capacity[day_of[target.date] if target.date else slice(None), index] += target.count
        fine[:, index] = tiers.standby
    for employee in problem.employees:
        for pin in set(employee.pins):
            if pin.station and pin.role and pin.shift:
                capacity[day_of[pin.date], layout.post[pin.station, pin.role, pin.shift]] -= 1
    pool = np.full((days, layout.size), -1, np.int32)
    is_pool = np.zeros((days, layout.size), np.bool_)
    for (station, role, shift), index in layout.post.items():
        own = layout.pool[station is None, role, shift]
        pool[:, index] = np.arange(days) * layout.size + own
        capacity[:, own] += capacity[:, index]
        is_pool[:, own] = True
    return Rows(capacity.ravel(), fine.ravel(), pool.ravel(), is_pool.ravel())


_Entry = tuple[int, int, int, bool]  # kind, row of the day, station penalty, is standby


def _menu(problem: Problem, employee: Employee, layout: _Layout) -> Iterator[_Entry]:
    yield OFF, layout.free, 0, False
    roles = dict.fromkeys(employee.roles)
    for shift in SHIFTS:
        for role in roles:
            for rank, station in enumerate(employee.stations, 1):
                if (index := layout.post.get((station, role, shift))) is not None:
                    yield shift, index, rank, False
            if (index := layout.pool.get((False, role, shift))) is not None:
                yield shift, index, problem.unlisted_station_penalty, False
            if (index := layout.pool.get((True, role, shift))) is not None:
                yield shift, index, problem.standby_penalty, True
        yield shift, layout.free, problem.standby_penalty, True


def _options(problem: Problem, limits: Limits, layout: _Layout, tiers: Tiers) -> tuple[Options, Int32s]:
    days = len(problem.dates)
    if 3 * days * sum(len(e.stations) * len(e.roles) for e in problem.employees) > _MAX_OPTIONS:
        raise ProblemError("employees: stations: the lists are too long for this many people and weeks; shorten them")
    penalties = day_penalties(problem, limits).astype(np.int64)
    baseline: dict[str, dict[int, PostKey]] = {employee.code: {} for employee in problem.employees}
    for duty in problem.baseline or ():
        baseline[duty.employee][(duty.date - problem.start).days] = (duty.station, duty.role or "", duty.shift)
    day = np.arange(days)[:, None]
    slots, rows, costs = [np.empty(0, np.int64)], [np.empty(0, np.int64)], [np.empty(0, np.int64)]
    for index, employee in enumerate(problem.employees):
        kind, row, place, usable, changed = _grid(problem, employee, layout, baseline[employee.code])
        usable &= limits.allowed[index][:, kind]
        slots.append(((index * days + day) * KINDS + kind)[usable])
        rows.append((day * layout.size + row)[usable])
        costs.append((penalties[index][:, kind] + place * problem.weights.station + changed * tiers.change)[usable])
    slot = np.concatenate(slots).astype(np.int32)
    start = np.concatenate([[0], np.bincount(slot, minlength=limits.allowed.size).cumsum()])
    return Options(start, np.concatenate(rows).astype(np.int32), np.concatenate(costs).astype(np.float64)), slot


def _grid(
    problem: Problem, employee: Employee, layout: _Layout, baseline: dict[int, PostKey]
) -> tuple[Ints, Ints, Ints, NDArray[np.bool_], NDArray[np.bool_]]:
    """One employee's entries (kind, row, station penalty), and by day which are usable and which are a change."""
    menu = list(_menu(problem, employee, layout))
    days = len(problem.dates)
    only_on: dict[_Entry, list[int]] = {}

    def rank(station: str) -> int:
        listed = station in employee.stations
        return employee.stations.index(station) + 1 if listed else problem.unlisted_station_penalty

    # A pinned post's seat is already taken off its capacity, so the option fills nothing.
    pins = {(pin.date - problem.start).days: pin for pin in employee.pins if pin.shift}
    for day, pin in pins.items():
        if pin.station and pin.shift:
            only_on.setdefault((pin.shift, layout.free, rank(pin.station), False), []).append(day)
    # Staying at an unlisted station is no change, while "anywhere else" is.
    for day, (station, role, shift) in baseline.items():
        unlisted = station is not None and station not in employee.stations and day not in pins
        if unlisted and role in employee.roles and (index := layout.post.get((station, role, shift))) is not None:
            only_on.setdefault((shift, index, problem.unlisted_station_penalty, False), []).append(day)
    entries = sorted([*only_on, *menu], key=lambda entry: entry[0]) if only_on else menu
    kind, row, place, standby = np.array(entries, np.int64).T
    usable = np.ones((days, len(entries)), np.bool_)
    for day, pin in pins.items():
        usable[day] = standby * (pin.station is None)
    for entry, own_days in only_on.items():
        usable[:, entries.index(entry)] = False
        usable[own_days, entries.index(entry)] = True
    changed = np.zeros_like(usable)
    if problem.baseline is not None:
        changed[:] = kind != OFF
        for day, key in baseline.items():
            same = standby == 1 if key[0] is None else row == layout.post.get(key, -1)
            changed[day] = ~(same & (kind == key[2]))
        for day, pin in pins.items():
            changed[day] = baseline.get(day) != (pin.station, pin.role or "", pin.shift)
    return kind, row, place, usable, changed
