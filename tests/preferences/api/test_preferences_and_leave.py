from tests.factories import make_employee, make_leave, make_preference, make_station
from tests.sample_roster import api_client

RANKING = {"stations": ["S001"], "shifts": [3, 1, 2], "off_days": ["sat", "sun", "mon", "tue", "wed", "thu", "fri"]}


def test_an_employee_answers_and_the_scheduler_sees_who_has_not(scheduler, employee):
    make_station("S001")
    make_employee("SILENT")
    assert (
        api_client(employee.user).put(f"/api/v1/preferences/{employee.code}/", RANKING).json().items() > RANKING.items()
    )
    assert employee.preferences.get().submitted_by == employee.user
    (silent,) = api_client(scheduler).get("/api/v1/preferences/?answered=false").json()["results"]
    assert (silent["employee"], silent["shifts"], silent["submitted_at"]) == ("SILENT", [1, 2, 3], None)


def test_a_faulty_ranking_lists_every_fault(employee):
    response = api_client(employee.user).put(f"/api/v1/preferences/{employee.code}/", {**RANKING, "shifts": [1, 1, 2]})
    assert response.json()["error"]["fields"].keys() == {"stations", "shifts"}
    assert not employee.preferences.exists()


def test_an_employee_reaches_nothing_of_a_colleague(employee):
    colleague, api = make_employee("OTHER"), api_client(employee.user)
    make_preference(colleague)
    theirs, own = make_leave(colleague), make_leave(employee)
    assert [row["employee"] for row in api.get("/api/v1/preferences/").json()["results"]] == [employee.code]
    assert [row["id"] for row in api.get("/api/v1/leave/").json()["results"]] == [own.pk]
    assert api.get("/api/v1/preferences/OTHER/").status_code == 404
    assert api.put("/api/v1/preferences/OTHER/", RANKING).status_code == 404
    assert api.get(f"/api/v1/leave/{theirs.pk}/").status_code == 404


def test_a_scheduler_enters_leave_and_filters_it(scheduler, employee):
    api, spell = api_client(scheduler), {"employee": employee.code, "first_day": "2027-01-05", "last_day": "2027-01-07"}
    assert api.post("/api/v1/leave/", spell).json()["state"] == "approved"
    assert api.post("/api/v1/leave/", {**spell, "last_day": "2027-01-04"}).status_code == 400
    assert list(api.post("/api/v1/leave/", {**spell, "employee": "\0"}).json()["error"]["fields"]) == ["employee"]
    assert [api.get(f"/api/v1/leave/?since=2027-01-0{day}").json()["count"] for day in (7, 8)] == [1, 0]


def test_only_schedulers_read_the_note_on_leave(scheduler, employee):
    address = f"/api/v1/leave/{make_leave(employee, note='Third time this month').pk}/"
    assert api_client(scheduler).get(address).json()["note"] == "Third time this month"
    assert api_client(employee.user).get(address).json()["note"] == ""
