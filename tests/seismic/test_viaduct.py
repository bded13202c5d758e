"""Jamnik (2012), quoted at second hand. The pile spacing and the deck's J are fitted to it."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import bridges
from models import pile_group
from seismic import pier_hinge

PRINTED_HINGES = {
    "longitudinal": {
        "cracking_moment": 5256,
        "yield_point": [0.0025, 24236],
        "ultimate_point": [0.0538, 24181],
        "depth": 1.725,
        "bar_diameter": "28 mm",
    },
    "transverse": {
        "cracking_moment": 31276,
        "yield_point": [0.0007, 74851],
        "ultimate_point": [0.0166, 76170],
        "depth": 4.935,
        "bar_diameter": "19 mm",
    },
}


def test_permanent_axial_forces(results_of):
    printed = [2768, 10637, 10893, 10873, 10884, 10139, 2761]
    assert approx(printed, rel=0.01) == results_of("viaduct").permanent.R


def test_the_design_model(results_of):
    results = results_of("viaduct")
    assert results.modal.period[:2] == approx([1.956, 0.912], rel=0.01)  # Recomputed.
    assert (results.modal.effective_mass.sum(axis=0)[:2] > 0.9 * 6850).all()
    along, across = map(results.response_spectrum.supports, ("longitudinal", "transverse"))
    for found, fixed, movable in [
        (along["V"], [1294, 1236, 1410], [294, 264]),
        (along["M"], [18377, 18287, 20026], [3737, 2112]),
    ]:
        assert found[2:5] == approx(fixed, rel=0.04)
        assert found[[1, 5]] == approx(movable, rel=0.08)
    assert across["V"][[0, 2, 3, 4, 6]] == approx([1418, 1422, 1672, 1653, 1302], rel=0.04)
    assert across["V"][5] == approx(261, rel=0.08)
    assert across["M"][1:5] == approx([4070, 21093, 26679, 24619], rel=0.04)


def test_with_the_stiffness_of_the_movable_bearings(example):
    results = bridges.run(example("viaduct", "stiff_bearings"), ["modal", "response_spectrum"])
    modes, V = results.modal, results.response_spectrum.supports("transverse")["V"]
    assert modes.period[:2] == approx([1.75, 0.90], rel=0.03)
    assert modes.period[2] == approx(0.43, rel=0.06)
    assert np.diag(modes.effective_mass[:2, :2]) == approx([5685, 4864], rel=0.02)
    assert V[[0, 2, 3, 4, 6]] == approx([1333, 1401, 1661, 1631, 1209], rel=0.04)
    assert V[[1, 5]] == approx([348, 277], rel=0.10)


def test_with_half_the_pier_stiffness(example):
    project = example("viaduct", "stiff_bearings", {"seismic.stiffness": 0.5})
    results = bridges.run(project, ["modal", "response_spectrum"])
    assert results.modal.period[:2] == approx([2.1, 0.93], rel=0.03)
    assert results.modal.period[2] == approx(0.43, rel=0.06)
    assert results.response_spectrum.deck("longitudinal")["d"].max() == approx(0.254, rel=0.02)


@pytest.mark.parametrize(
    ("direction", "L_pl", "rotations"),
    [
        ("longitudinal", 1.588, (8.6e-4, 0.012, 0.089)),
        ("transverse", 1.534, (3.1e-4, 0.0033, 0.026)),
    ],
)
def test_hinges_from_the_printed_curve(example, direction, L_pl, rotations):
    pier = example("viaduct", changes={"sections.pier.hinge": PRINTED_HINGES}).supports[2].pier
    hinge = pier_hinge(pier, 10893, direction)
    assert hinge.L_pl == approx(L_pl, rel=1e-3)
    assert (hinge.theta_cr, hinge.theta_y, hinge.theta_u) == approx(rotations, rel=0.02)


def test_a_hinge_half_as_long_as_the_section_is_deep(example):
    changes = {"sections.pier.hinge": PRINTED_HINGES, "supports.S3.pier.hinge_length": "half_depth"}
    hinge = pier_hinge(example("viaduct", changes=changes).supports[3].pier, 10893, "longitudinal")
    assert 14.8 * np.array([hinge.theta_y, hinge.theta_u]) == approx([0.183, 0.85], rel=0.01)


def order(curve, event):
    return [(e.name, e.d, e.F) for e in curve.events if e.event == event]


def test_pushover_with_the_printed_hinges(example):
    project = example("viaduct", changes={"sections.pier.hinge": PRINTED_HINGES})
    along, mode, uniform, _ = bridges.run(project, "pushover").pushover
    assert (along.n2.Fy_star, along.target) == approx((5045, 0.25), rel=0.01)
    # The printed 5460 t rounds the deck's 279/9.81 t/m to 28.4.
    m_star = 5460 + 180 * (279 / 9.81 - 28.4)
    assert (along.n2.gamma, along.n2.m_star) == approx((1, m_star), rel=1e-3)
    assert along.n2.T_star == approx(2.78, rel=0.02)
    assert (along.n2.dy_star, along.n2.Se, along.n2.qu) == approx((0.181, 1.281, 1.39), rel=0.04)
    assert [name for name, _, _ in order(along, "yield")] == ["S4", "S2", "S3"]
    assert np.interp([0.05, 0.1, 0.15], along.d, along.F) == approx([1747, 2814, 3881], rel=0.01)

    assert mode.n2.m_star == approx(3650, rel=0.03)
    assert mode.n2.gamma == approx(1.26, rel=0.01)
    yields = {name: F for name, _, F in order(mode, "yield")}
    assert list(yields) == ["S3", "S4", "S2"]
    assert yields == approx({"S2": 24000, "S3": 21500, "S4": 22800}, rel=0.07)
    assert order(mode, "failure") == [("S3", approx(0.56, rel=0.03), approx(42000, rel=0.03))]
    assert (mode.n2.T_star, mode.target) == approx((0.979, 0.154), rel=0.01)  # Recomputed.
    assert uniform.n2.gamma == 1


def test_the_hardening_fit(example):
    changes = {"sections.pier.hinge": PRINTED_HINGES, "pushover.fit": "hardening"}
    _, mode, uniform, parabolic = bridges.run(
        example("viaduct", changes=changes), "pushover"
    ).pushover
    assert mode.n2.Fy_star == approx(18293, rel=0.13)
    assert (mode.n2.T_star, mode.target) == approx((1.01, 0.159), rel=0.03)
    # Recomputed.
    assert (uniform.n2.T_star, uniform.target) == approx((1.12, 0.141), rel=0.01)
    found = (parabolic.n2.m_star, parabolic.n2.gamma, parabolic.n2.T_star, parabolic.target)
    assert found == approx((3726, 1.234, 1.019, 0.158), rel=0.01)


def test_the_model_of_the_recomputation(example, monkeypatch):
    """With its lumped pile springs and its 30 modes, the recomputed values hold to 1 %."""
    flexibility = {  # u/H, θ/H, θ/M at the pier base, by pile length
        8: (1.614e-6, 2.456e-7, 5.646e-8),
        10.5: (1.792e-6, 2.538e-7, 5.781e-8),
        7: (1.245e-6, 2.145e-7, 5.355e-8),
        6: (1.046e-6, 1.964e-7, 5.189e-8),
        9: (1.727e-6, 2.511e-7, 5.702e-8),
    }

    def lumped(piles, depth):
        group, (u, coupled, theta) = pile_group(piles, depth), flexibility[piles.length]
        sway, centre = 1 / (4 * (u - coupled**2 / theta)), coupled / theta - 1.8
        bending = 1 / (4 * theta) - group.axial * 1.75**2 + sway * centre**2
        stiffness = np.array([[sway, sway * centre], [sway * centre, bending]])
        return replace(group, lateral=replace(group.lateral, stiffness=stiffness))

    monkeypatch.setattr("models.supports._condensed", lumped)
    monkeypatch.setattr("seismic.modes._enough", lambda *_: True)
    monkeypatch.setattr("seismic.response.MASS_SHARE", 0)
    changes = {"sections.pier.hinge": PRINTED_HINGES, "pushover.fit": "hardening"}
    results = bridges.run(example("viaduct", changes=changes), ["response_spectrum", "pushover"])
    along, across = map(results.response_spectrum.supports, ("longitudinal", "transverse"))
    assert along["V"][1:6] == approx([308, 1320, 1251, 1415, 278], rel=0.01)
    assert across["V"] == approx([1413, 333, 1407, 1677, 1618, 270, 1307], rel=0.01)
    assert across["M"][1:6] == approx([3950, 21146, 26754, 24428, 2088], rel=0.01)
    n2 = results.pushover[1].n2
    assert (n2.Fy_star, n2.dy_star, n2.target) == approx((19996, 0.143, 0.1586), rel=0.01)


def test_pushover_with_computed_hinges(results_of):
    along, mode, *_ = results_of("viaduct").pushover
    assert (along.n2.T_star, along.target, mode.target) == approx((2.67, 0.251, 0.154), rel=0.01)
    assert [hinge.state for hinge in along.hinges] == ["elastic", *["yielded"] * 3, "elastic"]
    assert [hinge.state for hinge in mode.hinges] == ["elastic", *["cracked"] * 3, "elastic"]
