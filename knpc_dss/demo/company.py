"""Turns a draw from the engine's generator into stations, employees, preferences and leave."""

import random
from collections import Counter
from collections.abc import Sequence
from datetime import date, datetime, timedelta

from django.db import transaction

from knpc_dss.demo.names import employee_names, station_names
from preferences.models import Leave, Preference
from scheduling import engine
from workforce.models import Area, Employee, Station, User
from workforce.terms import Role

_SEED = 1
_SILENT_SHARE = 0.04


@transaction.atomic
def create_company(*, employees: int, stations: int, start: date, weeks: int, answered_at: datetime) -> None:
    """Leave falls within the `weeks` from `start`. A few employees have given no preferences."""
    rng = random.Random(_SEED)
    drawn = engine.generate("life", employees=employees, stations=stations, weeks=weeks, start=start, seed=_SEED)
    codes = _create_stations(drawn)
    staff = Employee.objects.bulk_create(
        _employee(one, name, start - timedelta(days=rng.randint(60, 15 * 365)), start)
        for one, name in zip(drawn.employees, employee_names(rng), strict=False)
    )
    pairs = list(zip(staff, drawn.employees, strict=True))
    Preference.objects.bulk_create(
        Preference(
            employee=employee,
            stations=[codes[code] for code in one.stations],
            shifts=list(one.shifts),
            off_days=list(one.off_days),
            submitted_at=answered_at,
        )
        for employee, one in pairs
        if employee is staff[0] or rng.random() > _SILENT_SHARE
    )
    Leave.objects.bulk_create(
        Leave(employee=employee, first_day=min(one.leave), last_day=max(one.leave))
        for employee, one in pairs
        if one.leave
    )


def create_logins(staff: Sequence[Employee], password_hash: str) -> None:
    """For a scheduler, a manager and these employees."""
    User.objects.create(
        username="scheduler",
        name="Demo Scheduler",
        role=User.Role.SCHEDULER,
        is_administrator=True,
        password=password_hash,
    )
    User.objects.create(username="manager", name="Demo Manager", role=User.Role.MANAGER, password=password_hash)
    users = User.objects.bulk_create(User(username=one.code, name=one.name, password=password_hash) for one in staff)
    for employee, user in zip(staff, users, strict=True):
        employee.user = user
    Employee.objects.bulk_update(staff, ["user"], batch_size=500)


def _create_stations(drawn: engine.Problem) -> dict[str, str]:
    """Returns the code that each drawn station was given."""
    network = _neighbours_together(drawn)
    codes = dict(zip((station.code for station in network), (station.code for station in drawn.stations), strict=True))
    named = list(zip(network, station_names(), strict=False))
    areas = {name: Area.objects.create(name=name) for name in dict.fromkeys(area for _, (area, _) in named)}
    Station.objects.bulk_create(_station(one.posts, codes[one.code], name, areas[area]) for one, (area, name) in named)
    return codes


def _neighbours_together(drawn: engine.Problem) -> list[engine.Station]:
    """Stations that the same people rank are close to each other, so they should share a governorate."""
    together: dict[str, Counter[str]] = {station.code: Counter() for station in drawn.stations}
    for employee in drawn.employees:
        for code in employee.stations:
            together[code].update(employee.stations)
    waiting, order = {station.code: station for station in drawn.stations}, []
    pull: Counter[str] = Counter()
    while waiting:
        code = max(waiting, key=pull.__getitem__)
        order.append(waiting.pop(code))
        pull.update(together[code])
    return order


def _station(posts: Sequence[engine.Post], code: str, name: str, area: Area) -> Station:
    main, *extra = posts
    return Station(
        code=code,
        name=name,
        area=area,
        hours=8 * len(main.shifts),
        service=Station.Service.FULL if main.role == Role.SUPERVISOR else Station.Service.SELF,
        cashiers_per_shift=main.count if main.count > 1 else None,
        fine=main.fine,
        supervisor_shifts=list(extra[0].shifts) if extra else [],
        supervisor_fine=extra[0].fine if extra else None,
    )


def _employee(drawn: engine.Employee, name: str, hired: date, today: date) -> Employee:
    return Employee(
        code=drawn.code,
        name=name,
        role=drawn.roles[0],
        also_cashier=Role.CASHIER in drawn.roles,
        hire_date=hired,
        on_days=drawn.on_days_in(0),
        barred_shifts=list(drawn.barred_shifts),
        seniority_group="Senior" if (today - hired).days > 12 * 365 else "",
    )
