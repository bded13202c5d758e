"""The reports in headless Chromium."""

import pytest

import bridges
from bridges.examples import examples

CLIPPED = """() => [...document.querySelectorAll("svg text")].filter((text) => {
    const own = text.getBoundingClientRect(), frame = text.closest("svg").getBoundingClientRect();
    return own.width && (own.left < frame.left - 2 || own.right > frame.right + 2
        || own.top < frame.top - 4 || own.bottom > frame.bottom + 4);
}).map((text) => text.textContent)"""
TOO_WIDE = """() => [document.documentElement, ...document.querySelectorAll(".sheet")]
    .filter((box) => box.scrollWidth > box.clientWidth + 1)
    .map((box) => box.innerText.slice(0, 80))"""


@pytest.mark.parametrize("name", examples())
def test_the_report_of_each_example(opened, results_of, example, name):
    quick = {"transverse.mesh": 2, "transverse.stations": [68]}
    results = bridges.run(example(name, changes=quick)) if name == "girder" else results_of(name)
    page = opened(bridges.report_html(results))
    assert page.locator("h1").inner_text() == results.project.name
    assert page.locator("figure svg").count() > 0
    assert (page.evaluate(CLIPPED), page.evaluate(TOO_WIDE)) == ([], [])


@pytest.mark.parametrize("notebook", [False, True])
def test_the_slider_of_the_launch(opened, results_of, notebook):
    results = results_of("launch")
    page = opened(results._repr_html_() if notebook else bridges.report_html(results))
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
