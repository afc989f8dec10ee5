"""The best plan so far, and what is proven about it."""

import math
from collections.abc import Callable

from scheduling.engine.limits import Ints
from scheduling.engine.model import Model
from scheduling.engine.plans import Value, value_of


class Incumbent:
    """`bound` is on the objective of every plan that pays no more fine than this one."""

    def __init__(self, model: Model, on_change: Callable[["Incumbent"], None] | None = None) -> None:
        self._model, self._on_change = model, on_change
        self.plan: Ints | None = None
        self.value: Value | None = None
        self.bound = 0
        self.fine_bound = 0

    @property
    def fine(self) -> float:
        return self.value.fine if self.value else math.inf

    @property
    def fine_is_least(self) -> bool:
        return self.fine <= self.fine_bound

    def dissatisfaction_bound(self, value: Value) -> int:
        """For plans that do as well as `value` on the earlier aims."""
        return max(0, self.bound - self._model.tiers.above_dissatisfaction(*value[:3]))

    def closed(self, gap: float) -> bool:
        """Whether the objective is within `gap` percent of the dissatisfaction's bound."""
        if self.value is None:
            return False
        return self.value.objective(self._model) - self.bound <= gap / 100 * self.dissatisfaction_bound(self.value)

    def offer(self, plan: Ints) -> None:
        value = value_of(self._model, plan)
        if self.value is None or value <= self.value:
            self.adopt(plan, value)

    def adopt(self, plan: Ints, value: Value) -> None:
        changed = value != self.value
        self.plan, self.value = plan, value
        if changed and self._on_change:
            self._on_change(self)

    def raise_bound(self, bound: float) -> None:
        if bound > self.bound:
            self.bound = math.ceil(bound)
            if self._on_change:
                self._on_change(self)

    def raise_fine_bound(self, fine: int) -> None:
        self.fine_bound = max(self.fine_bound, fine)
