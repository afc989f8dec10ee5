"""What every tab of a roster shows above its own part: the figures and the unmanned shifts."""

from dataclasses import dataclass

from frontend.guard import UserRequest
from scheduling.content import RosterContent, load_roster
from scheduling.models import Roster
from scheduling.unmanned import Gap, explain_unmanned
from scheduling.visibility import visible_stations
from workforce.terms import Role

_FIRST_WARNINGS = 4


@dataclass(frozen=True, slots=True)
class GapRow:
    gap: Gap
    station_name: str
    week: int

    @property
    def role(self) -> str:
        return str(Role(self.gap.role).label)


@dataclass(frozen=True, slots=True)
class Totals:
    """Penalty points by their source, and the percentage of days that got their owner's first choice."""

    station: int
    shift: int
    off_day: int
    first_station: float | None
    first_shift: float | None
    first_off_day: float | None


def totals(content: RosterContent) -> Totals:
    people = content.score.penalties.values()
    duties = sum(one.duties for one in people)

    def share(part: int, whole: int) -> float | None:
        return 100 * part / whole if whole else None

    return Totals(
        station=sum(one.station for one in people),
        shift=sum(one.shift for one in people),
        off_day=sum(one.off_day for one in people),
        first_station=share(sum(one.first_station for one in people), duties - sum(one.standby for one in people)),
        first_shift=share(sum(one.first_shift for one in people), duties),
        # The favourite weekday comes only once a week, so only one off-day a week can be a first choice.
        first_off_day=share(
            sum(one.first_off_day for one in people),
            sum(min(one.off_days, content.problem.weeks) for one in people),
        ),
    )


def gap_rows(content: RosterContent, visible: frozenset[str] | None) -> list[GapRow]:
    return [
        GapRow(gap, content.names.stations[gap.station], (gap.date - content.problem.start).days // 7 + 1)
        for gap in explain_unmanned(content)
        if visible is None or gap.station in visible
    ]


def roster_frame(request: UserRequest, roster: Roster, tab: str) -> dict[str, object]:
    """The context of rosters/base.html."""
    content = load_roster(roster)
    visible = visible_stations(request.user, content.names)
    gaps = gap_rows(content, visible)
    return {
        "roster": roster,
        "content": content,
        "tab": tab,
        "gaps": gaps,
        "first_gaps": gaps[:_FIRST_WARNINGS],
        "fine": sum(row.gap.fine for row in gaps),
        "totals": totals(content) if request.user.is_scheduler else None,
        "newer": Roster.objects.published().filter(period=roster.period_id, version__gt=roster.version).first(),
    }
