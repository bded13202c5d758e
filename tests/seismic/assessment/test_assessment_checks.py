"""Each check of the pushover and the assessment, from both sides, against closed forms.

The deck is rigid and weighs 1000 t. Where a pier has bars, its moment-curvature is an input here:
it has its own tests. The clauses of EN 1998-3 are written out again from memory of the standard.
"""

import math

import numpy as np
import pytest
from pytest import approx

from models import Section, moment_curvature
from seismic import AssessmentSettings, PushoverSettings, Seismic, assess_bridge, pushover_analysis
from tests.working_rules import assert_sound_working

ALONG = PushoverSettings(longitudinal=["uniform"], p_delta=False)
ALIKE = AssessmentSettings(return_periods=(475, 475, 475), knowledge_level="KL3")
MASS, WEIGHT, TC = 1000.0, 9810.0, 0.5
FREE = {"longitudinal": "free"}


def site(ag, **keys):
    return Seismic(agR=ag, ground_type="B", **keys)


def Se(ag, T):
    """EN 1998-1, Eqs. (3.2) to (3.5), on ground B."""
    return 1.2 * ag * min(1 + 1.5 * T / 0.15, 2.5, 2.5 * TC / T, 2.5 * TC * 2 / T**2)


def Sd(ag, T):
    return Se(ag, T) * (T / (2 * math.pi)) ** 2


def period(mass, stiffness):
    return 2 * math.pi * math.sqrt(mass / stiffness)


def target(ag, Fy, dy, mass=MASS):
    """EN 1998-1, Eqs. (B.9) to (B.12)."""
    T = period(mass, Fy / dy)
    qu = mass * Se(ag, T) / Fy
    return Sd(ag, T) / qu * (1 + (qu - 1) * TC / T) if T < TC and qu > 1 else Sd(ag, T)


def given_rotations(h):
    """θy and θu of the hinge of `stick_bridge`. EN 1998-2, E.3.2."""
    length, squat = 0.1 * h + 0.015 * 500 * 0.03, min(math.sqrt(h / 1.8 / 3), 1)
    return 0.002 * h / 3, 0.002 * h / 3 + squat * 0.028 * length * (1 - length / (2 * h))


def named(checks, name, part=None, state=""):
    (found,) = (
        c for c in checks if c.check == name and part in (None, c.part) and c.case.startswith(state)
    )
    return found


def reach(result, state, part, mode):
    (found,) = (p for p in result.parts if (p.limit_state, p.part, p.mode) == (state, part, mode))
    return found


def column(bar=0.025, legs=4e-4):
    """1 m square, with eight bars on each of two faces."""
    rows = [
        {"diameter": bar, "count": 8, "start": [y, -0.44], "end": [y, 0.44]} for y in (-0.44, 0.44)
    ]
    return Section(
        concrete={"fck": 22, "fcm": 30},
        steel={"fyk": 400, "fym": 450},
        rectangle=[1, 1],
        bars=rows,
        cores=[{"size": [0.92, 0.92], "hoop_spacing": 0.15, "legs_y": legs, "legs_z": legs}],
    )


