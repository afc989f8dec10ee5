import re
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from django.utils.translation import gettext_lazy as _

from preferences.answers import latest_preferences
from preferences.models import Preference
from workforce.models import Company, Employee, Station, User
from workforce.sheets.columns import Column
from workforce.sheets.directory import employee_directory, station_directory
from workforce.sheets.employees import EMPLOYEE
from workforce.sheets.importing import Cells, Entry, Kind
from workforce.sheets.tables import Row, Table
from workforce.sheets.words import SHIFTS, WEEKDAYS

T = TypeVar("T")

_ORDINALS = (
    ("first", "1st", "الأولى", "الأول"),
    ("second", "2nd", "الثانية", "الثاني"),
    ("third", "3rd", "الثالثة", "الثالث"),
    ("fourth", "4th", "الرابعة", "الرابع"),
    ("fifth", "5th", "الخامسة", "الخامس"),
    ("sixth", "6th", "السادسة", "السادس"),
    ("seventh", "7th", "السابعة", "السابع"),
)


def _ranked(key: str, count: int, english: Sequence[str], arabic: Sequence[str]) -> list[Column]:
    columns = []
    for rank in range(1, count + 1):
        words = _ORDINALS[rank - 1] if rank <= len(_ORDINALS) else ()
        in_english = [f"{noun} {rank}" for noun in english] + [
            f"{word} {noun}" for noun in english for word in words[:2]
        ]
        in_arabic = [f"{noun} {place}" for noun in arabic for place in (rank, *words[2:])]
        is_station = key == "station"
        required = rank == 1 or not is_station
        columns.append(Column(f"{key}_{rank}", ",".join(in_english), ",".join(in_arabic), required, is_station))
    return columns


def _cells(code: str, stations: Iterable[str], shifts: Iterable[int], off_days: Iterable[str], length: int) -> Cells:
    return {
        "employee": code,
        **{f"station_{rank}": "" for rank in range(1, length + 1)},
        **{f"station_{rank}": station for rank, station in zip(range(1, length + 1), stations, strict=False)},
        **{f"shift_{rank}": shift for rank, shift in enumerate(shifts, 1)},
        **{f"off_day_{rank}": day for rank, day in enumerate(off_days, 1)},
    }


def _read_ranking(row: Row, key: str, count: int, parse: Callable[[str], T]) -> list[T]:
    first_keys: dict[T, str] = {}
    for ranked in (f"{key}_{rank}" for rank in range(1, count + 1)):
        if (value := row.read(ranked, parse)) is not None and first_keys.setdefault(value, ranked) != ranked:
            cause = _("“%(value)s” is ranked already, in column %(letter)s.")
            row.refuse(ranked, cause % {"value": row.text(ranked), "letter": row.headings[first_keys[value]].letter})
    return list(first_keys)


class Rankings(Kind[Preference]):
    key = "preferences"
    title = _("Preferences")
    summary = _("One row for each employee: stations, shifts and off-days, from best to worst.")

    def columns(self) -> Sequence[Column]:
        return [
            EMPLOYEE,
            *_ranked("station", Company.load().station_list_length, ["station", "station choice"], ["المحطة"]),
            *_ranked("shift", 3, ["shift", "shift choice"], ["الوردية", "المناوبة", "النوبة"]),
            *_ranked(
                "off_day",
                7,
                ["off day", "day off", "off"],
                ["يوم الراحة", "الراحة", "يوم الإجازة", "يوم العطلة", "العطلة"],
            ),
        ]

    def example(self) -> Cells:
        company = Company.load()
        return _cells("E0001", ["S001"], [2, 1, 3], company.default_off_days, company.station_list_length)

    def stored(self) -> Iterable[Cells]:
        codes = dict(Employee.objects.values_list("id", "code"))
        stations = set(Station.objects.values_list("code", flat=True))
        length = Company.load().station_list_length
        for employee, answer in latest_preferences().items():
            ranked = (code for code in answer.stations if code in stations)
            yield _cells(codes[employee], ranked, answer.shifts, answer.off_days, length)

    def plan(self, table: Table) -> list[Entry[Preference]]:
        employees, stations = employee_directory(Employee.objects.all()), station_directory(Station.objects.all())
        length = Company.load().station_list_length
        stored = {cells["employee"]: cells for cells in self.stored()}
        if any(not h.column and re.fullmatch(rf"\D+{length + 1}", h.text) for h in table.header.headings):
            note = _("People rank %(count)s stations. To import more, first raise that in the company's settings.")
            table.notes.append(note % {"count": length})
        entries: list[Entry[Preference]] = []
        first_rows: dict[str, int] = {}
        unanswered = 0
        for row in table.rows:
            if row.cells.keys() == {"employee"} and employees.matches(row.text("employee")) and not row.faults:
                unanswered += 1
                continue
            employee = row.read("employee", employees.find)
            ranked = _read_ranking(row, "station", length, lambda text: stations.find(text).code)
            shifts = _read_ranking(row, "shift", 3, SHIFTS.read)
            off_days = _read_ranking(row, "off_day", 7, WEEKDAYS.read)
            if employee is None:
                entries.append(Entry(row, row.text("employee")))
                continue
            row.refuse_repeat("employee", employee.code, first_rows)
            answer = Preference(employee=employee, stations=ranked, shifts=shifts, off_days=off_days)
            after = _cells(employee.code, ranked, shifts, off_days, length)
            entries.append(Entry(row, str(employee), answer, stored.get(employee.code), after))
        if unanswered:
            table.notes.append(_("Rows with an employee but no answer, left out: %(count)s.") % {"count": unanswered})
        return entries

    def save(self, records: list[Preference], by: User | None) -> None:
        for answer in records:
            answer.submitted_by = by
        Preference.objects.bulk_create(records)
