"""An employee's own published duties."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from frontend.guard import UserRequest, employee_only
from preferences.models import Leave
from scheduling.content import load_roster
from scheduling.decisions.explanations import periods_left_off
from scheduling.engine import Duty
from scheduling.models import Roster
from workforce.models import Employee
from workforce.terms import Shift


@dataclass(frozen=True, slots=True)
class Day:
    date: date
    duty: Duty | None
    station_name: str
    on_leave: bool
    employed: bool
    overtime: bool

    @property
    def shift(self) -> Shift | None:
        return Shift(self.duty.shift) if self.duty else None

    def is_still_to_work(self, now: datetime) -> bool:
        """A night shift runs into the next morning."""
        midnight = datetime.combine(self.date, time(), timezone.get_current_timezone())
        return self.duty is not None and now < midnight + timedelta(hours=6 + 8 * self.duty.shift)


def _days(roster: Roster, employee: Employee) -> list[Day]:
    """Leave granted and an end date set since publishing win over the published duty."""
    content, code = load_roster(roster), employee.code
    spells = Leave.objects.approved().touching(roster.period.start, roster.period.end).filter(employee=employee)
    days = []
    for day in content.problem.dates:
        on_leave, employed = any(one.first_day <= day <= one.last_day for one in spells), employee.is_employed_on(day)
        duty = content.duty_on.get((code, day)) if employed and not on_leave else None
        station = content.names.stations[duty.station] if duty and duty.station else ""
        days.append(Day(day, duty, station, on_leave, employed, (code, day) in content.overtime))
    return days


@employee_only
def my_schedule(request: UserRequest) -> HttpResponse:
    employee, now, today = request.user.employee, timezone.now(), timezone.localdate()
    rosters = list(
        Roster.objects.in_force().filter(lines__employee=employee).select_related("period").order_by("period__start")
    )
    page: dict[str, object] = {"answered": employee.preferences.exists(), "today": today}
    page["left_off"] = periods_left_off(employee.code, today)
    if rosters:
        current = next((one for one in rosters if one.period.end >= today), rosters[-1])
        roster = next((one for one in rosters if str(one.period_id) == request.GET.get("period")), current)
        days, place = _days(roster, employee), rosters.index(roster)
        unfinished = (one for one in rosters if one.period.end >= today - timedelta(days=1))
        coming = (day for one in unfinished for day in (days if one == roster else _days(one, employee)))
        page |= {
            "roster": roster,
            "earlier": rosters[place - 1] if place else None,
            "later": rosters[place + 1] if place + 1 < len(rosters) else None,
            "weeks": [days[start : start + 7] for start in range(0, len(days), 7)],
            "next": next((day for day in coming if day.is_still_to_work(now)), None),
        }
    return render(request, "frontend/schedule/mine.html", page)