class ByHand:
    """Annex A for `column`, as a cantilever of the height L under the force N."""

    def __init__(self, L, N=WEIGHT / 2, bar=0.025, legs=4e-4):
        self.L, self.N, self.bar, self.legs = L, N, bar, legs
        self.curve = moment_curvature(column(bar, legs), N, "longitudinal")
        self.M_y, self.M_u = self.curve.bilinear_yield.M, self.curve.ultimate.M
        self.theta_bending = self.curve.bilinear_yield.curvature * L / 3
        self.alpha_s = (1 - 0.15 / 1.84) ** 2

    def theta_y(self, shift=0.0, confidence=1.0):
        """Eq. (A.10b)."""
        phi = self.curve.first_yield.curvature / confidence
        slip = phi * self.bar * 450 / confidence / (8 * math.sqrt(30 / confidence))
        return phi * (self.L + shift) / 3 + 0.0014 * (1 + 1.5 / self.L) + slip

    def theta_u(self, confidence=1.0):
        """Eq. (A.1), but no more than EN 1998-2, E.3.2 gives."""
        fc = 30 / confidence
        confined = 25 ** (self.alpha_s / 3 * self.legs / (0.15 * 0.92) * 450 / 30)
        length = 0.1 * self.L + 0.015 * 400 * self.bar
        plastic = self.curve.ultimate.curvature - self.curve.bilinear_yield.curvature
        annex_e = self.theta_bending + plastic * length * (1 - length / (2 * self.L))
        annex_a = 0.016 / 1.5 * 0.3 ** (self.N / 1000 / fc) * fc**0.225 * self.L**0.35 * confined
        return min(annex_a, annex_e)

    def V_R(self, ductility=1.0, confidence=1.0):
        """Eq. (A.12), with γc = 1.5 and γs = 1.15."""
        fc, fyw, A = 30 / confidence / 1.5, 450 / confidence / 1.15, 0.94
        section = self.curve.section
        weak = section.replace(
            concrete={"fcm": 30 / confidence, "E": section.concrete.E},
            steel={"fym": 450 / confidence},
        )
        phi = moment_curvature(weak, self.N, "longitudinal").first_yield.curvature
        x = 0.94 - 450 / confidence / 200e3 / phi  # As the bars yield.
        rho = 100 * 16 * math.pi * self.bar**2 / 4 / A
        concrete = 0.16 * rho * (1 - 0.16 * min(5, self.L)) * math.sqrt(fc) * A
        worn = 1 - 0.05 * min(max(ductility - 1, 0), 5)
        arch = (1 - x) / (2 * self.L) * self.N / 1000
        return 1000 / 1.15 * (arch + worn * (concrete + self.legs / 0.15 * 0.88 * fyw))


@pytest.fixture
def one_loose_pier(stick_bridge):
    """P0 holds the deck with a given hinge, and P1 has other bearings."""

    def make(bearings, height=10, **pier):
        held = stick_bridge([10, 10])
        loose = stick_bridge([10, height], bearings, **pier).supports[1]
        return held.replace(supports=[held.supports[0], loose])

    return make


@pytest.fixture
def short_pier(stick_bridge):
    """One pier of 4 m, whose period is below TC, between abutments that slide."""
    bridge = stick_bridge([4, 4, 4])
    joint = {"travel": 0.05, "seat": 0.5, "seismic_share": 1}
    first, pier, last = bridge.supports
    first = first.replace(pier=None, bearings=FREE | {"travel": 0.06}, joint=joint)
    return bridge.replace(supports=[first, pier, last.replace(pier=None, bearings=FREE)])


@pytest.mark.check_case("pushover", "target displacement", "plastic rotation")
def test_the_checks_of_a_pushover(stick_bridge, expect_check):
    theta_y, theta_u = given_rotations(10)
    for ag in (3, 20):
        (curve,) = pushover_analysis(stick_bridge([10, 10]), site(ag), ALONG)
        d = target(ag, 4000, 10 * theta_y)
        expect_check(named(curve.checks, "target displacement"), demand=d, capacity=10 * theta_u)
        expect_check(
            named(curve.checks, "plastic rotation", "P0"),
            demand=d / 10 - theta_y,
            capacity=(theta_u - theta_y) / 1.4,
            rel=2e-3,
        )


@pytest.mark.check_case("assessment", "target displacement")
def test_the_target_of_near_collapse_must_lie_on_the_curve(stick_bridge, expect_check):
    theta_y, theta_u = given_rotations(10)
    for ag in (3, 9):
        result = assess_bridge(stick_bridge([10, 10]), site(ag), pushover=ALONG)
        d = target(ag * (2475 / 475) ** (1 / 3), 4000, 10 * theta_y)
        expect_check(named(result.checks, "target displacement"), demand=d, capacity=10 * theta_u)
        # A hinge that is given takes γel = 1.7 of Eq. (A.4).
        assert named(result.checks, "chord rotation", "P0", "NC").capacity == approx(theta_u / 1.7)


