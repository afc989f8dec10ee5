from collections import defaultdict
from collections.abc import Iterable, Sequence
from copy import copy
from datetime import date

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from preferences.models import Leave
from workforce.models import Employee, User
from workforce.sheets.columns import Column
from workforce.sheets.directory import employee_directory
from workforce.sheets.employees import EMPLOYEE
from workforce.sheets.importing import Cells, Entry, Kind, refuse_invalid
from workforce.sheets.tables import Row, Table
from workforce.sheets.words import Words

_COLUMNS = (
    EMPLOYEE,
    Column(
        "from",
        "from date, date from, first day, start, start date, leave from",
        "من, من تاريخ, تاريخ البداية, تاريخ البدء, بداية الإجازة, البداية, أول يوم",
        required=True,
    ),
    Column(
        "to",
        "to date, date to, last day, end, end date, until, leave to",
        "إلى, إلى تاريخ, تاريخ النهاية, تاريخ الانتهاء, نهاية الإجازة, النهاية, حتى, آخر يوم",
        required=True,
    ),
    Column("kind", "", "النوع"),
    Column("note", "", "ملاحظة"),
)
_KINDS = Words({"leave": "leave, annual, annual leave, إجازة, سنوية", "absence": "absence, absent, sick, غياب, مرضية"})


def _cells(leave: Leave) -> Cells:
    return {
        "employee": leave.employee.code,
        "from": leave.first_day,
        "to": leave.last_day,
        "kind": leave.kind,
        "note": leave.note,
    }


class LeaveSpells(Kind[Leave]):
    """Approved leave. A spell is known by its employee and first day, so a later file can correct its last day."""

    key = "leave"
    title = pgettext_lazy("all leave", "Leave")
    summary = _("One row for each spell of approved leave, with its first and last day.")

    def columns(self) -> Sequence[Column]:
        return _COLUMNS

    def example(self) -> Cells:
        return _cells(Leave(employee=Employee(code="E0001"), first_day=date(2027, 4, 25), last_day=date(2027, 4, 29)))

    def stored(self) -> Iterable[Cells]:
        return map(_cells, Leave.objects.approved().select_related("employee"))

    def plan(self, table: Table) -> list[Entry[Leave]]:
        employees = employee_directory(Employee.objects.all())
        read_date = table.date_reader("from", "to")
        spells: dict[int, Leave] = {}
        for row in table.rows:
            employee = row.read("employee", employees.find)
            first, last = row.read("from", read_date), row.read("to", read_date)
            kind = row.read("kind", _KINDS.read) or Leave.Kind.LEAVE
            if first and last and last < first:
                row.refuse("to", str(_("The last day cannot come before the first.")))
            elif employee and first and last:
                spells[row.number] = Leave(
                    employee=employee, first_day=first, last_day=last, kind=kind, note=row.text("note")
                )
        matches = _match_stored(spells)
        entries = []
        added: dict[tuple[object, ...], Leave] = {}
        for row in table.rows:
            if not (spell := spells.get(row.number)):
                entries.append(Entry[Leave](row, row.text("employee")))
            elif (
                twin := added.setdefault(tuple(_cells(spell).values()), spell)
            ) is not spell and row.number not in matches:
                entries.append(Entry(row, str(spell), None, _cells(twin), _cells(twin)))
            else:
                entries.append(_entry(table, row, spell, matches.get(row.number)))
        return entries

    def save(self, records: list[Leave], by: User | None) -> None:
        for leave in records:
            leave.decided_at, leave.decided_by = timezone.now(), by
        fields = ["last_day", "kind", "note", "decided_at", "decided_by"]
        Leave.objects.bulk_create(records, update_conflicts=True, unique_fields=["id"], update_fields=fields)


def _span(leave: Leave) -> tuple[int, date, date]:
    return leave.employee_id, leave.first_day, leave.last_day


def _match_stored(spells: dict[int, Leave]) -> dict[int, Leave]:
    """The stored spell for each row number. The closest matches are made first, and each spell serves one row."""
    free: defaultdict[tuple[int, date], list[Leave]] = defaultdict(list)
    for leave in Leave.objects.approved().select_related("employee"):
        free[leave.employee_id, leave.first_day].append(leave)
    matches: dict[int, Leave] = {}
    for same in (("last_day", "kind", "note"), ("last_day",), ("kind",)):
        served = {_span(spells[number]) for number in matches} if same == ("kind",) else set()
        for number, spell in spells.items():
            stored = free[spell.employee_id, spell.first_day]
            alike = (leave for leave in stored if all(getattr(leave, name) == getattr(spell, name) for name in same))
            if number not in matches and _span(spell) not in served and (match := next(alike, None)):
                stored.remove(match)
                matches[number] = match
    return matches


def _entry(table: Table, row: Row, spell: Leave, old: Leave | None) -> Entry[Leave]:
    leave = copy(old) if old else spell
    leave.last_day = spell.last_day
    if row.text("kind"):
        leave.kind = spell.kind
    if table.has("note"):
        leave.note = spell.note
    try:
        leave.clean_fields(exclude=["employee", "decided_by"])
    except ValidationError as error:
        refuse_invalid(row, error, {"first_day": "from", "last_day": "to"})
    return Entry(row, str(leave), leave, _cells(old) if old else None, _cells(leave))
