"""Headless Chromium, and a reader of typeset arithmetic.

Without a Chromium on the PATH, or in SPANWISE_BROWSER, the tests that need one skip.
"""

import math
import os
import shutil
from html.parser import HTMLParser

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


class _Degrees:
    """`30 ** _Degrees()` is 30° in radians: the sign binds as tightly as an exponent."""

    def __rpow__(self, angle):
        return math.radians(angle)


class _Reader(HTMLParser):
    """Reads typeset arithmetic as a person does: by its layout, and blind to the unseen text."""

    def __init__(self):
        super().__init__()
        self.python, self.open, self.is_cube_root = "", [], False

    def handle_starttag(self, tag, attrs):
        kind = dict(attrs).get("class", tag)
        opening = {"sup": "**(", "span": "(", "f": "(", "a": "abs(", "r": "sqrt("}
        if kind == "r" and self.is_cube_root:
            opening["r"] = "cbrt("
        if kind == "span" and self.python.endswith(")"):  # The row under a fraction's bar.
            opening["span"] = "/("
        self.is_cube_root = kind == "d"
        self.python += opening.get(kind, "")
        self.open.append((kind, ")" if kind in opening else ""))

    def handle_endtag(self, tag):
        self.python += self.open.pop()[1]

    def handle_data(self, data):
        if not (self.open and self.open[-1][0] in ("s", "d")):
            self.python += data


@pytest.fixture(scope="session")
def calculator():
    """The value of an expression in numbers, from its HTML."""
    signs = str.maketrans({"−": "-", "×": "*", "π": "pi", "∞": "inf", "|": "", "°": "**DEGREES"})
    names = vars(math) | {"ln": math.log, "rad": math.radians, "deg": math.degrees}
    names |= {"arcsin": math.asin, "arccos": math.acos, "arctan": math.atan, "DEGREES": _Degrees()}

    def evaluate(html):
        (reader := _Reader()).feed(html)
        reader.close()
        return eval(
            reader.python.replace("\xa0", " ").translate(signs).removeprefix("= "), dict(names)
        )

    return evaluate