@pytest.mark.check_case("assessment", "chord rotation")
@pytest.mark.parametrize(("level", "confidence"), [("KL3", 1.0), ("KL1", 1.35)])
def test_chord_rotations_with_the_stiffness_of_annex_a(
    stick_bridge, expect_check, level, confidence
):
    hand, bridge = ByHand(5), stick_bridge([5, 5], section=column())
    limits = {
        "DL": hand.theta_y(confidence=confidence),
        "SD": 0.75 * hand.theta_u(confidence),
        "NC": hand.theta_u(confidence),
    }
    for ag in (0.5, 4):
        result = assess_bridge(
            bridge, site(ag), ALIKE.replace(knowledge_level=level), pushover=ALONG
        )
        # The period is above TC, so every analysis gives the elastic displacement.
        theta = Sd(ag, period(MASS, 2 * hand.M_y / 5 / (5 * hand.theta_y()))) / 5
        for state, limit in limits.items():
            check = named(result.checks, "chord rotation", "P0", state)
            expect_check(check, demand=theta, capacity=limit, rel=3e-3)
            assert reach(result, state, "P0", "chord rotation").ag == approx(
                ag * limit / theta, rel=3e-3
            )


@pytest.mark.check_case("assessment", "cyclic shear")
def test_a_pier_that_fails_in_shear_before_it_yields(stick_bridge, expect_check):
    hand = ByHand(2.5, bar=0.04, legs=1e-4)
    bridge = stick_bridge([2.5, 2.5], section=column(0.04, 1e-4))
    settings = ALIKE.replace(knowledge_level="KL2")
    for ag in (0.5, 1.2):
        result = assess_bridge(bridge, site(ag), settings, pushover=ALONG)
        V = MASS * 2.5 * 1.2 * ag / 2  # On the plateau, with any stiffness.
        check = named(result.checks, "cyclic shear", "P0")
        expect_check(check, demand=V, capacity=hand.V_R(confidence=1.2), rel=3e-3)
        for state in ("DL", "SD", "NC"):
            first = result.governing(state)
            assert (first.mode, first.ag) == ("cyclic shear", approx(ag * check.capacity / V, 1e-3))


def test_shear_is_that_of_the_stiffer_pier_until_it_yields_and_wears(stick_bridge):
    hand, bridge = ByHand(5), stick_bridge([5, 5], section=column())
    weak, strong = (assess_bridge(bridge, site(ag), ALIKE, pushover=ALONG) for ag in (0.4, 4))
    T = period(MASS, 2 * hand.M_y / 5 / (5 * hand.theta_bending))
    assert named(weak.checks, "cyclic shear", "P0").demand == approx(MASS * Se(0.4, T) / 2, 2e-3)
    theta = named(strong.checks, "chord rotation", "P0", "NC").demand
    check = named(strong.checks, "cyclic shear", "P0")
    assert 0.999 * hand.M_y / 5 <= check.demand <= 1.001 * max(hand.M_y, hand.M_u) / 5
    assert check.capacity == approx(hand.V_R(theta / hand.theta_y()), rel=3e-3)


def test_a_short_pier_yields_at_its_strength_over_the_plateau(stick_bridge):
    """This needs no standard. With cracks in shear, Eq. (A.10b) shifts the tension by z."""
    hand = ByHand(2, legs=2e-3)
    bridge = stick_bridge([2, 2], section=column(legs=2e-3))
    result = assess_bridge(bridge, site(2), ALIKE, pushover=ALONG)
    Fy, dy = 2 * hand.M_y / 2, 2 * hand.theta_y(shift=0.88)
    assert reach(result, "DL", "P0", "chord rotation").ag == approx(Fy / (3 * MASS), rel=3e-3)
    check = named(result.checks, "chord rotation", "P0", "NC")
    assert check.demand == approx(target(2, Fy, dy) / 2, rel=3e-3)
    assert check.case == "NC, longitudinal, uniform"


