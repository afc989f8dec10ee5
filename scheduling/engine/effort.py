"""What a search draws on: time, chance and a second core."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace

import numpy as np

from scheduling.engine.budget import Budget


@dataclass(frozen=True)
class Effort:
    budget: Budget
    rng: np.random.Generator
    helper: Executor

    def share(self, fraction: float) -> "Effort":
        return replace(self, budget=self.budget.share(fraction))

    def for_weeks(self, work: Callable[[int, np.random.Generator], None], weeks: Sequence[int], *, must: bool) -> None:
        """Two at a time, until the budget is spent unless it `must` be done.

        Each week has its own generator, so the outcome does not depend on which thread is faster.
        """
        jobs = list(zip(weeks, self.rng.spawn(len(weeks)), strict=True))
        while jobs and (not self.budget.spent() or must):
            own = jobs.pop()
            other = self.helper.submit(work, *jobs.pop()) if jobs else None
            work(*own)
            if other:
                other.result()
