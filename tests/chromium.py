"""The browser that is installed on this machine. Playwright's own download is not needed."""

import shutil

from playwright.sync_api import Page

QUIET_FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


def find_chromium() -> str | None:
    return next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)


def fits_its_width(page: Page) -> bool:
    """Measured once styles and fonts have arrived: the text is there before they are."""
    page.wait_for_load_state()
    return bool(page.evaluate("document.fonts.ready.then(() => document.documentElement.scrollWidth <= innerWidth)"))