@pytest.mark.check_case("assessment", "lap splice")
def test_the_lap_that_is_needed_does_not_depend_on_the_one_given(stick_bridge, expect_check):
    hand = ByHand(5)
    held = 4 / 16 * hand.alpha_s * 4e-4 / (0.15 * 0.92)  # Four of the bars are in a corner.
    needed = 0.025 * 450 / ((1.05 + 14.5 * held * 450 / 30) * math.sqrt(30))  # A.3.2.2(4)
    for lap in (0.1, 0.3, 2.5):
        bridge = stick_bridge([5, 5], section=column(), lap_length=lap)
        result = assess_bridge(bridge, site(1), ALIKE, pushover=ALONG)
        expect_check(named(result.checks, "lap splice", "P0"), demand=needed, capacity=lap)
        # The hoops keep their strength. Only the depth of the compressed zone moves.
        worn = result.members["V_R_first"][0] - result.members["V_R_last"][0]
        assert worn == approx(hand.V_R() - hand.V_R(6), rel=3e-3)


def test_a_short_lap_lowers_the_stress_in_the_bars_alone(stick_bridge):
    def hinge(lap):
        bridge = stick_bridge([5, 5], section=column(), lap_length=lap)
        return pushover_analysis(bridge, site(1), ALONG)[0].capacities[0].hinges[0].law

    stress = 450 * 0.3 / (0.3 * 0.025 * 450 / math.sqrt(30))  # A.3.2.4(3)
    section = column()
    slipping = section.replace(
        steel=section.steel.replace(fym=stress, ftm=stress),
        cores=[core.replace(steel=section.steel) for core in section.cores],
    )
    curve = moment_curvature(slipping, WEIGHT / 2, "longitudinal")
    assert (hinge(0.3).M_y, hinge(0.3).phi_u) == approx(
        (curve.bilinear_yield.M, curve.ultimate.curvature), rel=1e-3
    )
    assert hinge(0.1).M_y < hinge(0.15).M_y < hinge(0.3).M_y


@pytest.mark.check_case("assessment", "joint travel", "bearing travel", "seat length")
def test_a_yielding_bridge_moves_further_than_an_elastic_one(short_pier, expect_check):
    def moved(ag):
        return 1000 * target(ag, 5000, 4 * given_rotations(4)[0])

    for ag in (2, 9):
        result = assess_bridge(short_pier, site(ag), pushover=ALONG)
        mild, strong = (ag * (years / 475) ** (1 / 3) for years in (225, 2475))
        ground = 1000 * 2 * (0.025 * strong * 1.2 * TC * 2) * 50 / 500  # EN 1998-2, Eq. (6.13)
        for name, demand, capacity in (
            ("joint travel", moved(mild), 50),
            ("bearing travel", moved(mild), 60),
            ("seat length", 400 + moved(strong) + ground, 500),
        ):
            expect_check(named(result.checks, name), demand=demand, capacity=capacity, rel=3e-3)
        joint = reach(result, "DL", "P0", "joint travel")
        assert (moved(joint.ag), joint.analysis) == (approx(50, rel=3e-3), "pushover")
        assert [p.limit_state for p in result.parts if p.mode == "seat length"] == [
            "DL",
            "SD",
            "NC",
        ]


def test_q_and_the_stiffness_of_the_linear_analyses_have_no_part(short_pier):
    pushed = PushoverSettings(longitudinal=["mode"], transverse=["mode"])
    plain, *others = (
        {(p.limit_state, p.part, p.mode): p.ag for p in result.parts}
        for keys in ({}, {"q": 3}, {"stiffness": "gross"})
        for result in [assess_bridge(short_pier, site(2, **keys), pushover=pushed)]
    )
    assert others == [approx(plain, rel=1e-6)] * 2


