"""An integer programme, written row by row and handed to MathOpt in one piece."""

import math
from collections.abc import Iterable, Mapping

from ortools.math_opt import model_pb2
from ortools.math_opt.python import mathopt


class Program:
    """Variables are numbered from 0, in the order of their making."""

    def __init__(self) -> None:
        self._proto = model_pb2.ModelProto()

    def variable(self, cost: float = 0, most: float = 1, *, whole: bool = True) -> int:
        variables, objective = self._proto.variables, self._proto.objective.linear_coefficients
        number = len(variables.ids)
        variables.ids.append(number)
        variables.lower_bounds.append(0)
        variables.upper_bounds.append(most)
        variables.integers.append(whole)
        objective.ids.append(number)
        objective.values.append(cost)
        return number

    def row(self, terms: Mapping[int, float] | Iterable[int], least: float = -math.inf, most: float = math.inf) -> None:
        """`terms` are variables to add up, or variables with their coefficients."""
        times = terms if isinstance(terms, Mapping) else dict.fromkeys(terms, 1)
        rows, matrix = self._proto.linear_constraints, self._proto.linear_constraint_matrix
        matrix.row_ids.extend([len(rows.ids)] * len(times))
        matrix.column_ids.extend(sorted(times))
        matrix.coefficients.extend(times[variable] for variable in sorted(times))
        rows.ids.append(len(rows.ids))
        rows.lower_bounds.append(least)
        rows.upper_bounds.append(most)

    def model(self) -> mathopt.Model:
        return mathopt.Model.from_model_proto(self._proto)


def chosen(result: mathopt.SolveResult) -> dict[int, int]:
    """The variables that do not round to 0, with their values."""
    return {variable.id: round(value) for variable, value in result.variable_values().items() if value > 0.5}
