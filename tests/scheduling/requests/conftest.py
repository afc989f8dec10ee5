import pytest

from tests.scheduling.changes.conftest import set_clock  # noqa: F401
from tests.scheduling.requests.people import roster_with_logins


@pytest.fixture
def roster():
    return roster_with_logins()
