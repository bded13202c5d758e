"""The 3D view: its scene against the file and the modes, and its page in a browser."""

import numpy as np
import pytest
import shapely

import bridges
from bridges.report.view3d import view_3d
from bridges.report.view3d.motions import between
from bridges.report.view3d.scene import BEARING_HEIGHT, Kind, Node
from models import Deck, InputError

PICTURE = "(canvas) => canvas.toDataURL()"
MIDDLE_PIXEL = """(canvas) => [...canvas.getContext("2d")
    .getImageData(canvas.width / 2, canvas.height / 2 + 3, 1, 1).data]"""
TWO_FRAMES = "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"
SLAB = {"concrete": "C35/45", "rectangle": [8, 1]}


def boxes(view, *kinds):
    """The least and the greatest X, Y and Z of each solid of these kinds."""
    found = []
    for solid in (solid for solid in view.scene.solids if solid.kind in kinds):
        section = shapely.get_coordinates(solid.outline) @ solid.axes
        corners = np.vstack([station.point + section for station in solid.stations])
        found.append([*corners.min(axis=0), *corners.max(axis=0)])
    return np.array(found)


def near(*expected):
    """To the millimetre, by which the polygon of a circle is wider than the circle."""
    return pytest.approx(np.array(expected), abs=1e-3)


@pytest.fixture(scope="module")
def viaduct(example):
    results = bridges.run(example("viaduct"), only=["modal"])
    return view_3d(results.project, results.modal), results.modal


def test_the_overpass_has_the_sizes_of_its_file(example):
    view = view_3d(example("overpass"))
    assert list(view.scene.labels) == ["A0", "P1", "P2", "A3"]
    assert boxes(view, Kind.DECK) == near([0, -4, BEARING_HEIGHT, 48, 4, BEARING_HEIGHT + 1])
    assert boxes(view, Kind.PIER) == near(
        [13.25, -0.75, -6.5, 14.75, 0.75, 0], [33.25, -0.75, -6.5, 34.75, 0.75, 0]
    )
    # The toe of 1.8 m and half the stem lie towards the span.
    assert boxes(view, Kind.ABUTMENT) == near([-3.7, -4.5, -6, 2.3, 4.5, 0])
    footing, cap, *piles = boxes(view, Kind.FOUNDATION)
    assert footing == near(10.75, -3, -7.9, 17.25, 3, -6.5)
    assert cap == near(30.7, -3.3, -8, 37.3, 3.3, -6.5)
    # The support's piles, since their entry in [[piles]] gives no sizes.
    assert len(piles) == 4
    assert piles[0] == near(31.3, -2.7, -34, 32.5, -1.5, -8)


def test_the_girder_has_its_zones_voids_and_bearings(example):
    view = view_3d(example("girder"))
    assert boxes(view, Kind.ZONE)[:, [0, 3]] == near([0, 7], [33, 47], [89, 103], [129, 136])
    assert all(len(solid.outline.interiors) == 1 for solid in view.scene.solids[:7])
    bearings = boxes(view, Kind.FIXED, Kind.GUIDED)
    assert (bearings[:, 1] + bearings[:, 4]) / 2 == near(*[-2.2, 2.2] * 4)


def test_a_bent_stands_under_a_haunch_and_the_last_abutment_faces_the_span():
    haunch = {"start": 15, "end": 25, "section": SLAB | {"rectangle": [8, 2]}}
    column = SLAB | {"rectangle": [1, 2]}
    pier = {"height": 7, "section": column, "columns": 2, "column_spacing": 5}
    soil = {"gamma": 20, "phi": 35}
    abutment = {"height": 5, "stem": 1, "toe": 1, "fill": soil}
    footing = {"soil": soil, "size": [6, 9], "thickness": 1, "depth": 2, "abutment": abutment}
    project = bridges.Project(
        deck={"spans": [20, 20], "section": SLAB, "zones": [haunch]},
        supports=[{"name": "A"}, {"name": "P", "pier": pier}, {"name": "B"}],
        footings=[footing | {"support": "B"}],
    )
    view = view_3d(project)
    assert boxes(view, Kind.ZONE) == near([15, -4, BEARING_HEIGHT - 1, 25, 4, BEARING_HEIGHT + 1])
    assert boxes(view, Kind.PIER) == near(
        [19.5, -3.5, -8, 20.5, -1.5, -1], [19.5, 1.5, -8, 20.5, 3.5, -1]
    )
    assert boxes(view, Kind.ABUTMENT) == near([38.5, -4.5, -6, 44.5, 4.5, 0])


def test_a_section_by_its_properties_is_shown_as_such():
    """Those of a rectangle of 6 m by 2 m."""
    view = view_3d(Deck(spans=[20], section={"concrete": "C35/45", "A": 12, "Iy": 4, "Iz": 36}))
    assert boxes(view, Kind.BY_PROPERTIES) == near(
        [0, -3, BEARING_HEIGHT, 20, 3, BEARING_HEIGHT + 2]
    )
    assert "properties alone" in view.html


def test_a_column_bends_as_a_cantilever_between_its_nodes():
    """Under a tip load, w = x²(3L − x)/6 and w′ = x(2L − x)/2 for P = EI = 1; here L = 6."""
    base = Node(np.zeros(3), np.zeros((1, 6)))
    tip = Node(np.array([0, 0, 6.0]), np.array([[72.0, 0, 0, 0, 18, 0.3]]))
    assert between(base, tip, 1 / 3).motion[0] == pytest.approx([32 / 3, 0, 0, 0, 10, 0.1])


