"""The reports in headless Chromium."""

import shutil
import subprocess
from dataclasses import replace

import pytest
from playwright.sync_api import expect

import bridges
from bridges.examples import examples
from bridges.project.source import Report
from bridges.report.blocks import Chapter, table
from bridges.report.template import page as page_html
from bridges.report.title_block import TitleBlock

CLIPPED = """() => [...document.querySelectorAll("svg text")].filter((text) => {
    const own = text.getBoundingClientRect(), frame = text.closest("svg").getBoundingClientRect();
    return own.width && (own.left < frame.left - 2 || own.right > frame.right + 2
        || own.top < frame.top - 4 || own.bottom > frame.bottom + 4);
}).map((text) => text.textContent)"""
TOO_WIDE = """() => [document.documentElement, ...document.querySelectorAll(
    ".sheet, .matrix, .working td, .working li")]
    .filter((box) => box.scrollWidth > box.clientWidth + 1)
    .map((box) => box.innerText.slice(0, 80))"""
DEAD_LINKS = """() => [...document.querySelectorAll("a[href^='#']")].map((link) => link.hash)
    .filter((hash) => !document.getElementById(hash.slice(1)))"""
WORKED = """() => [...document.querySelectorAll(".working h4")].map((heading) => heading.id)"""
ARITHMETIC = """() => [...document.querySelectorAll(".working .x")]
    .map((sum) => [sum.innerHTML, sum.nextElementSibling.textContent])"""
BROKEN_EARLY = """() => [...document.querySelectorAll(".f > span")].filter((row) =>
    !row.querySelector(".r") && row.offsetWidth < row.closest("td").offsetWidth / 2
    && row.offsetHeight > 2.2 * parseFloat(getComputedStyle(row).fontSize)
).map((row) => row.innerText)"""
"""Numerators and denominators on two lines, though there is room for one."""
A4_TEXT = {"width": 688, "height": 1000}
"""In pixels, within the margins."""


@pytest.mark.parametrize("name", examples())
def test_the_report_of_each_example(opened, reported, report_of, calculator, name):
    results, page = reported(name), opened(report_of(name))
    assert page.locator("h1").inner_text() == results.project.name
    assert page.locator("figure svg").count() > 0
    assert (page.evaluate(CLIPPED), page.evaluate(TOO_WIDE)) == ([], [])
    assert page.evaluate(DEAD_LINKS) == []
    assert sorted(page.evaluate(WORKED)) == sorted(check.id for check in results.checks)

    page.emulate_media(media="print")
    page.set_viewport_size(A4_TEXT)
    assert (page.evaluate(TOO_WIDE), page.evaluate(BROKEN_EARLY)) == ([], [])
    printed = page.evaluate(ARITHMETIC)
    assert bool(printed) == any(s.expression for check in results.checks for s in check.steps)
    for html, result in dict.fromkeys(map(tuple, printed)):
        if result.startswith("≈ 0"):  # Terms that cancel. The working's own tests have all digits.
            continue
        value = float(result.split()[1].replace("−", "-").replace("∞", "inf"))
        # The result has four digits, and the numbers put in give it within 0.05 %.
        expected = pytest.approx(value, rel=1.1e-3) if value else pytest.approx(0, abs=1e-6)
        assert calculator(html) == expected, html


@pytest.fixture(scope="module")
def small(example):
    return bridges.run(example("foundations"), only="footings")


@pytest.mark.parametrize("notebook", [False, True])
def test_from_the_matrix_to_a_working_its_chapter_and_back(opened, small, notebook):
    page = opened(small._repr_html_() if notebook else bridges.report_html(small))
    page.set_viewport_size({"width": 420, "height": 700})
    report = page.frame_locator("iframe") if notebook else page
    worst = small.checks[0]

    report.locator(".matrix td.failed a").first.click()
    expect(report.locator("#C1")).to_be_in_viewport()
    expect(report.locator("#C1")).to_contain_text(f"{worst.check} of {worst.part}")
    report.locator(".working:has(#C1)").get_by_role("link", name="Chapter").click()
    expect(report.locator("h2:target")).to_have_text(f"Footing: {worst.part}")
    report.locator(".own-checks a[href='#C1']").click()
    expect(report.locator("#C1")).to_be_in_viewport()

    expect(report.locator(".menu summary")).to_be_in_viewport()
    report.locator(".menu summary").click()
    report.locator(".menu").get_by_role("link", name="Summary").click()
    expect(report.locator("h1")).to_be_in_viewport()


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="Install pdftotext, of Poppler.")
def test_every_printed_page_has_its_title_and_number_and_nothing_is_folded_away(opened):
    rows = {"name": [f"bridge {number}" for number in range(150)]}
    column = ("name", "Name", None)
    grid = replace(table("All.", rows, column), folded=True)
    html = page_html(
        title='Pad "A" </style>',
        title_block=TitleBlock(report=Report(job="2417", prepared="A. Novak")),
        status="none",
        verdict="",
        chapters=[Chapter("Bridges", [grid, table("Long.", {"name": ["x" * 200]}, column)])],
    )
    page = opened(html)
    page.set_viewport_size(A4_TEXT)
    assert page.evaluate(TOO_WIDE) == []
    pdf = page.pdf(prefer_css_page_size=True)
    done = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True)
    *pages, _ = done.stdout.decode().split("\f")
    assert len(pages) > 2
    for number, text in enumerate(pages, 1):
        for furniture in ('Pad "A" </style>', "Job 2417", f"Page {number} of {len(pages)}"):
            assert furniture in text
    assert "A. Novak" in pages[0]
    assert set(rows["name"]) <= set("".join(pages).splitlines())


@pytest.mark.parametrize("notebook", [False, True])
def test_the_slider_of_the_launch(opened, results_of, report_of, notebook):
    results = results_of("launch")
    page = opened(results._repr_html_() if notebook else report_of("launch"))
    figure = (page.frame_locator("iframe") if notebook else page).locator(".slider")
    drawings = set()
    for key, position in (
        ("Home", results.launch.position[0]),
        ("End", results.launch.position[-1]),
    ):
        figure.locator("input").press(key)
        assert figure.locator("output").inner_text().startswith(f"Position {position:g} m")
        drawings.add(figure.locator("svg").inner_html())
    assert len(drawings) == 2
    assert "NaN" not in "".join(drawings)
    if not notebook:
        page.emulate_media(media="print")
        expect(figure).to_be_hidden()
        expect(page.locator(".stages svg").last).to_be_visible()
        assert f"Position {results.launch.position[-1]:g} m" in page.locator(".stages").inner_text()
