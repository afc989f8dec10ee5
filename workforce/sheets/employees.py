from collections.abc import Iterable, Sequence
from datetime import date

from django.db.models import F, OuterRef, Subquery
from django.utils.translation import gettext_lazy as _

from workforce.limits import MAX_EMPLOYEES
from workforce.models import Employee, User
from workforce.records import validate_employee
from workforce.sheets.coded import Readers, plan_by_code, refuse_too_many
from workforce.sheets.columns import Column, find_header
from workforce.sheets.importing import Cells, Entry, Kind
from workforce.sheets.stations import STATION_COLUMNS
from workforce.sheets.tables import Fault, Table
from workforce.sheets.words import ROLES, YES_OR_NO, read_shifts, shifts_text
from workforce.typed import parse_whole_number

_CODE = "employee code, employee no, employee number, employee id, emp no, emp id, staff no, staff id, staff number"
_CODE_ARABIC = "رمز الموظف, رقم الموظف, كود الموظف, الرقم الوظيفي"
EMPLOYEE = Column(
    "employee",
    f"{_CODE}, code, id, employee name, name",
    f"الموظف, {_CODE_ARABIC}, الرمز, الكود, اسم الموظف, الاسم",
    required=True,
)
"""The column by which other tables refer to an employee."""

_COLUMNS = (
    Column("code", f"{_CODE}, id, no", f"الرمز, {_CODE_ARABIC}, الكود, الرقم", required=True),
    Column("name", "employee name, full name, employee", "الاسم, اسم الموظف, الاسم الكامل, الموظف", required=True),
    Column("role", "job, job title, position", "الوظيفة, الدور, المسمى الوظيفي"),
    Column(
        "hire_date",
        "date of hire, hired, joining date, date of joining, start date",
        "تاريخ التعيين, تاريخ التوظيف, تاريخ الالتحاق",
    ),
    Column(
        "on_days",
        "working days a week, working days, days a week, days per week",
        "أيام العمل, أيام الدوام, أيام العمل في الأسبوع, عدد أيام العمل",
    ),
    Column(
        "barred_shifts",
        "barred shift, barred",
        "الورديات الممنوعة, الورديات المحظورة, المناوبات الممنوعة, النوبات الممنوعة",
    ),
    Column("email", "email address, mail", "البريد الإلكتروني, البريد, الإيميل"),
    Column("end_date", "last day of work, leaving date", "آخر يوم عمل, تاريخ انتهاء الخدمة"),
    Column("also_cashier", "may also work as a cashier", "أمين صندوق أيضا"),
    Column("seniority_group", "seniority", "فئة الأقدمية, الأقدمية"),
)


def _cells(employee: Employee) -> Cells:
    return {
        **{column.key: getattr(employee, column.key) for column in _COLUMNS},
        "barred_shifts": shifts_text(employee.barred_shifts),
        "also_cashier": "yes" if employee.also_cashier else "no",
    }


class Employees(Kind[Employee]):
    key = "employees"
    title = _("Employees")
    summary = _("One row for each employee. A code and a name are enough.")

    def columns(self) -> Sequence[Column]:
        return _COLUMNS

    def example(self) -> Cells:
        return _cells(Employee(code="E0001", name="Ahmad Ali", hire_date=date(2024, 4, 25), barred_shifts=[3]))

    def stored(self) -> Iterable[Cells]:
        return map(_cells, Employee.objects.all())

    def plan(self, table: Table) -> list[Entry[Employee]]:
        # Stations have a code and a name too, and nothing else would stop them from being hired.
        if find_header(table.header.sheet, STATION_COLUMNS).fit[0] == sum(c.required for c in STATION_COLUMNS):
            table.header_faults.append(Fault(table.header.row, None, str(_("This is a table of stations."))))
            return []
        read_date = table.date_reader("hire_date", "end_date")
        readers: Readers = {
            "name": str,
            "role": ROLES.read,
            "hire_date": read_date,
            "on_days": parse_whole_number,
            "barred_shifts": read_shifts,
            "email": str,
            "end_date": read_date,
            "also_cashier": YES_OR_NO.read,
            "seniority_group": str,
        }
        stored = list(Employee.objects.all())
        entries = plan_by_code(table, Employee, stored, readers=readers, cells_of=_cells, validate=validate_employee)
        after = {one.code: one for one in [*stored, *(entry.record for entry in entries)] if one}
        refuse_too_many(table, sum(one.end_date is None for one in after.values()), MAX_EMPLOYEES)
        return entries

    def save(self, records: list[Employee], by: User | None) -> None:
        fields = [column.key for column in _COLUMNS[1:]]
        Employee.objects.bulk_create(records, update_conflicts=True, unique_fields=["id"], update_fields=fields)
        name = Employee.objects.filter(user=OuterRef("pk")).values("name")
        User.objects.filter(employee__isnull=False).exclude(name=F("employee__name")).update(name=Subquery(name))
