"""What a scheduler waits for, timed in a real browser."""

import re
import time
from statistics import median

from playwright.sync_api import Page, sync_playwright

from tests.chromium import QUIET_FLAGS, find_chromium
from tests.deployment import PASSWORD, Deployment

_PAINTED = "() => new Promise(done => requestAnimationFrame(() => setTimeout(done)))"


def report(system: Deployment, repeats: int) -> None:
    if (chromium := find_chromium()) is None:
        print("\nBrowser: not measured, because there is no Chromium on PATH.")
        return
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=QUIET_FLAGS)
        page = browser.new_page(base_url=system.url, viewport={"width": 1440, "height": 900})
        page.set_default_timeout(120_000)
        page.goto("/login/")
        page.fill("[name=username]", "scheduler")
        page.fill("[name=password]", PASSWORD)
        with page.expect_navigation():
            page.press("[name=password]", "Enter")
        waits = [_run_to_calendar(page) for _ in range(repeats)]
        engine = [seconds for (seconds,) in system.sql("SELECT seconds FROM scheduling_run ORDER BY id")]
        extra = [wait - own for wait, own in zip(waits, engine, strict=True)]
        print(
            f"\nFrom the click on Run to the calendar: {median(waits):.2f} s, {median(waits) / median(engine):.2f}"
            f" times the engine's own time. Beyond the engine: median {median(extra):.2f} s, worst {max(extra):.2f} s."
        )
        for view, path in (("station", "/rosters/1/?week=all"), ("employee", "/rosters/1/employees/?week=all")):
            times = [_show(page, path) for _ in range(repeats)]
            cells = page.locator("#calendar td").count()
            print(f"Whole period by {view}, {cells} cells: median {median(times):.2f} s, worst {max(times):.2f} s.")


def _run_to_calendar(page: Page) -> float:
    page.goto("/periods/1/")
    page.once("dialog", lambda dialog: dialog.accept())
    began = time.perf_counter()
    page.get_by_role("button", name="Run", exact=True).click()
    page.wait_for_url(re.compile(r"/rosters/\d+/"))
    page.evaluate(_PAINTED)
    return time.perf_counter() - began


def _show(page: Page, path: str) -> float:
    page.goto("about:blank")
    began = time.perf_counter()
    page.goto(path)
    page.evaluate(_PAINTED)
    return time.perf_counter() - began