@pytest.mark.check_case("assessment", "bearing shear strain")
def test_pads_take_the_lower_bound_of_their_stiffness(stick_bridge, expect_check):
    pads = {"count": 2, "size": [0.5, 0.5], "rubber_thickness": 0.1, "G": 1.0}
    bridge = stick_bridge([1, 1], {"pads": pads})
    bridge = bridge.replace(supports=[line.replace(pier=None) for line in bridge.supports])
    for ag in (1, 2):
        result = assess_bridge(bridge, site(ag, bearing_bounds=(0.7, 1.5)), ALIKE, pushover=ALONG)
        # With γIS = 1.5, and 30 % of the other direction.
        strain = 1.5 * math.hypot(1, 0.3) * Sd(ag, period(MASS, 0.7 * 10_000)) / 0.1
        check = named(result.checks, "bearing shear strain", "P0", "SD")
        expect_check(check, demand=strain, capacity=2, rel=3e-3)
        assert check.case.endswith("bearings × 0.7")


def test_piers_take_the_upper_bound_of_the_bearings(stick_bridge):
    bridge, action = stick_bridge([10, 10], {"longitudinal": 1e4}), site(2, bearing_bounds=(0.7, 2))
    k = 2 / (1 / 2e4 + 1 / 3e4)  # Bearings and piers in series.
    theta = MASS * Se(2, period(MASS, k)) / 2 / 3e4 / 10
    result = assess_bridge(bridge, action, ALIKE, pushover=ALONG)
    assert named(result.checks, "chord rotation", "P0", "NC").demand == approx(theta, rel=3e-3)
    (curve,) = pushover_analysis(bridge, action.replace(agR=5), ALONG)
    check = named(curve.checks, "plastic rotation", "P0")
    # Once the piers yield, the bearings stop at their force, and the hinges take the rest.
    plastic = (Sd(5, period(MASS, k)) - 4000 / k) / 10
    assert (check.demand, check.case) == (
        approx(plastic, rel=0.01),
        "longitudinal, uniform, bearings × 2",
    )


def test_friction_breaks_a_weak_pier_under_sliding_bearings(one_loose_pier):
    """Its friction of 0.5·4905 kN is above its strength of 2000 kN, so it follows the deck."""
    bridge = one_loose_pier(FREE | {"friction": 0.5}, height=10, weight=0.01)
    result = assess_bridge(bridge, site(2), ALIKE, pushover=ALONG)
    theta_y, theta_u = given_rotations(10)
    ag = reach(result, "NC", "P1", "chord rotation").ag
    assert target(ag, 4000, 10 * theta_y) == approx(10 * theta_u / 1.7, rel=0.02)


def test_friction_and_the_piers_own_mass_act_together(one_loose_pier):
    hand = ByHand(5, N=WEIGHT / 2 + 300)
    bridge = one_loose_pier(FREE | {"friction": 0.05}, height=5, section=column(), head_weight=300)
    result = assess_bridge(bridge, site(2), ALIKE, pushover=ALONG)
    V = 0.05 * WEIGHT / 2 + 300 / 9.81 * 2.5 * 1.2 * 2  # Its own period is on the plateau.
    assert named(result.checks, "cyclic shear", "P1").demand == approx(V, rel=3e-3)
    check = named(result.checks, "chord rotation", "P1", "DL")
    assert check.demand == approx(V * 5 / hand.M_y * hand.theta_y(), rel=3e-3)
    assert reach(result, "DL", "P1", "chord rotation").analysis.startswith("pushover + ")


def test_a_pier_under_pads_sways_by_its_own_mass(stick_bridge):
    bridge = stick_bridge([4, 4], {"longitudinal": 5e4}, head_weight=9810)
    abutment = bridge.supports[0].replace(pier=None, bearings={})
    bridge = bridge.replace(supports=[abutment, bridge.supports[1]])
    dy = 4 * given_rotations(4)[0]
    theta = target(4, 5000 + 5e4 * dy, dy) / 4
    result = assess_bridge(bridge, site(4), ALIKE, pushover=ALONG)
    check = named(result.checks, "chord rotation", "P1", "NC")
    assert (check.demand, check.case) == (approx(theta, rel=3e-3), "NC, longitudinal, own sway")
    (curve,) = pushover_analysis(bridge, site(4), ALONG)
    assert named(curve.checks, "plastic rotation").demand == approx(theta - dy / 4, rel=3e-3)


