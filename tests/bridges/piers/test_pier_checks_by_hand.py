"""Each check of a pier outside the earthquake, from both sides of its limit.

The expected values are worked out here from EN 1992-1-1, for the column of conftest.py.
"""

import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq, fsolve

import bridges
from bridges.actions.declaration import deck_actions
from bridges.piers.forces import SectionForces
from bridges.piers.second_order import foot_eccentricities
from bridges.piers.shear import shears
from bridges.running.analysis import Run
from models import InputError

FCD, FYD, ES, EC = 17e3, 500e3 / 1.15, 200e6, 33e6  # kPa
AS = 20 * math.pi * 0.025**2 / 4
OMEGA = AS * FYD / FCD
FIBRES = (np.mgrid[:150, :150].reshape(2, -1).T + 0.5) / 150 - 0.5
BARS = np.array([(y, z) for y in (-0.43, 0.43) for z in np.linspace(-0.43, 0.43, 10)])
LAYERS = np.array([0.07, 0.93])
SHORT = {"supports.P1.pier.effective_length": {"longitudinal": 1, "transverse": 1}}
SHORT_ACROSS = {"supports.P1.pier.effective_length.transverse": 1}


def the(result, name):
    (check,) = (check for check in result.checks if check.check == name)
    return check


def M_Rd(N, across=0.0, fcd=FCD, fyd=FYD):
    """In kNm, by fibres, with `across` times as much moment across the bridge as along it."""

    def forces(x, angle):
        normal = np.array([math.cos(angle), math.sin(angle)])
        top = np.abs(normal).sum() / 2
        fibre_strains, bar_strains = (0.0035 * (1 - (top - p @ normal) / x) for p in (FIBRES, BARS))
        concrete = fcd * (1 - (1 - np.clip(fibre_strains / 0.002, 0, 1)) ** 2) / len(FIBRES)
        bars = AS / 20 * np.clip(ES * bar_strains, -fyd, fyd)
        return concrete.sum() + bars.sum(), *(concrete @ FIBRES + bars @ BARS)

    def errors(unknowns):
        axial, M_along, M_across = forces(*unknowns)
        return axial - N, M_across - across * M_along

    return math.hypot(*forces(*fsolve(errors, [0.4, 0.01]))[1:])


def cantilever(N, H, phi_ef=2 / 1.35):
    """ei and e2 in m, and NB in kN, of the column under a load at its top."""
    l0, n = 2 * H, N / FCD
    slenderness = l0 * math.sqrt(12)
    Kr = min((1 + OMEGA - n) / (1 + OMEGA - 0.4), 1)
    K_phi = max(1 + (0.35 + 30 / 200 - slenderness / 150) * phi_ef, 1)
    e2 = Kr * K_phi * FYD / ES / (0.45 * 0.93) * l0**2 / 10
    Kc = math.sqrt(30 / 20) * min(n * slenderness / 170, 0.2) / (1 + phi_ef)
    EI = Kc * EC / 1.2 / 12 + ES * AS * 0.43**2
    return 2 / math.sqrt(H) / 200 * l0 / 2, e2, math.pi**2 * EI / l0**2


@pytest.mark.check_case("piers", "pier bending", "pier buckling")
def test_a_slender_cantilever(checked, expect_check):
    for H, weight in ((8, 160), (8, 280), (20, 160)):
        N = 1.35 * 1.25 * 20 * weight
        result = checked(SHORT_ACROSS | {"supports.P1.pier.height": H, "deck.weight": weight})
        e_i, e2, N_B = cantilever(N, H)
        bending, buckling = the(result, "pier bending"), the(result, "pier buckling")
        expect_check(bending, demand=N * (e_i + e2), capacity=M_Rd(N), rel=3e-3)
        expect_check(buckling, demand=N, capacity=N_B, rel=3e-3)
        assert ("It buckles" in (buckling.reason or "")) == (N > N_B)


