"""Employees' rankings: taking them, and finding the one that counts."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime

from django.core.exceptions import ValidationError
from django.db.models import Max
from django.utils.translation import gettext as _

from preferences.models import Preference
from workforce.models import Company, Employee, Station, User
from workforce.validators import validate_off_day_order, validate_shift_order


@dataclass(frozen=True)
class Ranking:
    """Best first. Stations are given by code."""

    stations: Sequence[str]
    shifts: Sequence[int]
    off_days: Sequence[str]


def validate_ranking(ranking: Ranking, *, station_codes: Collection[str], list_length: int) -> None:
    faults: dict[str, list[str]] = {}
    stations = [
        _("There is no station with the code %(code)s.") % {"code": code}
        for code in ranking.stations
        if code not in station_codes
    ]
    if len(set(ranking.stations)) < len(ranking.stations):
        stations.append(_("Each station can be ranked only once."))
    if len(ranking.stations) > list_length:
        stations.append(_("Too many stations are ranked. The most is %(limit)s.") % {"limit": list_length})
    if stations:
        faults["stations"] = stations
    for field, validate in (("shifts", validate_shift_order), ("off_days", validate_off_day_order)):
        try:
            validate(getattr(ranking, field))
        except ValidationError as error:
            faults[field] = error.messages
    if faults:
        raise ValidationError(faults)


def submit_preferences(employee: Employee, ranking: Ranking, *, by: User | None) -> Preference:
    validate_ranking(ranking, station_codes=_station_codes(), list_length=Company.load().station_list_length)
    return Preference.objects.create(
        employee=employee,
        stations=list(ranking.stations),
        shifts=list(ranking.shifts),
        off_days=list(ranking.off_days),
        submitted_by=by,
    )


def latest_preferences(
    *, before: datetime | None = None, of: Sequence[Employee] | None = None
) -> dict[int, Preference]:
    """Each employee's last answer, or their last up to a deadline, by employee id."""
    answers = Preference.objects.filter(submitted_at__lte=before) if before else Preference.objects.all()
    if of is not None:
        answers = answers.filter(employee__in=of)
    last = answers.order_by().values("employee").annotate(last=Max("id")).values("last")
    return {answer.employee_id: answer for answer in Preference.objects.filter(id__in=last)}


def ranking_from(answer: Preference | None, company: Company, station_codes: Collection[str]) -> Ranking:
    """An answer as it counts today, when stations may have gone or the list been shortened."""
    if answer is None:
        return Ranking((), tuple(company.default_shifts), tuple(company.default_off_days))
    stations = [code for code in answer.stations if code in station_codes][: company.station_list_length]
    return Ranking(tuple(stations), tuple(answer.shifts), tuple(answer.off_days))


def current_ranking(employee: Employee) -> Ranking:
    return ranking_from(employee.preferences.first(), Company.load(), _station_codes())


def _station_codes() -> set[str]:
    return set(Station.objects.values_list("code", flat=True))
