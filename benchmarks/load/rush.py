"""Everybody logs in and submits preferences while a run is solving."""

import json
import random
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from benchmarks.load.timing import p95
from tests.deployment import Deployment

_AT_ONCE = 16
_DAYS = ["sat", "sun", "mon", "tue", "wed", "thu", "fri"]
_SUBMITTED = """
SELECT code, CAST(stations AS text), CAST(shifts AS text), CAST(off_days AS text) FROM preferences_preference
JOIN workforce_employee ON workforce_employee.id = employee_id WHERE submitted_by_id IS NOT NULL
"""

_Ranking = dict[str, list[str] | list[int]]


def report(system: Deployment, stack: str) -> bool:
    rng = random.Random(0)
    stations = sorted(code for (code,) in system.sql("SELECT code FROM workforce_station"))
    wishes: dict[str, _Ranking] = {
        code: {
            "stations": rng.sample(stations, 5),
            "shifts": rng.sample([1, 2, 3], 3),
            "off_days": rng.sample(_DAYS, 7),
        }
        for (code,) in system.sql("SELECT code FROM workforce_employee ORDER BY code")
    }
    scheduler = system.log_in()
    # The fast method would be done in seconds. The textbook one keeps the worker busy to the end.
    run = scheduler.start_run(method="textbook", gap_percent=0, time_limit=300)
    system.wait_for_run(run, "running")
    began = time.perf_counter()
    with ThreadPoolExecutor(_AT_ONCE) as pool:
        outcomes = list(pool.map(partial(_answer, system), wishes, wishes.values()))
    seconds = time.perf_counter() - began
    still_solving = system.sql("SELECT state, attempts FROM scheduling_run") == [("running", 1)]
    scheduler.post(f"/runs/{run}/cancel/", {})
    rows = system.sql(_SUBMITTED)
    stored = {code: [json.loads(value) for value in values] for code, *values in rows}
    lost = sum(stored.get(code) != list(ranking.values()) for code, ranking in wishes.items())
    errors, doubled = outcomes.count(None), len(rows) - len(stored)
    print(
        f"Rush on {stack}: {len(wishes)} employees, {_AT_ONCE} at a time, logged in and saved in {seconds:.1f} s"
        f" ({seconds / 60:.2f} of the minute allowed). Saving took {p95([one for one in outcomes if one]):.0f} ms at"
        f" the 95th percentile. Errors {errors}, lost {lost}, doubled {doubled}. Solving throughout: {still_solving}."
    )
    return still_solving and not (errors or lost or doubled)


def _answer(system: Deployment, code: str, ranking: _Ranking) -> float | None:
    """Seconds that saving took, or None after any error."""
    try:
        visitor = system.log_in(code)
        form, saved = visitor.get("/my/preferences/"), visitor.post("/my/preferences/", ranking)
    except (OSError, RuntimeError) as error:
        print(f"{code}: {error}")
        return None
    return saved.seconds if form.status == saved.status == 200 else None
