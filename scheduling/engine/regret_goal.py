"""What levelling aims for, and the proof of how low the worst regret can go."""

import bisect
import math
from typing import NamedTuple

import numpy as np

from scheduling.engine.ascent import Ascent, lower_bound
from scheduling.engine.effort import Effort
from scheduling.engine.limits import Bools, Floats, Ints
from scheduling.engine.model import Model


class Goal(NamedTuple):
    """Least *level*, the largest of the `subjects`' dissatisfaction less their `offset`; then least total."""

    subjects: Bools
    offset: Floats
    floor: int  # a level that there is no need to go below
    caps: Floats  # on each employee's dissatisfaction, whatever the level
    most_total: float
    earlier_aims: int  # the part of the objective above dissatisfaction, which may not grow

    def level_of(self, penalties: Ints | Floats) -> int:
        return int((penalties - self.offset)[self.subjects].max(initial=self.floor))

    def caps_at(self, level: float) -> Floats:
        return np.where(self.subjects, np.minimum(self.caps, self.offset + level), self.caps)


def level_bound(
    model: Model, goal: Goal, reached: int, price: Floats, push: Floats, epochs: int, effort: Effort
) -> int:
    """No plan within the goal's limits has a lower level.

    Each employee's dissatisfaction is weighted by `base + push`, where `base` is 1 if the total is limited, else 0.
    A plan at some level then costs at most `earlier_aims + base * most_total + push @ caps`, so a level is ruled out
    when the priced bound exceeds that. `push` rises for those whose columns are over their cap.
    """
    base, total = (1, goal.most_total) if math.isfinite(goal.most_total) else (0, 0)
    capped = np.isfinite(goal.caps_at(0))
    push = push * capped if base else (push * capped + goal.subjects / 10) / max(1, push.max())
    ascent, everything = Ascent(model, price, effort), np.arange(len(model.slot))
    bound, drift = goal.floor, np.zeros(model.people)

    def is_possible(level: int) -> bool:
        return bool(priced <= goal.earlier_aims + total + push[capped] @ goal.caps_at(level)[capped] + 1e-6)

    for step in np.geomspace(0.6, 0.01, epochs) * model.point:
        if bound >= reached or effort.budget.spent():
            break
        cost = model.options.cost + (base - 1 + push)[model.person] * model.dissatisfaction
        epoch = ascent.run_epoch(everything, step, 8, cost)
        priced = lower_bound(model, epoch.price, model.options._replace(cost=cost))
        bound += bisect.bisect_left(range(bound, reached), True, key=is_possible)
        penalties = np.bincount(model.person, epoch.usage * model.dissatisfaction, model.people)
        excess = np.where(capped, penalties - goal.caps_at(max(bound, 0.85 * reached)), 0)
        drift = (drift + np.tanh(excess / (2 * model.days * model.point))) / 2
        push = np.maximum(0, push + drift * step / model.point * (0.5 + push))
    return bound