def test_higher_modes_raise_the_shear_of_a_tall_pier(one_loose_pier):
    """A uniform cantilever, by the classical values of its first four modes."""
    h, m = 30, 25 / 9.81
    hand = ByHand(h, N=WEIGHT / 2 + 25 * h)
    roots, masses = np.array([1.875, 4.694, 7.855, 10.996]), [0.613, 0.188, 0.065, 0.033]
    levers = h * np.array([0.726, 0.209, 0.127, 0.091])
    periods = 2 * np.pi / roots**2 * h**2 * math.sqrt(m * 3 * hand.theta_bending / (hand.M_y * h))
    shears = np.array([Se(1, T) * share * m * h for T, share in zip(periods, masses, strict=True)])
    V, M = np.linalg.norm(shears), np.linalg.norm(shears * levers)
    bridge = one_loose_pier(FREE, height=h, section=column(), weight=25, segments=16)
    for ag, expected in ((1, V), (12, hand.M_y / h + 12 * (V - M / h))):
        result = assess_bridge(bridge, site(ag), ALIKE, pushover=ALONG)
        check = named(result.checks, "cyclic shear", "P1")
        # The modes past the fourth are not in the closed form.
        assert check.demand == approx(expected, rel=0.05)
        assert "elastic modal" in check.case


def test_the_pushed_shape_misses_the_stiff_end_of_a_deck_that_turns(stick_bridge):
    """A rigid bar on two springs: the mode with most mass barely moves the stiff one."""
    bridge, k = stick_bridge([5, 20]), np.array([3e7 / 125, 3e7 / 8000])
    mass = MASS / 6 * np.array([[2, 1], [1, 2]])
    squares, shapes = np.linalg.eig(np.linalg.solve(mass, np.diag(k)))
    tops = [
        shape[0]
        * (shape @ mass).sum()
        / (shape @ mass @ shape)
        * Sd(6, 2 * np.pi / np.sqrt(square))
        for square, shape in zip(squares, shapes.T, strict=True)
    ]
    theta, across = np.linalg.norm(tops) / 5, PushoverSettings(transverse=["mode"], p_delta=False)
    result = assess_bridge(bridge, site(6), ALIKE, pushover=across)
    assert named(result.checks, "chord rotation", "P0", "SD").demand == approx(theta, rel=0.01)
    assert reach(result, "DL", "P0", "chord rotation").analysis == "elastic modal"
    (curve,) = pushover_analysis(bridge, site(6), across)
    check = named(curve.checks, "plastic rotation", "P0")
    assert check.demand + given_rotations(5)[0] == approx(theta, rel=0.01)
    assert check.case == "transverse, elastic modal"


def test_what_an_assessment_leaves_out_is_listed(stick_bridge, one_loose_pier):
    def rows(bridge, action, pushover):
        result = assess_bridge(bridge, action, pushover=pushover)
        return {(row.part, row.limit_state) for row in result.unchecked}

    reinforced = stick_bridge([5, 5], section=column())
    assert rows(reinforced, site(1), ALONG) == {(p, "transverse assessment") for p in ("P0", "P1")}
    assert rows(reinforced, site(1), None) == set()
    assert ("P0", "cyclic shear") in rows(stick_bridge([10, 10]), site(1), None)
    one_sense = ALONG.replace(senses=["positive"])
    built_in = stick_bridge([10, 10], "monolithic")
    assert ("P0", "longitudinal assessment") in rows(built_in, site(1), one_sense)
    plain = one_loose_pier(FREE, section={"concrete": "C30/37", "circle": 2})
    left_out = rows(plain, site(1, stiffness="gross"), ALONG)
    assert ("P1", "longitudinal rotation and shear of its hinges") in left_out


