"""Every page that links lead to, for each role: its time and its queries, at two sizes of company."""

import html
import json
import re
from collections.abc import Mapping
from dataclasses import dataclass

from benchmarks.load.timing import p95
from tests.deployment import Deployment
from tests.visitor import Visitor

_LOGINS = {"scheduler": "scheduler", "manager": "manager", "employee": "E0001"}
_MOST_PAGES = 80
_LINK = re.compile(r'<a\b[^>]*\bhref="(/[^"#]*)')
_NOT_A_PAGE = re.compile(r"^/(api|static)/|/downloads/.|\.\w+(\?|$)")


@dataclass(frozen=True)
class Measured:
    """`first` is the visit that found the page, before any cache was warm for it. Times are in milliseconds."""

    status: int
    first: float
    p95: float
    queries: int


def measure(system: Deployment, repeats: int) -> dict[str, Measured]:
    """With one published version and one draft of the four-week period."""
    scheduler = system.log_in()
    system.wait_for_run(scheduler.start_run(gap_percent=5), "done", seconds=300)
    scheduler.post_json("/api/v1/rosters/1/publish/", {"acknowledge_unmanned": True})
    system.wait_for_run(scheduler.start_run(gap_percent=5, seed=1), "done", seconds=300)
    found = {}
    for role, login in _LOGINS.items():
        visitor = system.log_in(login)
        first_visits = _crawl(visitor)
        counting = f"from benchmarks.load.queries import print_counts; print_counts({login!r}, {list(first_visits)!r})"
        for (path, first), queries in zip(first_visits.items(), json.loads(system.python(counting)), strict=True):
            replies = [visitor.get(path) for _ in range(repeats)]
            status, times = max(reply.status for reply in replies), [reply.seconds for reply in replies]
            found[f"{role} {_shape(path)}"] = Measured(status, 1000 * first, p95(times), queries)
    return found


def report(by_size: Mapping[int, Mapping[str, Measured]]) -> bool:
    print("\nPages, in ms: first visit, 95th percentile of the repeats, and queries")
    print(f"{'':56}" + "".join(f"{f'{size} employees':>24}" for size in by_size) + "   ratio")
    for page in dict.fromkeys(page for pages in by_size.values() for page in pages):
        row = [pages.get(page) for pages in by_size.values()]
        cells = "".join(f"{one.first:10.0f}{one.p95:8.0f}{one.queries:6}" if one else " " * 24 for one in row)
        ratio = f"{row[-1].p95 / row[0].p95:8.1f}" if row[0] and row[-1] and len(row) > 1 else ""
        failed = "".join(f"  status {one.status}" for one in row if one and one.status != 200)
        print(f"{page:56}{cells}{ratio}{failed}")
    for size, pages in by_size.items():
        slowest = max(pages, key=lambda page: pages[page].p95)
        print(f"Slowest of {len(pages)} pages with {size} employees: {slowest}, {pages[slowest].p95:.0f} ms.")
    return all(one.status == 200 for pages in by_size.values() for one in pages.values())


def _crawl(visitor: Visitor) -> dict[str, float]:
    """One address of each shape, with the seconds that its first visit took."""
    waiting, shapes, visited = ["/"], {"/"}, dict[str, float]()
    while waiting and len(visited) < _MOST_PAGES:
        reply = visitor.get(path := waiting.pop(0))
        if reply.status == 200 and "<html" not in reply.text[:200]:
            continue
        visited[path] = reply.seconds
        for link in map(html.unescape, _LINK.findall(reply.text)):
            if _shape(link) not in shapes and not _NOT_A_PAGE.search(link):
                shapes.add(_shape(link))
                waiting.append(link)
    return visited


def _shape(path: str) -> str:
    return re.sub(r"\d+", "N", re.sub(r"=[^&]*", "", path))