def test_a_typed_effective_length_stands(checked):
    result = checked({"supports.P1.pier.effective_length": {"longitudinal": 16, "transverse": 1}})
    e_i = 2 / math.sqrt(10) / 200 * 8
    assert result.slenderness["effective_length"] == [16, 1]
    assert the(result, "pier bending").demand == pytest.approx(
        5400 * (e_i + cantilever(5400, 8)[1]), rel=1e-3
    )


def test_a_foundation_that_rocks_gives_elastically(checked):
    """The moment on a rigid base grows by 1/(1 − N·H/spring), and a little more with ei."""
    N, H, spring = 5400, 10, 4e5
    result = checked(SHORT_ACROSS | {"supports.P1.springs": [1e12] * 4 + [spring, 1e12]})
    e_i, e2, _ = cantilever(N, H)
    least = N * (e_i + e2) / (1 - N * H / spring)
    assert least < the(result, "pier bending").demand < 1.25 * least


@pytest.mark.check_case("piers", "pier axial force", "pier minimum bars")
def test_a_short_column_takes_the_least_eccentricity_or_is_crushed(checked, expect_check):
    for weight in (160, 1400):
        N, result = 1.35 * 25 * weight, checked(SHORT | {"deck.weight": weight})
        bending = the(result, "pier bending")
        expect_check(the(result, "pier axial force"), demand=N, capacity=FCD + AS * 0.002 * ES)
        least = max(0.1 * N / FYD, 0.002)
        expect_check(the(result, "pier minimum bars"), demand=1e4 * least, capacity=1e4 * AS)
        assert bending.demand == pytest.approx(N / 30, rel=1e-3)
        assert ("crushed" in (bending.reason or "")) == (not bending.passed) == (weight > 160)


@pytest.mark.check_case("piers", "pier maximum bars", "pier link spacing", "pier link diameter")
def test_detailing(checked, expect_check):
    thick = [{"diameter": 0.05, "count": 11, "start": [0.4, -0.4], "end": [0.4, 0.4]}]
    core = {"size": [0.9, 0.9], "legs_y": 2e-4, "legs_z": 2e-4, "hoop_diameter": 0.01}
    changes = {"sections.pier.bars": thick, "sections.pier.cores": [core | {"hoop_spacing": 0.3}]}
    sound, poor = checked(SHORT), checked(SHORT | changes | {"supports.P1.pier.lap_length": 3})
    expect_check(the(sound, "pier maximum bars"), demand=1e4 * AS, capacity=400)
    expect_check(the(poor, "pier maximum bars"), demand=22 * math.pi * 2.5**2, capacity=400)
    expect_check(the(sound, "pier link spacing"), demand=200, capacity=400)
    expect_check(the(poor, "pier link spacing"), demand=300, capacity=0.6 * 400)
    expect_check(the(sound, "pier link diameter"), demand=25 / 4, capacity=10)
    expect_check(the(poor, "pier link diameter"), demand=50 / 4, capacity=10)


def test_national_values_act(checked):
    values = {
        "theta_0": 0.01,
        "gamma_cE": 1.5,
        "slenderness_factor": 40,
        "column_bars_min": 0,
        "column_bars_min_force": 0.15,
        "column_bars_max": 0.03,
        "column_link_spacing_bars": 12,
    }
    result = checked(SHORT_ACROSS | {"eurocode": values})
    phi_ef, n = 2 / 1.35, 5400 / FCD
    limit = 40 / (1 + 0.2 * phi_ef) * math.sqrt(1 + 2 * OMEGA) * 0.7 / math.sqrt(n)
    steel = math.pi**2 * ES * AS * 0.43**2 / 20**2
    e_i, e2, N_B = cantilever(5400, 10)
    assert result.slenderness["slenderness_limit"][0] == pytest.approx(limit, rel=1e-3)
    assert the(result, "pier bending").demand == pytest.approx(5400 * (2 * e_i + e2), rel=3e-3)
    assert the(result, "pier buckling").capacity == pytest.approx(0.2 * steel + 0.8 * N_B, rel=3e-3)
    assert the(result, "pier minimum bars").demand == pytest.approx(810e4 / FYD, rel=1e-3)
    assert the(result, "pier maximum bars").capacity == pytest.approx(300)
    assert the(result, "pier link spacing").capacity == pytest.approx(300)
    result = checked(SHORT | {"eurocode": {"column_link_spacing": 0.25, "column_bars_min": 0.008}})
    assert the(result, "pier link spacing").capacity == pytest.approx(250)
    assert the(result, "pier minimum bars").demand == pytest.approx(80)


