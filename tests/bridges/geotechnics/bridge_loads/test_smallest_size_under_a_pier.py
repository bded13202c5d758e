"""The search for the smallest footing keeps the springs of the one that is given."""

import pytest

import bridges


@pytest.mark.parametrize(("modulus", "warned"), [({"E": "100 MPa"}, True), ({}, False)])
def test_a_smaller_footing_that_would_rock_more_is_warned_of(monkeypatch, modulus, warned):
    monkeypatch.setattr("bridges.geotechnics.footings.design.smallest_width", lambda *_: 5.0)
    section = {"concrete": "C35/45", "rectangle": [2, 2]}
    footing = {"support": "P1", "diameter": 9, "thickness": 1.5, "depth": 1.5}
    project = bridges.Project(
        format=1,
        eurocode={"design_approaches": ["DA2"]},
        deck={"spans": [24, 24], "section": section},
        supports=[
            {"name": "A0"},
            {"name": "P1", "pier": {"height": 18, "section": section}},
            {"name": "A2"},
        ],
        footings=[footing | {"soil": {"gamma": 19, "phi": 33} | modulus}],
    )
    warnings = bridges.run(project, "footings").warnings
    assert any("run again with that width" in text for text in warnings) == warned
