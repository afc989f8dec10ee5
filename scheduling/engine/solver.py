"""The engine's one door."""

from collections.abc import Callable

from scheduling.engine.problem import Problem
from scheduling.engine.result import Params, Progress, Result, StopRule


def solve(
    problem: Problem,
    *,
    params: Params | None = None,
    stop: StopRule | None = None,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    raise NotImplementedError


def warm_up() -> None:
    raise NotImplementedError