def test_a_bridge_that_buckles_with_the_stiffness_of_annex_a_has_no_capacity(stick_bridge):
    """The piers stand while they are uncracked: 3·EI/h² is above N with EI, and below with EI/3."""
    cracking = {"yield_point": (0.002, 20_000), "ultimate_point": (0.03, 20_000)}
    cracking |= {"cracking_moment": 6000, "depth": 1.8, "bar_diameter": 0.03}
    bridge, action = stick_bridge([90, 90], hinge=cracking), site(0.5, stiffness="gross")
    result = assess_bridge(bridge, action, pushover=ALONG.replace(p_delta=True))
    assert (result.governing("NC").mode, result.governing("NC").ag) == ("instability", 0)
    assert not named(result.checks, "target displacement").passed


def steps_by_symbol(check):
    assert_sound_working(check)
    return {step.symbol: step.value for step in check.steps}


@pytest.mark.parametrize("ag", [1.0, 6.0])
def test_the_working_of_a_target_is_n2_under_the_action_of_near_collapse(stick_bridge, ag):
    """Two piers of 4 m, each with My = 20 000 kNm and φy = 0.002, have a period below TC."""
    result = assess_bridge(stick_bridge([4, 4]), site(ag), AssessmentSettings(), pushover=ALONG)
    check = named(result.checks, "target displacement")
    Fy, dy, raised = 2 * 20_000 / 4, 0.002 * 4**2 / 3, ag * (2475 / 475) ** (1 / 3)
    T = period(MASS, Fy / dy)
    expected = {
        "T_R": 2475,
        "a_g_LS": raised,
        "m_star": MASS,
        "Gamma": 1,
        "F_y_star": Fy,
        "d_y_star": dy,
        "T_star": T,
        "S_e": Se(raised, T),
        "q_u": MASS * Se(raised, T) / Fy,
        "d_t": target(raised, Fy, dy),
    }
    steps = steps_by_symbol(check)
    assert {symbol: steps[symbol] for symbol in expected} == approx(expected, rel=5e-3)


def test_the_working_of_a_plastic_rotation_has_the_steps_of_annex_e(stick_bridge):
    (curve,) = pushover_analysis(stick_bridge([10, 10]), site(3.0), ALONG)
    steps = steps_by_symbol(named(curve.checks, "plastic rotation", "P0"))
    theta_y, theta_u = given_rotations(10)
    assert steps["L_p"] == approx(0.1 * 10 + 0.015 * 500 * 0.03)
    assert steps["theta_y"] == approx(theta_y)
    assert steps["theta_p_u"] == approx(theta_u - theta_y)
    assert steps["theta_p_d"] == approx((theta_u - theta_y) / 1.4)


def test_the_working_of_the_limits_divides_the_strengths_by_the_confidence_factor(stick_bridge):
    bridge = stick_bridge([6, 6], section=column(), lap_length=0.6)
    settings = AssessmentSettings(knowledge_level="KL1")
    checks = assess_bridge(bridge, site(2.0), settings, pushover=ALONG).checks
    rotation = steps_by_symbol(named(checks, "chord rotation", "P0", "NC"))
    fc, fy, bars = 30 / 1.35, 450 / 1.35, 8 * math.pi * 0.025**2 / 4
    assert (rotation["CF"], rotation["gamma_el"], rotation["gamma_el_pl"]) == (1.35, 1.5, 1.8)
    assert rotation["nu"] == approx(WEIGHT / 2 / (1000 * fc), rel=1e-3)
    assert rotation["omega"] == approx(bars * fy / (0.94 * fc))
    shear = steps_by_symbol(named(checks, "cyclic shear", "P0"))
    assert shear["gamma_el"] == 1.15
    assert shear["V_w"] == approx(1000 * 4e-4 / 0.15 * 0.88 * fy / 1.15)
    assert steps_by_symbol(named(checks, "lap splice", "P0"))["f_yL"] == approx(450 * 1.35)