def test_the_scene_moves_as_the_modes_do(viaduct):
    view, modes = viaduct
    shapes, frame = modes.shapes[np.array(list(view.modes)) - 1], modes.frame
    deck = np.stack([node.motion for _, node in view.scene.solids[0].stations], axis=1)
    assert deck == pytest.approx(shapes[:, frame.deck_rows])
    columns = [solid for solid in view.scene.solids if solid.kind is Kind.PIER]
    for column, tags in zip(columns, frame.supports[1:-1], strict=True):
        cap, top = tags.cap_node - 1, tags.top_node - 1
        foot = column.stations[0].node
        arm = foot.point[2] - frame.points[cap, 2]
        assert foot.motion[:, 0] == pytest.approx(shapes[:, cap, 0] + arm * shapes[:, cap, 4])
        assert column.stations[-1].node.motion == pytest.approx(shapes[:, top])


def test_supports_without_mass_move_too():
    """Pads of 10 MN/m on a base of 30 MN/m: in series, the base takes a quarter of the movement.
    The cap of the bent has no weight, and follows the deck that is fixed to it."""
    base = {"bearings": {"longitudinal": 10e3}, "springs": [30e3, *[1e12] * 5]}
    column = SLAB | {"rectangle": [1, 1], "J": 0.14}
    pier = {"height": 7, "section": column, "columns": 2, "column_spacing": 5}
    project = bridges.Project(
        deck={"spans": [20, 20], "section": SLAB | {"J": 2.5}},
        supports=[{"name": "A"} | base, {"name": "P", "pier": pier}, {"name": "B"} | base],
        seismic={"agR": 2, "ground_type": "B", "q": 1, "stiffness": "gross"},
    )
    modes = bridges.run(project, only=["modal"]).modal
    view = view_3d(project, modes)
    along = list(view.modes).index(modes.dominant("longitudinal")[0] + 1)
    for kind, share in ((Kind.GUIDED, 0.25), (Kind.FIXED, 1.0)):
        seat, (_, deck) = next(s for s in view.scene.solids if s.kind is kind).stations
        soffit = deck.motion[along, 0] - 0.5 * deck.motion[along, 4]
        assert seat.node.motion[along, 0] == pytest.approx(share * soffit, rel=1e-4)


def test_the_deck_slides_on_its_free_bearings(viaduct):
    view, modes = viaduct
    along = list(view.modes).index(modes.dominant("longitudinal")[0] + 1)
    for kind, slides in ((Kind.MOVABLE, True), (Kind.FIXED, False)):
        bearing = next(solid for solid in view.scene.solids if solid.kind is kind)
        below, above = (node.motion[along, 0] for _, node in bearing.stations)
        assert (abs(below / above) < 0.1) == slides


def test_the_modes_of_another_bridge_are_refused(viaduct, example):
    with pytest.raises(InputError, match="modes are those of a bridge with other spans"):
        view_3d(example("overpass"), viaduct[1])
    with pytest.raises(InputError, match="bridge is a str"):
        view_3d("viaduct.toml")


def picture(page, canvas):
    page.evaluate(TWO_FRAMES)
    return canvas.evaluate(PICTURE)


def test_the_view_turns_and_shows_a_mode(opened, viaduct):
    view, modes = viaduct
    page = opened(f'<meta charset="utf-8">{view.html}{view.html}')
    page.emulate_media(reduced_motion="reduce")
    figure = page.locator(".view3d").first
    canvas, other = page.locator("canvas").all()
    pictures = [picture(page, canvas)]
    canvas.drag_to(canvas, source_position={"x": 99, "y": 99}, target_position={"x": 200, "y": 80})
    pictures.append(picture(page, canvas))
    for key in ("ArrowLeft", "+"):
        canvas.press(key)
        pictures.append(picture(page, canvas))
    figure.get_by_label("Mode").select_option("1")
    pictures.append(picture(page, canvas))
    assert len(set(pictures)) == len(pictures)
    assert picture(page, other) == pictures[0]
    text = figure.locator("output").inner_text()
    assert text.startswith(f"Mode 1: T = {modes.period[0]:.3f} s")
    assert f"({modes.effective_mass[0, 0] / modes.total_mass:.1%})" in text

    assert picture(page, canvas) == pictures[-1]  # It waits, since motion is to be reduced.
    figure.get_by_text("Play").click()
    assert picture(page, canvas) != pictures[-1]


def test_the_nearest_surface_hides_the_others_in_a_notebook(opened):
    """Over the middle support the deck is a zone, which is blue; under it the base is cream."""
    deck = Deck(spans=[20, 20], section=SLAB, zones=[{"start": 15, "end": 25, "weight": 300}])
    page = opened(view_3d(deck)._repr_html_())
    frame = page.frame_locator("iframe")
    canvas = frame.locator("canvas")
    frame.get_by_text("Plan").click()
    canvas.press("Shift+ArrowUp")  # Clear of the support's name.
    canvas.evaluate(f"() => {TWO_FRAMES}")
    red, _, blue, _ = canvas.evaluate(MIDDLE_PIXEL)
    assert blue > red
    canvas.drag_to(canvas, source_position={"x": 9, "y": 400}, target_position={"x": 9, "y": 5})
    canvas.press("Shift+ArrowDown")
    for _ in range(3):
        canvas.press("ArrowUp")
    canvas.evaluate(f"() => {TWO_FRAMES}")
    red, _, blue, _ = canvas.evaluate(MIDDLE_PIXEL)
    assert red > blue
