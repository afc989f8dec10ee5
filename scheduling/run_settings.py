from dataclasses import asdict, dataclass, fields, replace
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from scheduling.engine import METHODS, Params, Problem
from scheduling.engine.result import Method

MAX_TIME_LIMIT = 3600
MAX_SEED = 2**31 - 1


@dataclass(frozen=True)
class RunSettings:
    """What a scheduler may choose for a run. Every field needs a default, so that older runs still load."""

    time_limit: float = 30
    gap_percent: float = 0.1
    seed: int = 0
    method: Method = "fast"
    fairness: float | None = None
    fewest_staff: bool = False

    def validate(self) -> None:
        faults = {}
        if not 1 <= self.time_limit <= MAX_TIME_LIMIT:
            faults["time_limit"] = _("Give from 1 to %(limit)s seconds.") % {"limit": MAX_TIME_LIMIT}
        for name in ("gap_percent", "fairness"):
            if not 0 <= (getattr(self, name) or 0) <= 100:
                faults[name] = _("Give a percentage from 0 to 100.")
        if not 0 <= self.seed <= MAX_SEED:
            faults["seed"] = _("Give a whole number from 0 to %(limit)s.") % {"limit": MAX_SEED}
        if self.method not in METHODS:
            faults["method"] = _("Choose one of these methods: %(methods)s.") % {"methods": ", ".join(METHODS)}
        if faults:
            raise ValidationError(faults)

    @property
    def params(self) -> Params:
        return Params(time_limit=self.time_limit, gap=self.gap_percent, seed=self.seed, method=self.method)

    def applied_to(self, problem: Problem) -> Problem:
        """The problem with the settings that are part of it, so that its file repeats the run."""
        return replace(problem, fairness=self.fairness, fewest_staff=self.fewest_staff)

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> "RunSettings":
        return cls(**{field.name: data[field.name] for field in fields(cls) if field.name in data})
