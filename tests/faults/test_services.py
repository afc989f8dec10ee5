import signal
import time

import pytest

from tests.faults.checks import (
    QUICK,
    SLOW,
    assert_done_once,
    postgres_only,
    publish,
    rankings_submitted,
    submit_ranking,
    whole_rosters,
)
from tests.processes import health, wait_for

pytestmark = [pytest.mark.faults, postgres_only]


def test_queued_runs_outlive_a_redis_restart(system):
    system.start_web(), system.start_sweeper(), system.start_worker()
    scheduler = system.log_in()
    runs = [scheduler.start_run(**settings) for settings in (SLOW, QUICK, QUICK)]
    system.wait_for_run(runs[0], "running")
    system.services.redis.stop()
    system.services.redis.start()
    for run in runs:
        system.wait_for_run(run, "done")
    assert system.sql("SELECT state, attempts FROM scheduling_run") == [("done", 1)] * 3
    assert whole_rosters(system) == ["draft"]


@pytest.mark.parametrize("fault", ["down", "frozen"])
def test_without_redis_the_page_answers_within_3_seconds_and_the_run_waits(system, fault):
    system.start_web(), system.start_sweeper(), system.start_worker()
    scheduler, redis = system.log_in(), system.services.redis
    redis.process.popen.send_signal(signal.SIGKILL if fault == "down" else signal.SIGSTOP)
    page = scheduler.post("/periods/1/", {**QUICK, "seed": 0, "method": "fast"})
    assert (page.path, "this run is waiting" in page.text) == ("/runs/1/", True)
    assert page.seconds < 3
    assert health(system.url)["broker"] == "down"
    if fault == "down":
        redis.start()
    else:
        redis.process.popen.send_signal(signal.SIGCONT)
    system.wait_for_run(1, "done")
    assert_done_once(system, 1, attempts=1)


@pytest.mark.parametrize("away_seconds", [0, 40], ids=["briefly", "beyond the worker's patience"])
def test_a_postgres_crash_in_mid_run_loses_nothing(system, away_seconds):
    system.start_web(), system.start_sweeper(), system.start_worker()
    scheduler = system.log_in()
    system.wait_for_run(scheduler.start_run(**QUICK), "done")
    assert publish(scheduler).status == 200
    submit_ranking(system)
    run = scheduler.start_run(**SLOW)
    system.wait_for_run(run, "running")
    system.services.postgres.stop()
    assert health(system.url)["database"] == "down"
    time.sleep(away_seconds)
    system.services.postgres.start()
    system.wait_for_run(run, "done")
    wait_for(lambda: health(system.url)["status"] == "ok", "good health")
    assert (whole_rosters(system), rankings_submitted(system)) == (["published", "draft"], 1)
    assert system.sql("SELECT run_id, revision FROM scheduling_roster WHERE version = 2") == [(run, 1)]
