import argparse
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.load import browser, pages, rush, spread
from tests.deployment import Deployment, deployed

_PARTS = ("rush", "pages", "browser", "spread")


@contextmanager
def _running(stack: str, employees: int) -> Iterator[Deployment]:
    """The embedded default under its launcher, or gunicorn, a worker and a sweeper on Postgres and Redis."""
    with (
        tempfile.TemporaryDirectory(prefix="knpc-load-") as folder,
        deployed(Path(folder), stack, employees=employees, stations=round(employees * 86 / 400)) as system,
    ):
        if stack == "embedded":
            system.start_launcher()
        else:
            system.start_web()
            system.start_sweeper()
            system.start_worker()
        yield system


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.load", description="Measure the product under load.")
    parser.add_argument("--only", choices=_PARTS, action="append", help="run this part alone; may be repeated")
    parser.add_argument("--quick", action="store_true", help="fewer repeats, and no company of ten times the size")
    options = parser.parse_args()
    parts, repeats, sound = options.only or _PARTS, 5 if options.quick else 20, True
    if "rush" in parts:
        for stack in ("postgres", "embedded"):
            with _running(stack, 400) as system:
                sound &= rush.report(system, stack)
    if "pages" in parts:
        measured = {}
        for employees in (400,) if options.quick else (400, 4000):
            with _running("postgres", employees) as system:
                measured[employees] = pages.measure(system, repeats)
        sound &= pages.report(measured)
    if "browser" in parts:
        with _running("postgres", 400) as system:
            browser.report(system, repeats // 4 + 1)
    if "spread" in parts:
        with _running("postgres", 400) as system:
            sound &= spread.report(system)
    if not sound:
        raise SystemExit("Something failed or was lost; see above.")


if __name__ == "__main__":
    main()
