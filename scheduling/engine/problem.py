"""What the engine is asked."""

import datetime
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from scheduling.engine.contradictions import refuse_contradictions
from scheduling.engine.terms import Duty, Employee, Post, RegretCeiling, StandbyTarget, Station, Weights
from scheduling.engine.validation import refuse_malformed

_EQUAL_WEIGHTS = Weights()


@dataclass(frozen=True)
class Problem:
    """Valid by construction: it raises `ProblemError` unless every employee has a legal schedule.

    The aims, in order: least fine; least shortfall of `standby_targets`; fewest employee-days that differ from
    `baseline`; least dissatisfaction. `fairness` is the percentage of extra dissatisfaction that may be spent to
    lower the worst regret.
    """

    start: datetime.date
    weeks: int
    stations: tuple[Station, ...]
    employees: tuple[Employee, ...]
    unlisted_station_penalty: int = 10
    standby_penalty: int = 1
    weights: Weights = _EQUAL_WEIGHTS
    standby_targets: tuple[StandbyTarget, ...] = ()
    baseline: tuple[Duty, ...] | None = None
    fairness: float | None = None
    regret_ceilings: tuple[RegretCeiling, ...] = ()
    fewest_staff: bool = False

    def __post_init__(self) -> None:
        refuse_malformed(self)
        refuse_contradictions(self)

    @cached_property
    def dates(self) -> tuple[datetime.date, ...]:
        return tuple(self.start + datetime.timedelta(days) for days in range(7 * self.weeks))

    @cached_property
    def posts(self) -> Mapping[tuple[str, str, int], Post]:
        """By station code, role and shift."""
        return {
            (station.code, post.role, shift): post
            for station in self.stations
            for post in station.posts
            for shift in post.shifts
        }

    @cached_property
    def employees_by_code(self) -> Mapping[str, Employee]:
        return {employee.code: employee for employee in self.employees}

    def without_employees(self, codes: Collection[str]) -> "Problem":
        """The problem that a roster answers once `Result.left_off` have been left off it."""
        gone = set(codes)
        return replace(
            self,
            employees=tuple(employee for employee in self.employees if employee.code not in gone),
            baseline=self.baseline and tuple(duty for duty in self.baseline if duty.employee not in gone),
            fewest_staff=False,
        )
