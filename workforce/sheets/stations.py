from collections.abc import Iterable, Sequence

from django.utils.translation import gettext_lazy as _

from workforce.limits import MAX_STATIONS
from workforce.models import Area, Station, User
from workforce.records import validate_station
from workforce.sheets.coded import Readers, plan_by_code, refuse_too_many
from workforce.sheets.columns import Column
from workforce.sheets.importing import Cells, Entry, Kind
from workforce.sheets.tables import Table
from workforce.sheets.words import Words, read_shifts, shifts_text
from workforce.typed import UnreadableError, match_key, parse_whole_number

STATION_COLUMNS = (
    Column(
        "code",
        "station code, station no, station number, station id, id, no",
        "الرمز, رمز المحطة, رقم المحطة, كود المحطة, الكود, الرقم",
        required=True,
    ),
    Column("name", "station name, station", "الاسم, اسم المحطة, المحطة", required=True),
    Column(
        "hours",
        "opening hours, working hours, operating hours, hours per day",
        "الساعات, ساعات العمل, ساعات التشغيل, عدد الساعات, ساعات الدوام",
        required=True,
    ),
    Column(
        "fine",
        "fine amount, fine usd, fine kd, fine for an unmanned shift, penalty",
        "الغرامة, قيمة الغرامة, مبلغ الغرامة",
        required=True,
    ),
    Column("area", "governorate, region, district", "المنطقة, المحافظة"),
    Column("service", "service type", "الخدمة, نوع الخدمة"),
    Column("supervisor_shifts", "supervisor shift", "ورديات المشرف, مناوبات المشرف, نوبات المشرف, ورديات الإشراف"),
    Column("cashiers_per_shift", "cashiers on each shift", "أمناء الصندوق في الوردية, عدد أمناء الصندوق"),
    Column("supervisor_fine", "fine for a missing supervisor", "غرامة المشرف"),
)
_HOURS = Words(
    {
        hours: f"{hours}, {hours}h, {hours} hr, {hours} hrs, {hours} hour, {hours} hours, {hours}/7, {hours} ساعة"
        for hours in (24, 16)
    }
)
_SERVICES = Words(
    {
        "self": "self, self-service, ذاتية, ذاتي, خدمة ذاتية",
        "full": "full, full-service, كاملة, كامل, شاملة, خدمة كاملة, خدمة شاملة",
    }
)


def _cells(station: Station) -> Cells:
    return {
        **{column.key: getattr(station, column.key) for column in STATION_COLUMNS},
        "area": station.area.name if station.area else "",
        "supervisor_shifts": shifts_text(station.supervisor_shifts),
    }


class Stations(Kind[Station]):
    key = "stations"
    title = _("Stations")
    summary = _("One row for each station, with its opening hours and its fine.")

    def columns(self) -> Sequence[Column]:
        return STATION_COLUMNS

    def example(self) -> Cells:
        area = Area(name="Hawalli")
        return _cells(Station(code="S001", name="Salmiya", area=area, fine=5000, supervisor_shifts=[1, 2]))

    def stored(self) -> Iterable[Cells]:
        return map(_cells, Station.objects.select_related("area"))

    def plan(self, table: Table) -> list[Entry[Station]]:
        exact = {area.name: area for area in Area.objects.all()}
        alike = {match_key(name): area for name, area in exact.items()}

        def read_area(name: str) -> Area:
            if len(name) > (longest := Area._meta.get_field("name").max_length or 0):
                raise UnreadableError(_("This is longer than %(limit)s characters.") % {"limit": longest})
            return exact.get(name) or alike.setdefault(match_key(name), Area(name=name))

        readers: Readers = {
            "name": str,
            "hours": _HOURS.read,
            "fine": parse_whole_number,
            "area": read_area,
            "service": _SERVICES.read,
            "supervisor_shifts": read_shifts,
            "cashiers_per_shift": parse_whole_number,
            "supervisor_fine": parse_whole_number,
        }
        stored = list(Station.objects.select_related("area"))
        entries = plan_by_code(table, Station, stored, readers=readers, cells_of=_cells, validate=validate_station)
        refuse_too_many(table, len(stored) + sum(entry.before is None for entry in entries), MAX_STATIONS)
        return entries

    def save(self, records: list[Station], by: User | None) -> None:
        areas = {area.name: area for area in filter(None, (station.area for station in records))}
        Area.objects.bulk_create(area for area in areas.values() if area.pk is None)
        fields = [column.key for column in STATION_COLUMNS[1:]]
        Station.objects.bulk_create(records, update_conflicts=True, unique_fields=["id"], update_fields=fields)
