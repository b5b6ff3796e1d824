"""Fixtures that drive the Chromium on PATH. A test module imports them: `from support.browser import *`."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright

__all__ = ["browser", "page"]

_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
_QUIET = (
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost",
)


def launch(playwright):
    """Chromium with no traffic of its own. SLIPBOOK_CHROMIUM names one that is not on PATH."""
    program = os.environ.get("SLIPBOOK_CHROMIUM") or next(filter(None, map(shutil.which, _NAMES)), None)
    if program is None:
        pytest.skip("no Chromium is on PATH")
    return playwright.chromium.launch(executable_path=program, args=list(_QUIET))


@pytest.fixture(scope="module")
def browser():
    """One for each module, because two running Playwrights cannot share a thread."""
    with sync_playwright() as playwright:
        chromium = launch(playwright)
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    """A fresh desktop page. An error in any script fails the test."""
    context = browser.new_context(viewport={"width": 1280, "height": 900}, accept_downloads=True)
    errors = []
    context.on("weberror", lambda failure: errors.append(failure.error))
    yield context.new_page()
    context.close()
    assert not errors
