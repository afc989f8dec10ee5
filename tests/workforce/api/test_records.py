import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

import pytest
from django.db import connection

from tests.factories import make_employee, make_station
from tests.sample_roster import api_client, make_sample
from workforce.api.stations import StationViewSet
from workforce.models import Area, Company, Employee, Station


@pytest.fixture
def api(scheduler):
    return api_client(scheduler)


def codes(response):
    return [row["code"] for row in response.json()["results"]]


def test_a_station_is_created_changed_and_deleted(api):
    made = api.post("/api/v1/stations/", {"code": "S.٠١", "name": "السالمية", "area": "Hawalli", "fine": 5000}).json()
    assert (made["code"], made["area"], made["hours"]) == ("S.01", "Hawalli", 24)
    assert api.put("/api/v1/stations/S.01/", made).json() == made
    assert api.patch("/api/v1/stations/S.01/", {"area": None, "hours": 16}).json() == {
        **made,
        "area": None,
        "hours": 16,
    }
    assert api.delete("/api/v1/stations/S.01/").status_code == 204
    assert not Station.objects.exists()


@pytest.mark.parametrize(
    ("given", "field"),
    [
        ({"code": "s001"}, "code"),
        ({"code": "a/b"}, "code"),
        ({"hours": 16, "supervisor_shifts": [3]}, "supervisor_shifts"),
        ({"supervisor_shifts": [4]}, "supervisor_shifts.0"),
        ({"fien": 1}, "fien"),
    ],
)
def test_a_refused_station_names_the_field_and_leaves_nothing(api, given, field):
    make_station("S001")
    response = api.post("/api/v1/stations/", {"code": "S2", "name": "Two", "fine": 1, "area": "New", **given})
    assert list(response.json()["error"]["fields"]) == [field]
    assert (Station.objects.count(), Area.objects.count()) == (1, 0)


def test_filters(api):
    make_sample()
    make_employee("GONE", end_date="2020-01-01")
    assert codes(api.get("/api/v1/stations/?area=south")) == ["S2"]
    assert codes(api.get("/api/v1/stations/?search=السالمية")) == ["007"]
    assert codes(api.get("/api/v1/employees/?role=supervisor")) == ["E3"]
    assert codes(api.get("/api/v1/employees/?employed_on=2027-01-01")) == ["001", "E2", "E3"]


def test_somebody_on_a_roster_is_not_deleted(api):
    make_sample()
    response = api.delete("/api/v1/employees/E3/")
    assert (response.status_code, response.json()["error"]["code"]) == (409, "conflict")
    assert api.patch("/api/v1/employees/E3/", {"end_date": "2027-03-01"}).status_code == 200
    assert str(Employee.objects.get(code="E3").end_date) == "2027-03-01"


def test_station_changes_cannot_overlap(api):
    change = {"station": make_station().code, "first_day": "2027-01-05"}
    assert api.post("/api/v1/station-changes/", change).json()["hours"] == 0
    assert "overlap" in api.post("/api/v1/station-changes/", change).json()["error"]["message"]


def test_company_settings_keep_their_rule(api):
    assert api.patch("/api/v1/company/", {"station_list_length": 11}).status_code == 400
    assert api.patch("/api/v1/company/", {"station_list_length": 8}).status_code == 200
    assert Company.load().station_list_length == 8


def test_two_changes_at_once_to_different_fields_are_both_kept(transactional_db, scheduler, monkeypatch):
    make_station("S1")
    read, both_have_read = StationViewSet.get_object, threading.Barrier(2)

    def read_and_linger(view):
        station = read(view)
        with suppress(threading.BrokenBarrierError):  # the other is waiting for its turn, as it should
            both_have_read.wait(1)
        return station

    def change(api, fields):
        with closing(connection):
            return api.patch("/api/v1/stations/S1/", fields).status_code

    monkeypatch.setattr(StationViewSet, "get_object", read_and_linger)
    clients = [api_client(scheduler), api_client(scheduler)]
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(change, clients, [{"name": "New"}, {"fine": 7000}])) == [200, 200]
    assert Station.objects.values_list("name", "fine").get() == ("New", 7000)
