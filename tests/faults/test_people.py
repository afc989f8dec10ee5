from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from tests.faults.checks import QUICK, SLOW, publish, rankings_submitted, submit_ranking, whole_rosters

pytestmark = pytest.mark.faults


def at_once(action, visitors):
    together = Barrier(len(visitors))

    def act(visitor):
        together.wait()
        return action(visitor).status

    with ThreadPoolExecutor(len(visitors)) as pool:
        return sorted(pool.map(act, visitors))


def test_of_people_who_publish_at_once_one_succeeds_and_the_others_are_told(system):
    system.start_web(), system.start_worker()
    schedulers = [system.log_in(name) for name in ("scheduler", "deputy") * 2]
    system.wait_for_run(schedulers[0].start_run(**QUICK), "done")
    assert at_once(publish, schedulers) == [200, 409, 409, 409]
    assert whole_rosters(system) == ["published"]


def test_of_people_who_open_overlapping_periods_at_once_one_succeeds(system):
    system.start_web()
    schedulers = [system.log_in(name) for name in ("scheduler", "deputy") * 2]

    def open_period(visitor):
        period = {"start": f"2099-01-0{schedulers.index(visitor) + 1}", "weeks": 2, "deadline": "2098-12-01T12:00"}
        return visitor.post_json("/api/v1/periods/", period)

    assert at_once(open_period, schedulers) == [201, 400, 400, 400]


def test_a_killed_launcher_starts_again_with_everything(system):
    launcher = system.start_launcher()
    scheduler = system.log_in()
    system.wait_for_run(scheduler.start_run(**QUICK), "done")
    assert publish(scheduler).status == 200
    submit_ranking(system)
    running, queued = scheduler.start_run(**SLOW), scheduler.start_run(**QUICK)
    system.wait_for_run(running, "running")
    launcher.kill()
    system.wait_for_run(running, "queued")  # its worker has noticed, handed the run back and gone
    system.start_launcher()
    for run in (running, queued):
        system.wait_for_run(run, "done")
    assert (whole_rosters(system), rankings_submitted(system)) == (["published", "draft"], 1)
    assert system.sql("SELECT count(*) FROM scheduling_runresult") == [(3,)]
    assert scheduler.get("/healthz").json()["workers"] == 1
    assert scheduler.get("/periods/1/").path == "/periods/1/"
