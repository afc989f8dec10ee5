"""The published master, relaxed, on GLOP: a column is one employee's whole schedule.

Each employee takes one column. Each seat of a post goes to a column that names it, to someone from its pool, or stays
unmanned at its fine. So the duals are the prices that `ascent.lower_bound` asks for.
"""

from concurrent.futures import wait
from typing import NamedTuple

import numpy as np
from ortools.linear_solver import linear_solver_pb2, pywraplp

from scheduling.engine.effort import Effort
from scheduling.engine.limits import Floats, Ints
from scheduling.engine.model import Model


class Relaxation(NamedTuple):
    objective: float  # no bound, until no column is left to add
    share: Floats  # of each column
    price: Floats  # of each row
    worth: Floats  # of each employee: a column enters if its reduced cost is below this


class ColumnMaster:
    def __init__(self, model: Model, effort: Effort) -> None:
        self._model, self._effort = model, effort
        self._solver = pywraplp.Solver.CreateSolver("GLOP")
        self._solver.Objective().SetMinimization()
        self._rows: list[pywraplp.Constraint] = []
        self._variables: list[pywraplp.Variable] = []
        self._known: set[bytes] = set()
        self._just_fixed = False
        self.owners: list[int] = []
        self.schedules: list[Ints] = []

    def add(self, person: int, schedule: Ints) -> bool:
        """False if the master has that column already."""
        if schedule.tobytes() in self._known:
            return False
        self._known.add(schedule.tobytes())
        self.owners.append(person)
        self.schedules.append(schedule.copy())
        return True

    def fix(self, column: int) -> None:
        self._variables[column].SetLb(1)
        self._just_fixed = True

    def drop(self, column: int) -> None:
        self._variables[column].SetUb(0)

    def solve(self) -> Relaxation | None:
        """None if the budget ends first, or the fines are too far apart for GLOP's arithmetic."""
        budget, solver = self._effort.budget, self._solver
        if not self._write_rows() or not self._write_columns():
            return None
        # Without presolve GLOP starts from its last basis, which new columns leave primal feasible and fixing dual.
        solver.SetSolverSpecificParametersAsString(
            f"use_preprocessing: false use_scaling: false use_dual_simplex: {str(self._just_fixed).lower()} "
            "change_status_to_imprecise: false"
        )
        self._just_fixed = False
        solver.SetTimeLimit(1 + int(1000 * min(budget.left, 1e6)))
        running = self._effort.helper.submit(solver.Solve)
        while not wait([running], 0.05).done:
            if budget.spent():
                solver.InterruptSolve()
        if running.result() != pywraplp.Solver.OPTIMAL:
            return None
        response = linear_solver_pb2.MPSolutionResponse()
        solver.FillSolutionResponseProto(response)
        share = np.array(response.variable_value)[solver.NumVariables() - len(self._variables) :]
        price, worth = np.split(np.array(response.dual_value), [len(self._model.rows.fine)])
        price[self._model.rows_a_day - 1 :: self._model.rows_a_day] = 0
        return Relaxation(response.objective_value, share, price, worth)

    def _write_rows(self) -> bool:
        """The model's rows, then one for each employee. The free rows stay empty."""
        if self._rows:
            return True
        rows, solver = self._model.rows, self._solver
        for number, seats in enumerate((rows.capacity * (rows.pool >= 0)).tolist() + [1] * self._model.people):
            if number % 1000 == 0 and self._effort.budget.spent():
                return False
            self._rows.append(solver.Constraint(seats, seats))
        for number, post in enumerate(np.flatnonzero(rows.pool >= 0).tolist()):
            if number % 1000 == 0 and self._effort.budget.spent():
                return False
            self._variable(float(rows.fine[post]), [post])
            self._rows[rows.pool[post]].SetCoefficient(self._variable(0, [post]), -1)
        return True

    def _write_columns(self) -> bool:
        options, width = self._model.options, self._model.rows_a_day
        for column in range(len(self._variables), len(self.owners)):
            if column % 100 == 0 and self._effort.budget.spent():
                return False
            schedule = self.schedules[column]
            filled = [row for row in options.row[schedule].tolist() if row % width < width - 1]
            own_row = len(self._model.rows.fine) + self.owners[column]
            self._variables.append(self._variable(float(options.cost[schedule].sum()), [*filled, own_row]))
        return True

    def _variable(self, cost: float, rows: list[int]) -> pywraplp.Variable:
        variable = self._solver.NumVar(0, np.inf, "")
        self._solver.Objective().SetCoefficient(variable, cost)
        for row in rows:
            self._rows[row].SetCoefficient(variable, 1)
        return variable
