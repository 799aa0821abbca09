"""Real Chromium, kept to loopback. Use it with a `node`: the ORM cannot run beside Playwright."""

import shutil

import pytest
from playwright.sync_api import sync_playwright

FLAGS = [
    "--no-sandbox",
    "--disable-background-networking",
    "--disable-component-update",
    "--no-proxy-server",
    # This covers numeric addresses too. Playwright's routing would turn off the browser's cache.
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]


def chromium():
    return shutil.which("chromium") or shutil.which("chromium-browser")


@pytest.fixture
def browser():
    # Per test: while Playwright's event loop runs, Django refuses every query in this thread.
    if not chromium():
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium(), args=FLAGS)
        yield launched
        launched.close()


@pytest.fixture
def new_page(browser):
    """Keywords are Playwright's context options. A script error on a page fails the test."""
    errors = []

    def make(**options):
        context = browser.new_context(**{"locale": "en-US"} | options)
        context.set_default_timeout(60_000)
        page = context.new_page()
        page.on("pageerror", lambda failure: errors.append(failure))
        return page

    yield make
    assert errors == []


@pytest.fixture
def page(new_page):
    return new_page()


def log_in(page, node, username="admin", password=None):
    page.goto(f"{node.url}/admin/")
    page.fill("#id_username", username)
    page.fill("#id_password", password or node.password)
    page.click("input[type=submit]")
    page.wait_for_url(f"{node.url}/admin/")


def choose(page, field, typed, shown):
    """Picks an option of one of the admin's autocomplete fields."""
    page.click(f"#{field} + .select2")
    page.fill(".select2-container--open .select2-search__field", typed)
    page.get_by_role("option", name=shown, exact=True).click()