def drawn(force, H=4):
    """Changes by which the deck pushes the pier's top with this force in kN, as it warms or cools.

    All of it is quasi-permanent, its partial factor is 1, and nothing creeps.
    """
    degrees = force * H**3 / (3 * EC / 12) / (20 * 1e-5)
    return SHORT | {
        "supports.P1.bearings.longitudinal": "fixed",
        "supports.P1.pier.height": H,
        "supports.P1.pier.creep_coefficient": 0,
        "temperature": {"uniform": [degrees, degrees], "gradient": [0, 0]},
        "factors.temperature": {"gamma": 1, "psi0": 1, "psi1": 1, "psi2": 1},
    }


def cracked(N, M):
    """σc and σs in MPa, and the depth of the neutral axis in m."""

    def lever(x):
        bars = ES / EC * AS / 2 * (1 - LAYERS / x)
        return x / 2 + bars.sum(), x / 2 * (0.5 - x / 3) + bars @ (0.5 - LAYERS)

    x = brentq(lambda x: lever(x)[1] * N - lever(x)[0] * M, 0.05, 1)
    concrete = N / lever(x)[0] / 1000
    return concrete, ES / EC * concrete * (0.93 / x - 1), x


@pytest.mark.check_case("piers", "pier concrete stress", "pier bar stress", "pier crack width")
def test_stresses_and_cracks(checked, expect_check):
    for force in (300, 1000):
        result = checked(drawn(force))
        drift = force * 4**3 / (3 * EC / 12)
        concrete, steel, x = cracked(4000, 4 * force + 4000 * drift / 8)
        rho = AS / 20 / (0.86 / 9 * min(2.5 * 0.07, (1 - x) / 3))
        stiffened = steel - 0.4 * 0.3 * 30 ** (2 / 3) / rho * (1 + ES / EC * rho)
        spacing = 3.4 * 57.5 + 0.425 * 0.8 * 0.5 * 25 / rho
        width = spacing * max(stiffened, 0.6 * steel) / 200e3
        expect_check(the(result, "pier bar stress"), demand=steel, capacity=400, rel=3e-3)
        expect_check(the(result, "pier crack width"), demand=width, capacity=0.3, rel=5e-3)
        expect_check(the(result, "pier concrete stress"), demand=concrete, capacity=13.5, rel=3e-3)


def test_a_typed_crack_width_is_the_limit(checked):
    assert the(checked({"supports.P1.pier.crack_width": 2e-4}), "pier crack width").capacity == 0.2


def V_Rd_s(cot_theta, fyd=FYD):
    """Of two legs of 1 cm² at 0.2 m, over 0.9 of the depth between the hoops."""
    return 2e-4 / 0.2 * 0.81 * fyd * cot_theta


def V_Rd_c(N, gamma_c=1.5):
    k = 1 + math.sqrt(0.2 / 0.9)
    bending = 0.18 / gamma_c * k * (100 * AS / 2 / 0.9 * 30) ** (1 / 3)
    return 900 * (bending + 0.15 * min(N / 1000, 0.2 * 30 / gamma_c))


def V_Rd_max(cot_theta, gamma_c=1.5):
    return 0.81 * 0.6 * (1 - 30 / 250) * 30e3 / gamma_c / (cot_theta + 1 / cot_theta)


