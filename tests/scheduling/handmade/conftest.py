import pytest

from tests.factories import make_employee, make_network, make_period, make_station


@pytest.fixture
def period(db):
    """One week at S001 and S002, and at S003, which has a supervisor's post in the morning too."""
    make_network(stations=2, employees=12)
    make_station(hours=16, supervisor_shifts=[1])
    for code in ("V1", "V2"):
        make_employee(code, role="supervisor")
    return make_period()
