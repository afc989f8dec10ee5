"""Four queued runs and two workers."""

from collections import Counter

from tests.deployment import Deployment


def report(system: Deployment) -> bool:
    system.start_worker()
    scheduler = system.log_in()
    for run in [scheduler.start_run(seed=seed, gap_percent=0, time_limit=5) for seed in range(4)]:
        system.wait_for_run(run, "done")
    runs = system.sql("SELECT worker, started_at, finished_at FROM scheduling_run")
    shares = sorted(Counter(worker for worker, _, _ in runs).values())
    wall = (max(end for _, _, end in runs) - min(start for _, start, _ in runs)).total_seconds()
    in_turn = sum((end - start).total_seconds() for _, start, end in runs)
    print(
        f"\nFour runs on two workers: shared as {shares}, in {wall:.1f} s, {wall / in_turn:.2f} of their summed time."
    )
    return len(shares) == 2
