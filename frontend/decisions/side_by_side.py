"""The rows of the table that compares two runs."""

from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from scheduling.decisions.comparison import compare_runs
from scheduling.decisions.what_if import changes_of
from scheduling.models import Run

_FEWER, _NEITHER, _MORE = -1, 0, 1
# The figure, its label, its decimals, which way is better, and whether it is counted in points.
_LINES = (
    ("staff", _("Staff"), 0, _NEITHER, False),
    ("stations", _("Open stations"), 0, _NEITHER, False),
    ("shifts_needed", _("Shifts needed"), 0, _NEITHER, False),
    ("unmanned", _("Unmanned shifts"), 0, _FEWER, False),
    ("fine", _("Fines"), 0, _FEWER, False),
    ("standby", _("Standby duties"), 0, _NEITHER, False),
    ("dissatisfaction", _("Total penalty"), 0, _NEITHER, True),
    ("dissatisfaction_per_employee", _("Penalty for each employee"), 1, _FEWER, True),
    ("worst_regret", _("Worst regret"), 0, _FEWER, True),
    ("mean_regret", _("Mean regret"), 1, _FEWER, True),
    ("mean_absolute_deviation", _("Mean absolute deviation"), 1, _FEWER, True),
    ("first_station", _("First-choice station, in percent"), 1, _MORE, False),
    ("first_shift", _("First-choice shift, in percent"), 1, _MORE, False),
    ("first_off_day", _("First-choice off-day, in percent"), 1, _MORE, False),
)


@dataclass(frozen=True, slots=True)
class Line:
    """`better` is None where the second run is neither better nor worse."""

    key: str
    label: StrOrPromise
    first: float
    second: float
    decimals: int
    change: str
    better: bool | None


def side_by_side(first: Run, second: Run) -> dict[str, object]:
    """The context of decisions/side_by_side.html."""
    comparison, lines = compare_runs(first, second), []
    for key, label, decimals, way, in_points in _LINES:
        one, other = (round(getattr(side, key), decimals) for side in (comparison.first, comparison.second))
        comparable = one != other and (comparison.same_scale or not in_points)
        change = f"{other - one:+,.{decimals}f}".replace("-", "\N{MINUS SIGN}") if comparable else ""
        better = (other - one) * way > 0 if comparable and way else None
        lines.append(Line(key, label, one, other, decimals, change, better))
    return {
        "first": first,
        "second": second,
        "lines": lines,
        "same_scale": comparison.same_scale,
        "changed": [(run, changes) for run in (first, second) if (changes := changes_of(run))],
    }
