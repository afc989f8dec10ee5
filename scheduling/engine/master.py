"""The integer master on OR-Tools: the options that columns used are its variables, and the rules are its rows."""

import datetime
import math
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from ortools.math_opt import model_pb2
from ortools.math_opt.python import mathopt

from scheduling.engine.budget import Budget
from scheduling.engine.limits import KINDS, OFF, Floats, Ints
from scheduling.engine.model import Model
from scheduling.engine.plans import unmanned_seats
from scheduling.engine.terms import MAX_DAYS_IN_A_ROW, MORNING, NIGHT

_LONGEST_SOLVE = 120


class MasterAnswer(NamedTuple):
    plan: Ints | None  # with no line for anyone left off
    bound: float  # on the objective of plans within the options and limits given; infinite if there is none
    proven: bool = False


class Master:
    """Variables: the options `among`, each post's unmanned seats, and whether each of `dispensable` is left off."""

    def __init__(self, model: Model, among: Ints, dispensable: Ints | None = None) -> None:
        self._model, self._among = model, among
        self._posts = np.flatnonzero(model.rows.pool >= 0)
        self._cell, self._kind = np.divmod(model.slot[among].astype(np.int64), KINDS)
        self._takes, self._unmanned = np.arange(len(among)), len(among) + np.arange(len(self._posts))
        self._dispensable = np.empty(0, np.int64) if dispensable is None else dispensable
        self._left_off = len(among) + len(self._posts) + np.arange(len(self._dispensable))
        # One person fewer outweighs any dissatisfaction.
        saving = np.full(len(self._left_off), -model.worst_day * model.days * model.people)
        self._cost = np.concatenate([model.options.cost[among], model.rows.fine[self._posts], saving])
        self._terms: list[tuple[Ints, Ints, Floats]] = []
        self._least: list[float] = []
        self._most: list[float] = []
        self._one_duty_a_day()
        self._weekly_on_days()
        self._max_days_in_a_row()
        self._no_morning_after_night()
        self._post_not_overstaffed()

    def limit_fine(self, fine: int) -> None:
        model, tiers = self._model, self._model.tiers
        real = self._posts % model.rows_a_day < len(model.problem.posts)
        units = model.rows.fine[self._posts[real]] // tiers.fine
        self._rows(np.zeros_like(units), self._unmanned[real], 0, [fine // tiers.fine_unit], units)

    def limit_earlier_aims(self, most: int) -> None:
        """Caps the part of the objective that is not dissatisfaction."""
        cost = self._cost.copy()
        cost[self._takes] -= self._model.dissatisfaction[self._among]
        priced = np.flatnonzero(cost > 0)
        self._rows(np.zeros_like(priced), priced, -np.inf, [most], cost[priced])

    def limit_dissatisfaction(self, each: Floats, total: float) -> None:
        cost = self._model.dissatisfaction[self._among]
        self._rows(self._cell // self._model.days, self._takes, -np.inf, each, cost)
        self._rows(np.zeros_like(self._takes), self._takes, -np.inf, [total], cost)

    def _one_duty_a_day(self) -> None:
        self._personal_rows(self._cell, self._takes, np.ones((self._model.people, self._model.days)), 1)

    def _weekly_on_days(self) -> None:
        off, rest_days = self._kind == OFF, self._model.limits.rest_days
        self._personal_rows(self._cell[off] // 7, self._takes[off], rest_days, rest_days)

    def _max_days_in_a_row(self) -> None:
        """A rest in every window of six days. Windows that reach past the period count only if worked out there."""
        limits, span = self._model.limits, MAX_DAYS_IN_A_ROW + 1
        person, day = np.divmod(self._cell[self._kind == OFF], self._model.days)
        last = np.arange(self._model.days + MAX_DAYS_IN_A_ROW)
        binds = (last >= MAX_DAYS_IN_A_ROW - limits.run_before[:, None]) & (
            last < self._model.days + limits.run_after[:, None]
        )
        windows = (person * len(last) + day)[:, None] + np.arange(span)
        resting = np.repeat(self._takes[self._kind == OFF], span)
        self._personal_rows(windows.ravel(), resting, binds, np.inf)

    def _no_morning_after_night(self) -> None:
        morning = (self._kind == MORNING) & (self._cell % self._model.days > 0)
        either = morning | (self._kind == NIGHT)
        cells = self._model.people * self._model.days
        self._rows((self._cell - morning)[either], self._takes[either], 0, np.ones(cells))

    def _post_not_overstaffed(self) -> None:
        """Each post holds at most its count, and each pool's seats are all filled or unmanned."""
        rows = self._model.rows
        row = np.concatenate([self._model.options.row[self._among], self._posts])
        at_post, at_pool = np.flatnonzero(rows.pool[row] >= 0), np.flatnonzero(rows.is_pool[row])
        self._rows(
            np.concatenate([row[at_post], rows.pool[row[at_post]], row[at_pool]]),
            np.concatenate([at_post, at_post, at_pool]),
            rows.capacity * rows.is_pool,
            rows.capacity,
        )

    def _personal_rows(self, row: Ints, variable: Ints, least: NDArray[Any], most: ArrayLike) -> None:
        """Rows [employee, any], which being left off fulfils."""
        waived = np.arange(least.size).reshape(least.shape)[self._dispensable]
        self._rows(
            np.concatenate([row, waived.ravel()]),
            np.concatenate([variable, np.repeat(self._left_off, least.shape[1])]),
            least.ravel(),
            np.broadcast_to(most, least.shape).ravel(),
            np.concatenate([np.ones(len(row)), least[self._dispensable].ravel()]),
        )

    def _rows(self, row: Ints, variable: Ints, least: ArrayLike, most: ArrayLike, times: ArrayLike = 1) -> None:
        self._terms.append((row + len(self._most), variable, np.broadcast_to(times, len(row)).astype(np.float64)))
        self._least += np.broadcast_to(least, np.shape(most)).astype(np.float64).tolist()
        self._most += np.asarray(most, np.float64).tolist()

    def _proto(self) -> model_pb2.ModelProto:
        proto, size = model_pb2.ModelProto(), len(self._cost)
        proto.variables.ids.extend(range(size))
        proto.variables.lower_bounds.extend([0.0] * size)
        most = np.ones(size)
        most[self._unmanned] = self._model.rows.capacity[self._posts]
        proto.variables.upper_bounds.extend(most.tolist())
        proto.variables.integers.extend([True] * size)
        proto.objective.linear_coefficients.ids.extend(range(size))
        proto.objective.linear_coefficients.values.extend(self._cost.tolist())
        proto.linear_constraints.ids.extend(range(len(self._most)))
        proto.linear_constraints.lower_bounds.extend(self._least)
        proto.linear_constraints.upper_bounds.extend(self._most)
        row, variable, times = (np.concatenate(part) for part in zip(*self._terms, strict=True))
        order = np.lexsort((variable, row))
        proto.linear_constraint_matrix.row_ids.extend(row[order].tolist())
        proto.linear_constraint_matrix.column_ids.extend(variable[order].tolist())
        proto.linear_constraint_matrix.coefficients.extend(times[order].tolist())
        return proto

    def solve(self, budget: Budget, nodes: int, hint: Ints | None = None) -> MasterAnswer:
        """Limited by `nodes`, not by seconds, so that a run that ends on its gap is repeatable."""
        program = mathopt.Model.from_model_proto(self._proto())
        variables = [program.get_variable(index) for index in range(len(self._cost))]
        hints = []
        if hint is not None:
            values = np.concatenate([np.isin(self._among, hint), unmanned_seats(self._model, hint)[self._posts]])
            hints.append(mathopt.SolutionHint(dict(zip(variables, values.astype(float).tolist(), strict=True))))
        result = solve_within(budget, program, nodes, hints)
        if result is None:
            return MasterAnswer(None, -math.inf)
        if result.termination.reason == mathopt.TerminationReason.INFEASIBLE:
            return MasterAnswer(None, math.inf)
        plan = None
        if result.has_primal_feasible_solution():
            taken = np.array(result.variable_values(variables[: len(self._among)])) > 0.5
            plan = self._among[taken].reshape(-1, self._model.days)
        bound = result.termination.objective_bounds.dual_bound
        proven = result.termination.reason == mathopt.TerminationReason.OPTIMAL
        return MasterAnswer(plan, bound - min(0.005, 1e-6 + 1e-9 * abs(bound)), proven)


def solve_within(
    budget: Budget, program: mathopt.Model, nodes: int, hints: list[mathopt.SolutionHint]
) -> mathopt.SolveResult | None:
    """HiGHS cannot be interrupted. So it runs on a thread, which a cancel leaves to reach its own limits."""
    params = mathopt.SolveParameters(
        time_limit=datetime.timedelta(seconds=max(0.01, min(budget.left - 0.1, _LONGEST_SOLVE))),
        node_limit=nodes,
        relative_gap_tolerance=0,
        absolute_gap_tolerance=0.99,
    )
    thread = ThreadPoolExecutor(1, "master")
    running = thread.submit(
        mathopt.solve,
        program,
        mathopt.SolverType.HIGHS,
        params=params,
        model_params=mathopt.ModelSolveParameters(solution_hints=hints),
    )
    thread.shutdown(wait=False)
    while not wait([running], 0.05).done:
        if budget.spent():
            return None
    result = running.result()
    if result.termination.limit == mathopt.Limit.TIME:
        budget.note_cut()
    return result
