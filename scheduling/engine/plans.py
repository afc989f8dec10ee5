"""Reading a plan: an array [employee, day] of options that breaks no rule and overfills no row."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from scheduling.engine.limits import KINDS, OFF, Ints
from scheduling.engine.model import Model
from scheduling.engine.terms import Duty


class Value(NamedTuple):
    """The aims in order, so that the lesser value is the better plan."""

    fine: int
    standby_shortfall: int
    changes: int
    dissatisfaction: int

    def objective(self, model: Model) -> int:
        return model.tiers.above_dissatisfaction(*self[:3]) + self.dissatisfaction


def value_of(model: Model, plan: Ints) -> Value:
    cost, tiers = model.options.cost[plan], model.tiers
    changes = int((cost >= tiers.change).sum()) if tiers.change else 0
    missing = unmanned_seats(model, plan).reshape(model.days, -1)
    stations = len(model.problem.posts)
    fine = (missing * (model.rows.fine // tiers.fine).reshape(missing.shape))[:, :stations].sum()
    shortfall = missing[:, stations : len(model.posts)].sum()
    return Value(int(fine) * tiers.fine_unit, int(shortfall), changes, int(cost.sum()) - changes * tiers.change)


def penalties_of(model: Model, plan: Ints) -> Ints:
    """Each employee's dissatisfaction."""
    return np.asarray(model.dissatisfaction[plan].sum(axis=1), np.int64)


def unmanned_seats(model: Model, plan: Ints) -> Ints:
    """By row; meaningful for posts only."""
    return _seats_left(model, plan) - _pool_seats(model, plan)


def _seats_left(model: Model, plan: Ints) -> Ints:
    return model.rows.capacity - np.bincount(model.options.row[plan].ravel(), minlength=len(model.rows.fine))


def _pool_seats(model: Model, plan: Ints) -> Ints:
    """Of each post: the seats that go to people from its pool, who fill the highest fines first."""
    left, posts = _seats_left(model, plan), model.posts_by_pool
    pool = model.rows.pool[posts]
    ahead = left[posts].cumsum() - left[posts]
    ahead -= ahead[np.searchsorted(pool, pool)]
    seats = np.zeros_like(left)
    seats[posts] = np.clip((model.rows.capacity - left)[pool] - ahead, 0, left[posts])
    return seats


def duties_of(model: Model, plan: Ints) -> tuple[Duty, ...]:
    """People from a pool go back to the station that they last worked at where they can, which costs nothing."""
    problem, width = model.problem, model.rows_a_day
    seats = _pool_seats(model, plan)
    vacant: defaultdict[int, list[int]] = defaultdict(list)
    for row in np.repeat(np.arange(len(seats)), seats).tolist():
        vacant[model.rows.pool[row]].append(row % width)
    is_pool = model.rows.is_pool.tolist()
    duties = []
    for employee, rows, kinds in zip(
        problem.employees, model.options.row[plan].tolist(), (model.slot[plan] % KINDS).tolist(), strict=True
    ):
        pins, last = {pin.date: pin for pin in employee.pins}, -1
        for date, row, kind in zip(problem.dates, rows, kinds, strict=True):
            if kind == OFF:
                continue
            post = row % width
            if is_pool[row]:
                post = last = last if last in vacant[row] else vacant[row][0]
                vacant[row].remove(post)
            if date in pins:
                duties.append(Duty(employee.code, date, kind, pins[date].station, pins[date].role))
            elif post < len(problem.posts):
                duties.append(Duty(employee.code, date, kind, *model.posts[post][:2]))
            else:
                duties.append(Duty(employee.code, date, kind))
    return tuple(duties)
