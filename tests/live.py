"""Fixtures with real processes: the launcher on the test database, a browser, and private services."""

import os
from dataclasses import dataclass
from urllib.parse import quote, urlsplit

import pytest
from django.db import connection
from playwright.sync_api import sync_playwright

from tests.chromium import QUIET_FLAGS, find_chromium
from tests.factories import PASSWORD
from tests.processes import KNPC_DSS, ROOT, Process
from tests.services import private_services, services_are_installed


@dataclass
class Site:
    url: str
    process: Process


def skip_outside_ci(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture
def services():
    """A Postgres and a Redis of this test's own."""
    if not services_are_installed():
        skip_outside_ci("Postgres and Redis are not installed")
    with private_services() as started:
        yield started


def _test_database_url():
    name = str(connection.settings_dict["NAME"])
    if connection.vendor == "sqlite":
        return f"sqlite:///{quote(name)}"
    return urlsplit(os.environ["DATABASE_URL"])._replace(path=f"/{name}").geturl()


@pytest.fixture(scope="module")
def _launcher(django_db_setup, tmp_path_factory):
    """By module, so that its worker and sweeper never touch the runs of other tests."""
    environment = {
        **os.environ,
        "DATABASE_URL": _test_database_url(),
        "DJANGO_SETTINGS_MODULE": "tests.settings",
        "PYTHONPATH": str(ROOT),
    }
    process = Process([*KNPC_DSS, "serve", "--port", "0"], environment, tmp_path_factory.mktemp("site") / "serve.log")
    try:
        yield Site(process.wait_for_address(), process)
    finally:
        process.stop()


@pytest.fixture
def site(_launcher, transactional_db):
    """A server with a worker that sees whatever the test saves. Call `site.process.wait_for_worker()` before a run."""
    already = len(_launcher.process.output)
    yield _launcher
    print(_launcher.process.output[already:])


@pytest.fixture(scope="module")
def browser():
    program = find_chromium()
    if program is None:
        skip_outside_ci("there is no chromium or google-chrome on PATH")
    # Playwright keeps an event loop running in this thread, which Django would take for asynchronous code.
    with pytest.MonkeyPatch.context() as patch, sync_playwright() as playwright:
        patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
        yield playwright.chromium.launch(executable_path=program, args=QUIET_FLAGS)


@pytest.fixture
def new_page(browser, site):
    """Opens a page with cookies of its own. It takes Playwright's context options; addresses may be relative."""
    contexts = []

    def open_page(**options):
        contexts.append(browser.new_context(base_url=site.url, **options))
        return contexts[-1].new_page()

    yield open_page
    for context in contexts:
        context.close()


@pytest.fixture
def page(new_page):
    return new_page()


@pytest.fixture
def log_in(new_page, scheduler):
    """Opens a page as that user, and fails the test on any script error. "scheduler" always exists."""
    faults = []

    def as_user(username, address="/", **options):
        page = new_page(**options)
        page.on("pageerror", faults.append)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.goto(f"/login/?next={address}")
        page.locator("[name=username]").fill(username)
        page.locator("[name=password]").fill(PASSWORD)
        page.keyboard.press("Enter")
        page.wait_for_url(lambda url: "/login/" not in url)
        return page

    yield as_user
    assert faults == []
