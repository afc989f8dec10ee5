"""The nouns of rostering. `Problem` checks them against each other."""

import datetime
from dataclasses import dataclass
from enum import StrEnum

MORNING, EVENING, NIGHT = SHIFTS = (1, 2, 3)
WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
MAX_DAYS_IN_A_ROW = 5


@dataclass(frozen=True, slots=True)
class Post:
    """A role that a station needs on these shifts, on every date but the `closed` ones."""

    role: str
    shifts: tuple[int, ...]
    fine: int
    count: int = 1
    closed: frozenset[datetime.date] = frozenset()


@dataclass(frozen=True, slots=True)
class Station:
    code: str
    posts: tuple[Post, ...]


@dataclass(frozen=True, slots=True)
class Pin:
    """With no shift it fixes an off-day; with a shift and no station, a standby duty."""

    date: datetime.date
    shift: int | None = None
    station: str | None = None
    role: str | None = None


@dataclass(frozen=True, slots=True)
class Employee:
    """Preferences run from best to worst. `days_worked_after` and `morning_after` are the next period's start."""

    code: str
    stations: tuple[str, ...] = ()
    shifts: tuple[int, ...] = SHIFTS
    off_days: tuple[str, ...] = ("fri", "sat", "thu", "sun", "mon", "tue", "wed")
    roles: tuple[str, ...] = ("cashier",)
    on_days: int | tuple[int, ...] = 5
    barred_shifts: tuple[int, ...] = ()
    leave: frozenset[datetime.date] = frozenset()
    days_worked_before: int = 0
    night_before: bool = False
    pins: tuple[Pin, ...] = ()
    days_worked_after: int = 0
    morning_after: bool = False
    group: str | None = None
    carried_regret: int = 0

    def on_days_in(self, week: int) -> int:
        """Contracted days in that week (0 is the first), before leave is taken off."""
        return self.on_days if isinstance(self.on_days, int) else self.on_days[week]


@dataclass(frozen=True, slots=True)
class Duty:
    """On standby, `station` and `role` are None."""

    employee: str
    date: datetime.date
    shift: int
    station: str | None = None
    role: str | None = None


@dataclass(frozen=True, slots=True)
class Unmanned:
    """One missing person."""

    date: datetime.date
    shift: int
    station: str
    role: str
    fine: int


@dataclass(frozen=True, slots=True)
class Weights:
    """Multipliers of the three parts of dissatisfaction. `station` also scales the standby penalty."""

    station: int = 1
    shift: int = 1
    off_day: int = 1


@dataclass(frozen=True, slots=True)
class StandbyTarget:
    """People of a role wanted on standby on a shift: on one date, or on every date. Targets add up."""

    role: str
    shift: int
    count: int
    date: datetime.date | None = None


@dataclass(frozen=True, slots=True)
class RegretCeiling:
    group: str
    regret: int


class Rule(StrEnum):
    ONE_DUTY_A_DAY = "one_duty_a_day"
    WEEKLY_ON_DAYS = "weekly_on_days"
    MAX_DAYS_IN_A_ROW = "max_days_in_a_row"
    NO_MORNING_AFTER_NIGHT = "no_morning_after_night"
    NO_DUTY_ON_LEAVE = "no_duty_on_leave"
    NO_BARRED_SHIFT = "no_barred_shift"
    HAS_THE_ROLE = "has_the_role"
    POST_NOT_OVERSTAFFED = "post_not_overstaffed"
    PINS_KEPT = "pins_kept"
    DUTY_EXISTS = "duty_exists"


_WORDING = {
    Rule.ONE_DUTY_A_DAY: "more than one duty in a day",
    Rule.WEEKLY_ON_DAYS: "{found} on-days in the week where {allowed} are due",
    Rule.MAX_DAYS_IN_A_ROW: f"more than {MAX_DAYS_IN_A_ROW} working days in a row",
    Rule.NO_MORNING_AFTER_NIGHT: "a morning shift on the day after a night shift",
    Rule.NO_DUTY_ON_LEAVE: "a duty on a leave day",
    Rule.NO_BARRED_SHIFT: "shift {shift} is barred",
    Rule.HAS_THE_ROLE: "not qualified as {role}",
    Rule.POST_NOT_OVERSTAFFED: "{found} people at {station} as {role} on shift {shift}, which holds {allowed}",
    Rule.PINS_KEPT: "a pin is not kept",
    Rule.DUTY_EXISTS: "no such employee, date or post (station {station}, role {role}, shift {shift})",
}


@dataclass(frozen=True, slots=True)
class Violation:
    """A broken rule. `dates` are in order, and may reach into the period before or after.

    `employee` is None for an overstaffed post. `found` and `allowed` are set by the rules that count.
    """

    rule: Rule
    employee: str | None
    dates: tuple[datetime.date, ...]
    shift: int | None = None
    station: str | None = None
    role: str | None = None
    found: int | None = None
    allowed: int | None = None

    def __str__(self) -> str:
        who = f"employee {self.employee}, " if self.employee else ""
        when = str(self.dates[0]) if len(self.dates) == 1 else f"{self.dates[0]} to {self.dates[-1]}"
        what = _WORDING[self.rule].format(
            shift=self.shift, station=self.station, role=self.role, found=self.found, allowed=self.allowed
        )
        return f"{who}{when}: {what} (rule {self.rule})"


class ProblemError(ValueError):
    """A malformed or contradictory problem. `violation` is set when the data itself forces a rule to break."""

    def __init__(self, message: str, violation: Violation | None = None) -> None:
        super().__init__(message)
        self.violation = violation
