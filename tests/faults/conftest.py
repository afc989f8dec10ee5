import pytest

from tests.deployment import STACKS, deployed
from tests.services import services_are_installed


@pytest.fixture(params=STACKS)
def system(request, tmp_path):
    """Nothing is running yet. Narrow it to one stack with `tests.faults.checks.postgres_only`."""
    if request.param == "postgres" and not services_are_installed():
        pytest.skip("Postgres and Redis are not installed")
    with deployed(tmp_path, request.param, employees=200, stations=43) as deployment:
        yield deployment
    for process in deployment.processes:
        print(f"--- {process.log.name}\n{process.output[-4000:]}")