@pytest.mark.check_case("piers", "pier shear and torsion", "pier struts")
def test_shear(checked, expect_check):
    """The imperfection adds N·θ·π/2, and the drift its part. The concrete is stronger than the
    links, and the axial stress is at its cap with 4000 kN and more."""
    for force, cot_theta in ((450, 2.5), (5000, 1)):
        result = checked(drawn(force, H=2))
        drift = force * 2**3 / (3 * EC / 12)
        V = force + 5400 * math.pi * (0.005 / 2 + drift / 4)
        assert V_Rd_s(cot_theta) < V_Rd_c(4000)
        expect_check(
            the(result, "pier shear and torsion"), demand=V, capacity=V_Rd_c(5400), rel=4e-3
        )
        expect_check(the(result, "pier struts"), demand=V, capacity=V_Rd_max(cot_theta), rel=4e-3)


@pytest.mark.parametrize(("torque", "needs_steel"), [(50, False), (600, True)])
def test_a_torque_uses_part_of_each_resistance(torque, needs_steel, column_bridge, checked):
    """The tube's wall is A/u = 0.25 m, so Ak = 0.75² m²."""
    project, one, none = column_bridge(), np.ones(1), np.zeros((1, 2))
    forces = SectionForces(
        station=0,
        level=0.0,
        position="base",
        section=project.sections["pier"],
        names=["twisted"],
        N=0 * one,
        M=none,
        V=np.array([[200.0, 0.0]]),
        T=torque * one,
        N_lasting=one,
        M_lasting=none,
    )
    along, _ = shears(replace(checked().piers[0].persistent.shear[0].design, forces=forces))
    T_Rd_c = 2 * 0.75**2 * 0.25 * 0.7 * 300 * 30 ** (2 / 3) / 1.5
    T_Rd_max = 2 * 0.528 * 20e3 * 0.75**2 * 0.25 / 2.9
    cracking = 200 / V_Rd_c(0) + torque / T_Rd_c
    in_links = (200 + torque * 0.81 / 0.75**2) / V_Rd_s(2.5)
    assert along.utilisation == pytest.approx([min(cracking, in_links)], rel=2e-3)
    struts = along.struts_check("P1", "pier struts").utilisation
    assert struts == pytest.approx(200 / V_Rd_max(2.5) + torque / T_Rd_max, rel=2e-3)
    assert along.needs_torsion_steel == needs_steel


@pytest.mark.check_case("piers", "impact bending", "impact shear", "impact struts")
def test_impact_on_a_cantilever(checked, expect_check):
    """With the permanent load as it is, γc = 1.2 and γs = 1, and the least eccentricity across."""
    for force, cot_theta in ((1000, 2.5), (6000, 1)):
        impact = {"forces": [force, 0], "height": 1.25, "level": 0.75, "angle": 0}
        result = checked(SHORT | {"supports.P1.impact": impact})
        e_i = 2 / math.sqrt(10) / 200 / 2
        V = force + 4000 * e_i * math.pi
        expect_check(
            the(result, "impact bending"),
            demand=math.hypot(2 * force, 4000 / 30),
            capacity=M_Rd(4000, across=4000 / 30 / (2 * force), fcd=0.85 * 30e3 / 1.2, fyd=500e3),
            rel=2e-3,
        )
        expect_check(the(result, "impact shear"), demand=V, capacity=V_Rd_c(4000, 1.2), rel=2e-3)
        expect_check(
            the(result, "impact struts"), demand=V, capacity=V_Rd_max(cot_theta, 1.2), rel=2e-3
        )


def test_a_pier_that_the_deck_holds_is_checked_where_it_is_struck(checked):
    """A propped cantilever has M = R·b there, with R = F·a²·(3·H − a)/(2·H³)."""
    impact = {"traffic": "rail", "level": 4.2, "angle": 0}
    changes = {"supports.P1.impact": impact, "supports.P1.bearings.longitudinal": "fixed"}
    rows = checked(SHORT | changes).to_frame().query("situation == 'impact' and level == 6")
    assert rows.M_first_order_along.abs().max() == pytest.approx(
        4000 * 36 * 24 / 2000 * 4, rel=1e-3
    )


