"""What holds for every route: tokens, paging and the one shape of an error."""

from datetime import timedelta

import pytest
from django.db import OperationalError
from django.utils import timezone
from rest_framework.test import APIClient

from tests.factories import make_station
from tests.sample_roster import api_client
from workforce.models import Station


def refusal(response):
    assert response.json()["error"].keys() == {"code", "message", "fields"}
    assert response.json()["error"]["message"]
    return response.status_code, response.json()["error"]["code"]


@pytest.mark.parametrize("header", ["", "Bearer", "Bearer wrong", "Bearer é", "Basic YTpi"])
def test_a_stranger_is_asked_for_a_token(db, header):
    response = APIClient().get("/api/v1/stations/", headers={"Authorization": header})
    assert (refusal(response)[0], response["WWW-Authenticate"]) == (401, "Bearer")


def test_a_token_can_revoke_itself(manager):
    client = api_client(manager)
    (token,) = client.get("/api/v1/tokens/").json()["results"]
    assert token["last_used_on"] == str(timezone.localdate())
    assert client.delete(f"/api/v1/tokens/{token['id']}/").status_code == 204
    assert client.get("/api/v1/tokens/").status_code == 401


@pytest.mark.parametrize(("days_ago", "status"), [(0, 200), (1, 401)])
def test_a_leavers_token_works_through_their_last_day(employee, days_ago, status):
    client = api_client(employee.user)
    employee.end_date = timezone.localdate() - timedelta(days=days_ago)
    employee.save()
    assert client.get("/api/v1/rosters/").status_code == status


def test_a_session_reads_but_writes_only_with_its_csrf_token(scheduler):
    client = APIClient(enforce_csrf_checks=True)
    client.force_login(scheduler)
    assert client.get("/api/v1/stations/").status_code == 200
    assert refusal(client.post("/api/v1/stations/", {})) == (403, "permission_denied")


@pytest.mark.parametrize(
    ("method", "path", "expected"),
    [
        ("get", "stations/none/", (404, "not_found")),
        ("get", "stations/%00/", (404, "not_found")),
        ("get", "stations/?page=9", (404, "not_found")),
        ("post", "stations", (404, "not_found")),
        ("get", f"periods/{10**30}/", (404, "not_found")),
        ("get", "stations/?hours=5", (400, "invalid")),
        ("get", "stations/?search=%00", (400, "invalid")),
        ("delete", "stations/", (405, "method_not_allowed")),
        ("options", "stations/", (405, "method_not_allowed")),
    ],
)
def test_wrong_addresses(scheduler, method, path, expected):
    assert refusal(getattr(api_client(scheduler), method)(f"/api/v1/{path}")) == expected


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (b"{", (400, "parse_error")),
        (b"\xff", (400, "parse_error")),
        (b"[" * 100_000, (400, "parse_error")),
        (b"[]", (400, "invalid")),
        (b"null", (400, "invalid")),
        (rb'{"hours": "\ud800"}', (400, "invalid")),
        (rb'{"\ud800": 1}', (400, "invalid")),
        (b'{"fine": 1e999}', (400, "invalid")),
        (b" " * 3_000_000, (413, "too_large")),
    ],
    ids=lambda value: str(value)[:20],
)
def test_faulty_bodies(scheduler, body, expected):
    assert refusal(api_client(scheduler).post("/api/v1/stations/", body, content_type="application/json")) == expected


@pytest.mark.parametrize(
    ("error", "expected"),
    [(KeyError("inner"), (500, "server_error")), (OperationalError("inner"), (503, "unavailable"))],
)
def test_a_crash_has_the_same_shape_and_is_logged(scheduler, monkeypatch, caplog, error, expected):
    def crash(station):
        raise error

    monkeypatch.setattr("workforce.records.delete_station", crash)
    client = api_client(scheduler)
    client.raise_request_exception = False
    response = client.delete(f"/api/v1/stations/{make_station().code}/")
    assert refusal(response) == expected
    assert "inner" in caplog.text
    assert "inner" not in response.text


def test_following_next_gives_every_row_once(scheduler):
    for _ in range(5):
        make_station()
    client, address, codes = api_client(scheduler), "/api/v1/stations/?page_size=2", []
    while address:
        page = client.get(address).json()
        address, codes = page["next"], [*codes, [row["code"] for row in page["results"]]]
    assert codes == [["S001", "S002"], ["S003", "S004"], ["S005"]]
    assert page["count"] == Station.objects.count()
