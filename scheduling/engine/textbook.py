"""Al-Yakoob and Sherali's method (2008), kept as the baseline of the fast one.

CGM solves the relaxed master: it adds each employee's schedule of least reduced cost until none is negative. CGH makes
it integer: fix every column at 1 and the largest fractional one, drop those employees and the seats that they fill,
solve the rest again by CGM, and repeat. Nothing fixed is ever released, so it can end in a fine that was avoidable.
"""

from collections.abc import Callable

import numpy as np

from scheduling.engine.ascent import feasible_prices, lower_bound
from scheduling.engine.column_master import ColumnMaster, Relaxation
from scheduling.engine.effort import Effort
from scheduling.engine.incumbent import Incumbent
from scheduling.engine.limits import Bools, Floats, Ints
from scheduling.engine.model import Model
from scheduling.engine.pricing import price_schedules

_TOLERANCE = 1e-6


def run_textbook(model: Model, effort: Effort, best: Incumbent) -> None:
    """Leaves a plan with the incumbent, however early it is stopped."""
    method = Textbook(model, effort)
    best.offer(method.first_plan)
    if method.generate_columns(best.raise_bound) is not None:
        method.fix_columns()
    best.offer(method.plan())
    if not best.fine_is_least and not effort.budget.spent():
        fines = model.fines_only()
        least = Incumbent(fines)
        Textbook(fines, effort).generate_columns(least.raise_bound)
        best.raise_fine_bound(least.bound * fines.tiers.fine_unit)


class Textbook:
    def __init__(self, model: Model, effort: Effort) -> None:
        self._model, self._effort = model, effort
        self._master = ColumnMaster(model, effort)
        self._fixed = _PartPlan(model)
        self._latest: Relaxation | None = None
        self._dropped: set[int] = set()
        self.first_plan = self.plan()
        # Everyone has a column that fills nothing, so the master stays feasible whatever is fixed.
        idle = self._cheapest(_closing(np.zeros(len(model.rows.fine)), _fills_a_seat(model)))[0]
        for person in range(model.people):
            self._master.add(person, idle[person])
            self._master.add(person, self.first_plan[person])

    def generate_columns(self, on_bound: Callable[[float], None] | None = None) -> float | None:
        """CGM, for the employees not yet fixed. Returns the relaxation's value, or None if it was cut short."""
        model = self._model
        while (relaxation := self._master.solve()) is not None:
            self._latest = relaxation
            if on_bound:
                # A row with no seats may have any price, and one that nobody would take bounds best.
                price = np.where(_fills_a_seat(model) & (model.rows.capacity == 0), -(2.0**50), relaxation.price)
                on_bound(lower_bound(model, feasible_prices(model.rows, price)))
            schedules, values = self._cheapest(_closing(relaxation.price, self._fixed.full))
            entering = np.flatnonzero(self._fixed.waiting & (values < relaxation.worth - _TOLERANCE)).tolist()
            if not sum(self._master.add(person, schedules[person]) for person in entering):
                return relaxation.objective
            if self._effort.budget.spent():
                break
        return None

    def fix_columns(self) -> bool:
        """CGH, once CGM has converged. Returns whether it reached its end."""
        master, fixed = self._master, self._fixed
        while self._latest is not None:
            for column in self._by_share(self._latest):
                if fixed.take(master.owners[column], master.schedules[column]):
                    master.fix(column)
                    self._dropped.add(column)
                    if self._latest.share[column] < 1 - _TOLERANCE:
                        break
            if not fixed.waiting.any():
                return True
            self._drop_columns_that_clash()
            if self._effort.budget.spent() or self.generate_columns() is None:
                break
        return False

    def plan(self) -> Ints:
        """The fixed columns. If cut short: then the largest that still fit, and for the rest, what seats are left."""
        part = self._fixed.copy()
        for column in self._by_share(self._latest) if self._latest else ():
            part.take(self._master.owners[column], self._master.schedules[column])
        part.fill()
        return part.plan

    def _by_share(self, relaxation: Relaxation) -> list[int]:
        used = np.flatnonzero(relaxation.share > _TOLERANCE)
        return list(used[np.argsort(-relaxation.share[used], kind="stable")])

    def _drop_columns_that_clash(self) -> None:
        master, fixed = self._master, self._fixed
        clashes = ~fixed.waiting[master.owners] | fixed.full[self._model.options.row[master.schedules]].any(axis=1)
        for column in set(np.flatnonzero(clashes).tolist()) - self._dropped:
            master.drop(column)
            self._dropped.add(column)

    def _cheapest(self, price: Floats) -> tuple[Ints, Floats]:
        model = self._model
        schedules = np.empty((model.people, model.days), np.int64)
        return schedules, price_schedules(model.limits, model.options, price, 0, model.people, schedules)


class _PartPlan:
    """Some employees' schedules, and the seats that they leave."""

    def __init__(self, model: Model) -> None:
        self._model, self._seated = model, _fills_a_seat(model)
        self._room = model.rows.capacity.copy()
        self.plan = np.zeros((model.people, model.days), np.int64)
        self.waiting = np.ones(model.people, np.bool_)
        self.full = np.zeros(len(self._room), np.bool_)
        self._close(np.flatnonzero(self._seated))

    def copy(self) -> "_PartPlan":
        other = _PartPlan(self._model)
        for person in np.flatnonzero(~self.waiting).tolist():
            other.take(person, self.plan[person])
        return other

    def take(self, person: int, schedule: Ints) -> bool:
        """False if that employee has a schedule already, or this one no longer fits."""
        rows = self._model.options.row[schedule].astype(np.int64)
        if not self.waiting[person] or self.full[rows].any():
            return False
        self.plan[person], self.waiting[person] = schedule, False
        pools = self._model.rows.pool[rows]
        rows = np.concatenate([rows[self._seated[rows]], pools[pools >= 0]])
        self._room[rows] -= 1
        self._close(rows)
        return True

    def fill(self) -> None:
        """Each waiting employee in turn takes their best schedule, where any seat earns its pool's highest fine."""
        model, rows = self._model, self._model.rows
        posts, price = np.flatnonzero(rows.pool >= 0), np.zeros(len(rows.fine))
        np.maximum.at(price, rows.pool[posts], rows.fine[posts].astype(np.float64))
        price[posts] = price[rows.pool[posts]]
        for person in np.flatnonzero(self.waiting).tolist():
            price[self.full] = -np.inf
            price_schedules(model.limits, model.options, price, person, person + 1, self.plan)
            self.take(person, self.plan[person])

    def _close(self, changed: Ints) -> None:
        rows, spent = self._model.rows, changed[self._room[changed] <= 0]
        self.full[spent] = True
        if rows.is_pool[spent].any():
            self.full |= (rows.pool >= 0) & self.full[rows.pool]


def _fills_a_seat(model: Model) -> Bools:
    return (model.rows.pool >= 0) | model.rows.is_pool


def _closing(price: Floats, closed: Bools) -> Floats:
    """No schedule takes a row that earns minus infinity."""
    return np.where(closed, -np.inf, price)