@pytest.mark.parametrize(("impact", "listed"), [(None, True), ("none", False), ("road", False)])
def test_impact_is_checked_or_listed(impact, listed, column_bridge):
    changes = {"traffic.carriageway": 3} | ({"supports.P1.impact": impact} if impact else {})
    results = bridges.run(column_bridge(changes), "piers")
    assert ("impact on the pier" in {row.limit_state for row in results.unchecked}) == listed
    assert ("impact bending" in {check.check for check in results.checks}) == (impact == "road")


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"supports.A0.impact": "road"}, "has no pier"),
        ({"supports.P1.impact": {"traffic": "road", "level": 9}}, "10.5 m above the base"),
        ({"supports.P1.impact": {"height": 1}}, "needs traffic"),
        ({"supports.P1.impact": {"traffic": "none", "height": 1}}, "has no use"),
    ],
)
def test_an_impact_that_makes_no_sense_is_refused(changes, words, column_bridge):
    with pytest.raises(InputError, match=words):
        column_bridge(changes)


@pytest.mark.parametrize(("plate", "fraction"), [("pier", 1), ("deck", 0)])
def test_the_travel_of_a_sliding_bearing_is_an_eccentricity(plate, fraction, checked):
    temperature = {"uniform": [30, 30], "gradient": [0, 0], "bearing_margin": 0}
    result = checked({"temperature": temperature, "supports.P1.pier.sliding_plate": plate})
    base = result.to_frame().iloc[0]
    travel = 1.5 * 30 * 1e-5 * 20
    assert abs(base.M_travel_along) == pytest.approx(fraction * base.N * travel, rel=1e-3)


def test_the_foot_of_a_pier_without_bars_has_its_eccentricity(column_bridge):
    """With Kr = 1, d = h/2 + h/√12 and steel B500."""
    project = column_bridge({"sections.pier.bars": [], "sections.pier.cores": []})
    eccentricities = foot_eccentricities(deck_actions(Run(project=project, engine="numpy")))
    e_i, e2, _ = cantilever(4000, 10, phi_ef=2)  # The unfactored load creeps most.
    expected = e_i + e2 * 0.93 / (0.5 + 12**-0.5)
    assert eccentricities[:, 0] == pytest.approx([0, expected, 0], rel=3e-3)
    results = bridges.run(project)
    assert results.piers is None
    assert "stresses and cracks of the pier" in {row.limit_state for row in results.unchecked}


def test_a_short_lap_weakens_the_base(checked):
    """The lap that the bars need is 1.5·ϕ/4·fyd/fbd."""
    needed = 1.5 * 0.025 / 4 * FYD / (2.25 * 0.7 * 300 * 30 ** (2 / 3) / 1.5)
    result = checked(SHORT | {"supports.P1.pier.lap_length": needed / 2})
    assert result.bending["M_Rd"][0] < 0.95 * result.bending["M_Rd"][1]
    assert the(result, "pier axial force").capacity == pytest.approx(FCD + AS * FYD / 2, rel=1e-3)


def test_links_that_are_not_described_are_listed(checked):
    result = checked({"sections.pier.cores": []})
    assert [row.limit_state for row in result.unchecked] == ["links of the pier"]


def test_a_wall_needs_no_closer_links_at_a_lap(checked):
    changes = {"sections.pier.rectangle": [1.0, 4.5], "supports.P1.pier.lap_length": 3}
    assert the(checked(SHORT | changes), "pier link spacing").capacity == 400


def test_the_concrete_under_the_bearings_is_named_as_unchecked():
    results = bridges.run(bridges.load(bridges.example_path("overpass")), "permanent")
    rows = [row for row in results.unchecked if row.limit_state == "concrete under the bearings"]
    assert [row.part for row in rows] == ["P1", "P2"]
