"""Headless Chromium. Without one on the PATH, or in SPANWISE_BROWSER, its tests skip."""

import os
import shutil

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def browser():
    names = (os.environ.get("SPANWISE_BROWSER"), "chromium", "chromium-browser", "google-chrome")
    if not (path := next(filter(None, map(shutil.which, filter(None, names))), None)):
        pytest.skip("Install Chromium, or name it in SPANWISE_BROWSER.")
    with sync_playwright() as playwright:
        started = playwright.chromium.launch(executable_path=path, args=["--disable-quic"])
        yield started
        started.close()


@pytest.fixture
def opened(browser, tmp_path):
    """Open a page offline. The test fails if it has a script error or asks for another file."""
    page, faults = browser.new_page(offline=True), []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda line: line.type == "error" and faults.append(line.text))
    page.on("request", lambda asked: asked.is_navigation_request() or faults.append(asked.url))

    def show(html):
        (path := tmp_path / "report.html").write_text(html, encoding="utf-8")
        page.goto(path.as_uri())
        return page

    yield show
    page.close()
    assert faults == []
