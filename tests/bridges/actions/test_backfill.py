"""Integral abutments in service and in the earthquake, against closed forms."""

import math

import numpy as np
import pytest

import bridges
from bridges.actions.declaration import deck_actions
from bridges.earthquake.declaration import seismic_study
from bridges.project.project import Project
from bridges.running.analysis import Run
from models.core.errors import InputError
from models.core.working import EVERYWHERE
from models.opensees.frame import Frame
from models.opensees.session import session
from models.opensees.stepping import converge
from seismic.design.forces import DesignedPier
from seismic.design.shear_forces import elastic_shear
from seismic.linear.backfill import backfill_left_out, passive_limits, under_shaken_fill

ENGINES = pytest.mark.parametrize("engine", ["numpy", "opensees"])
SPAN, WIDTH, DEPTH, WALL = 20.0, 10.0, 1.0, 6.0
GAMMA, K_A, K_0 = 20.0, 1 / 3, 0.5  # φ′ = 30°
MODULUS, PADS = 5000.0, 20_000.0
FILL = {"soil": {"gamma": GAMMA, "phi": 30}, "subgrade_modulus": MODULUS, "wall_friction": 0}
SLAB = {"concrete": "C35/45", "rectangle": [WIDTH, DEPTH]}
FRAME = {
    "bearings": "monolithic",
    "pier": {"height": WALL, "section": {"concrete": "C35/45", "rectangle": [0.8, WIDTH]}},
}
BARS = [
    {"diameter": 0.016, "count": 50, "start": [y, -4.9], "end": [y, 4.9]} for y in (-0.33, 0.33)
]
WITH_BARS = FRAME["pier"]["section"] | {"steel": "B500C", "bars": BARS}
REINFORCED = FRAME | {"pier": {"height": WALL, "section": WITH_BARS}}
SCREEN = {"bearings": {"longitudinal": PADS}}
SEASONS = {"uniform": [20, 30]}


def project(end, *, fill=(), deck=(), **tables):
    supports = [{"name": name, "backfill": FILL | dict(fill)} | end for name in "AB"]
    deck = {"spans": [SPAN], "section": SLAB} | dict(deck)
    return Project(**{"deck": deck, "supports": supports} | tables)


def actions_on(end, *, engine="numpy", **keys):
    return deck_actions(Run(project=project(end, **keys), engine=engine))


def permanent(actions, name):
    return next(action for action in actions.permanent if action.name == name)


def portal(pressure):
    """The deck's N and M, and the shear and the moment at the foot of a wall, under a pressure by
    depth on both walls. By the force method, with a wall that is rigid over the deck's depth."""
    z = (np.arange(7000) + 0.5) / 1000
    dz, on_wall, lever = 1e-3, z > DEPTH, z - DEPTH / 2
    load = WIDTH * pressure(z) * dz
    free = z * np.cumsum(load) - np.cumsum(load * z)
    units = np.array([-lever, np.ones_like(z)])[:, on_wall]
    I_wall, I_deck = WIDTH * 0.8**3 / 12, WIDTH * DEPTH**3 / 12
    of_deck = np.diag([SPAN / 2 / (WIDTH * DEPTH), SPAN / 2 / I_deck])
    flexibility = units @ units.T * dz / I_wall + of_deck
    # M has the sense of the pressure's own moment, which hogs at the corner.
    N, M = np.linalg.solve(flexibility, -units @ free[on_wall] * dz / I_wall)
    return N, -M, load.sum() - N, free[-1] - N * lever[-1] + M


@ENGINES
def test_a_portal_under_the_summer_pressure(engine):
    actions = actions_on(FRAME, fill={"K_star": 2.0}, engine=engine)
    H = WALL + DEPTH
    N, M, V, M_foot = portal(lambda z: np.interp(z, [0, H / 2, H], [0, GAMMA * H, K_0 * GAMMA * H]))
    first, last = (each.effects["summer"][0] for each in actions.backfills.abutments)
    middle = np.argmin(abs(actions.stations.x - SPAN / 2))
    found = [first[key] + last[key] for key in ("N", "M", "base_H_along", "pier_M_along")]
    assert found[0][middle] == pytest.approx(N, rel=2e-3)
    assert found[1][middle] == pytest.approx(M, rel=2e-3)
    assert found[2] == pytest.approx([V, -V], rel=2e-3)
    assert found[3][0] == pytest.approx(M_foot, rel=2e-3)


@ENGINES
def test_k_star_of_an_end_screen_by_hand(engine):
    """d = 1e-5 × 50 K × 10 m, and d′ = 1.25·d. Rankine's Kp is 3."""
    actions = actions_on(SCREEN, fill={"height": 2.0}, temperature=SEASONS, engine=engine)
    K = K_0 + (40 * 1.25 * 0.005 / 2.0) ** 0.4 * 3
    table = actions.backfills.table()
    assert table["K_star"] == pytest.approx([K, K], rel=2e-3)
    N = permanent(actions, "seasonal earth pressure").extreme("N", 1)
    assert N[5] == pytest.approx((K - K_0) * GAMMA * 2.0**2 / 2 * WIDTH, rel=0.01)


def test_k_star_of_a_wall_by_hand_and_its_limit():
    """A wall with a fixed foot moves less than half as far at half its height."""
    table = actions_on(FRAME, fill={"C": 20}, temperature=SEASONS).backfills.table()
    assert table["d_deck"][0] == pytest.approx(0.005, rel=0.02)
    K = K_0 + (20 * 1.25 * table["d_deck"][0] / 2 / 7.0) ** 0.6 * 3
    assert table["K_star"][0] == pytest.approx(K)
    long = actions_on(SCREEN, deck={"spans": [100]}, temperature=SEASONS).backfills.table()
    assert long["K_star"] == pytest.approx([3, 3])


def test_one_end_is_adverse_and_the_other_favourable_and_fill_never_relieves():
    actions = actions_on(SCREEN, fill={"height": 2.0})
    earth, thrust = permanent(actions, "earth pressure"), GAMMA * 2.0**2 / 2 * WIDTH
    on_pads = earth.design_value("H_along", 1).sum()
    assert on_pads == pytest.approx((1.35 * K_0 - K_A) * thrust, rel=0.01)
    assert not earth.extreme("N", -1).any()
    assert "earth pressure that the seasons build up" in {r.limit_state for r in actions.unchecked}


def test_a_bank_pad_takes_the_pressure_on_its_cap_square_to_a_skew_line():
    end = {"bearings": "monolithic", "cap": {"thickness": 1.5}, "springs": [1e5] * 6, "skew": 30}
    first, _ = actions_on(end, deck={"bearing_spacing": 6}).backfills.abutments
    at_rest = first.effects["at_rest"][0]
    thrust = K_0 * GAMMA * 2.5**2 / 2 * WIDTH / math.cos(math.radians(30))
    assert at_rest["base_H_along"].sum() == pytest.approx(thrust)
    assert at_rest["base_H_across"].sum() == pytest.approx(0, abs=1e-6)
    assert abs(at_rest["base_H_across"][0]) > 1  # The deck turns in plan.


@ENGINES
def test_braking_acts_without_the_fill_and_on_the_end_that_it_pushes(engine):
    actions = actions_on(SCREEN, fill={"surcharge": 12}, traffic={"carriageway": 7}, engine=engine)
    group = next(each for each in actions.variable if each.action == "braking")
    forward, backward, into_first, into_last = (c["H_along"].sum() for c in group.choices[0])
    force = 0.6 * 600 + 0.1 * 9 * 3 * SPAN
    on_pads = 2 * PADS / (2 * PADS + MODULUS * WIDTH * DEPTH)
    assert (forward, backward) == pytest.approx((force, -force))
    assert (into_first, into_last) == pytest.approx((-force * on_pads, force * on_pads), rel=0.01)
    of_traffic = [choice[0]["H_along"].sum() for choice in group.choices[1:]]
    assert of_traffic == pytest.approx(np.array([1, -1]) * K_0 * 12 * WIDTH * DEPTH)


@pytest.mark.check_case("response_spectrum", "abutment displacement")
@ENGINES
def test_a_deck_between_springs_in_the_earthquake(engine, expect_check):
    """One fill bears at a time. On the plateau d = 2.5·ag/ω², and the shaken fill adds its own."""
    mass = 25 * WIDTH * DEPTH * SPAN / 9.81
    k = 2 * PADS + MODULUS * WIDTH * DEPTH
    for agR, importance, limit in ((2.0, 1.0, 60), (3.0, 1.3, 30)):
        seismic = {"agR": agR, "ground_type": "B", "q": 1.0, "importance": importance}
        results = bridges.run(
            project(SCREEN, seismic=seismic), only=["modal", "response_spectrum"], engine=engine
        )
        period = results.modal.period[results.modal.effective_mass[:, 0].argmax()]
        assert period == pytest.approx(2 * math.pi * math.sqrt(mass / k), rel=0.01)
        ground = 1.2 * agR * importance
        d = (2.5 * ground * mass + ground / 9.81 * GAMMA * DEPTH**2 * WIDTH) / k
        check = next(c for c in results.checks if c.check == "abutment displacement")
        expect_check(check, demand=1000 * d, capacity=limit, rel=0.02)


@pytest.mark.parametrize(
    ("water_depth", "gamma_sat", "weight"),
    [
        (0.0, 21, GAMMA * 3**2 + 7 / 12 * 10 * 3**2),
        (1.0, 21, GAMMA * 3**2 + 7 / 12 * 10 * 2**2),
        (2.0, 23, (GAMMA * 2 + 23 * 1) * 3),
    ],
)
def test_the_water_in_a_shaken_fill_is_free_or_bound(water_depth, gamma_sat, weight):
    """The pads alone hold the thrust on one screen, which is kh times this weight per metre."""
    soil = FILL["soil"] | {"water_depth": water_depth, "gamma_sat": gamma_sat}
    both = project(SCREEN, fill={"soil": soil, "height": 3.0})
    one = both.replace(
        supports=[both.supports[0], both.supports[1].replace(backfill=None)],
        seismic={"agR": 2.0, "ground_type": "B"},
    )
    model = seismic_study(Run(project=one, engine="numpy")).model
    along, _ = under_shaken_fill(model.bridge, model.frame_on_fill, kh=0.2, piles=False)
    assert along["bases"][:, 0].sum() == pytest.approx(0.2 * weight * WIDTH, rel=1e-3)


def test_both_fills_push_across_a_deck_between_opposite_skews():
    """Each face has sin 30° of the acceleration, and sin 30° of its thrust acts across."""
    square = project(SCREEN, fill={"height": 3.0}, seismic={"agR": 2.0, "ground_type": "B"})
    ends = [end.replace(skew=skew) for end, skew in zip(square.supports, (30, -30), strict=True)]
    model = seismic_study(Run(project=square.replace(supports=ends), engine="numpy")).model
    _, across = under_shaken_fill(model.bridge, model.frame_on_fill, kh=0.2, piles=False)
    thrust = 0.2 * GAMMA * 3.0**2 * WIDTH / math.cos(math.radians(30))
    assert across["base_shear"][1] == pytest.approx(2 * thrust * 0.5**2, rel=1e-3)


def test_the_seismic_situation_has_the_pressure_at_rest_and_a_limit_on_q():
    seismic = {"agR": 2.0, "ground_type": "B", "q": 3.0, "stiffness": "gross"}
    with_fill = project(FRAME, seismic=seismic)
    bare = with_fill.replace(supports=[s.replace(backfill=None) for s in with_fill.supports])
    filled, unfilled = (bridges.run(p, only=["response_spectrum"]) for p in (with_fill, bare))
    bases = filled.response_spectrum.gravity["bases"] - unfilled.response_spectrum.gravity["bases"]
    _, _, V, _ = portal(lambda z: K_0 * GAMMA * z)
    assert bases[:, 0] == pytest.approx([-V, V], rel=0.05)
    assert any("6.7.3 allows it 1.5" in warning for warning in filled.warnings)


def test_the_lasting_movement_in_the_earthquake_has_the_earth_pressure():
    """One screen pushes the deck along on its pads, with K*·γ·H²/2 in summer."""
    both = project(SCREEN, fill={"height": 2.0, "K_star": 2.0})
    one = both.replace(supports=[both.supports[0], both.supports[1].replace(backfill=None)])
    none = one.replace(supports=[s.replace(backfill=None) for s in one.supports])
    runs = (Run(project=each, engine="numpy") for each in (one, none))
    filled, bare = (deck_actions(run).long_term_movements()[0] for run in runs)
    thrust = 2.0 * GAMMA * 2.0**2 / 2 * WIDTH
    assert filled - bare == pytest.approx([thrust / (2 * PADS)] * 2, rel=0.03)


@pytest.mark.parametrize(("agR", "yields"), [(0.2, False), (2.0, True)])
def test_springs_that_carry_more_than_the_passive_pressure_are_named(agR, yields):
    """The fill resists (3 − 0.5)·γ·H²/2 = 25 kN/m, which 5 mm reach. The deck moves 1.7·agR cm."""
    shaken = project(SCREEN, seismic={"agR": agR, "ground_type": "B"})
    rows = bridges.run(shaken, only=["response_spectrum"]).unchecked
    reasons = [r.reason for r in rows if r.limit_state == "fill beyond its passive pressure"]
    assert ["yields at 250 kN" in reason for reason in reasons] == [True, True] * yields


def test_the_shear_of_a_ductile_wall_carries_its_fill():
    """The hinges alone give 2·M0/H, to which the pressure between them adds. The top has the shear
    of its element, and the inertia of half that element at 2.5·ag·S."""
    seismic = {"agR": 2.0, "ground_type": "B", "ductility": "ductile", "stiffness": "gross"}
    shaken = project(REINFORCED, seismic=seismic)
    study = seismic_study(Run(project=shaken, engine="numpy"))
    base = {key: column[0] for key, column in study.pier_design.piers.items()}
    at_rest = portal(lambda z: K_0 * GAMMA * z)[2]
    assert base["V_C"] > 2 * base["M_0"] / WALL + at_rest
    assert base["V_C"] == pytest.approx(base["V_elastic"])
    pier = DesignedPier(study.model, [study.response], 0, study.eurocode, [()], np.zeros(2))
    in_element = 1.5 * pier.seismic("longitudinal", WALL)[0] + pier.permanent(WALL)[0]
    half_element = 25 * 0.8 * WIDTH * np.diff(pier.shaft.levels)[-1] / 2 / 9.81
    at_top = elastic_shear(EVERYWHERE, pier, "longitudinal", axis=0, level=WALL)
    assert at_top == pytest.approx(in_element + half_element * 2.5 * 2.0 * 1.2, rel=1e-3)


def test_a_pier_under_an_end_screen_is_told_that_it_has_no_earth_pressure():
    for end, expected in ((FRAME | SCREEN, ["A", "B"]), (FRAME, []), (SCREEN, [])):
        rows = bridges.run(project(end), only=["permanent"]).unchecked
        assert [row.part for row in rows if "under the screen" in row.limit_state] == expected


SITE = {"agR": 2.0, "ground_type": "B", "q": 1}
MASS = 25 * WIDTH * DEPTH * SPAN / 9.81
ON_PADS = 2 * math.pi * math.sqrt(MASS / (2 * PADS))  # s, between TC and TD.


def test_a_deck_that_sways_away_from_both_fills_is_held_by_its_pads_alone():
    """With opposite skews it is a trapezium in plan, and an oscillator on its pads one way."""
    end = {"bearings": {"longitudinal": PADS, "transverse": PADS}, "backfill": FILL}
    supports = [end | {"name": "A", "skew": 30}, end | {"name": "B", "skew": -30}]
    results = bridges.run(project(end, supports=supports, seismic=SITE), only=["response_spectrum"])
    travel = results.response_spectrum.peaks["transverse"]["travel"][:, 1]
    Se = 2.5 * 2.0 * 1.2 * 0.5 / ON_PADS
    assert travel == pytest.approx([Se * MASS / (2 * PADS)] * 2, rel=0.03)


def test_the_guides_of_a_skew_end_take_the_whole_sideways_push_of_its_fill():
    """An oscillator on its pads and one fill, which is too light for its own thrust to count."""
    guides, skew = 1e7, math.radians(30)
    end = {"bearings": {"longitudinal": PADS, "transverse": guides}, "skew": 30}
    skewed = project(end, fill={"soil": {"gamma": 3, "phi": 30}}, seismic=SITE)
    peaks = bridges.run(skewed, only=["response_spectrum"]).response_spectrum.peaks["longitudinal"]
    of_fill = MODULUS * WIDTH * DEPTH * math.cos(skew)  # Along the deck, with T on the plateau.
    pushed = 2.5 * 2.0 * 1.2 * MASS * of_fill / (of_fill + 2 * PADS)
    assert guides * peaks["travel"][:, 1] == pytest.approx([pushed * math.tan(skew)] * 2, rel=0.03)


@pytest.mark.parametrize(("angle", "way"), [(0, "longitudinal"), (90, "transverse")])
def test_a_link_slab_passes_the_inertia_of_one_span_to_the_fill_behind_the_other(angle, way):
    """An oscillator on its pads and one fill. Half of each fill would leave the slab idle."""
    first, last = project(SCREEN, fill={"soil": {"gamma": 3, "phi": 30}}).supports
    middle = {"name": "P", "bearings": {"longitudinal": "free"}, "joint": {"link_slab": True}}
    linked = project(
        SCREEN,
        deck={"spans": [SPAN / 2] * 2},
        supports=[first, middle, last],
        seismic=SITE | {"angle": angle},
    )
    peaks = bridges.run(linked, only=["response_spectrum"]).response_spectrum.peaks[way]
    of_fill = MODULUS * WIDTH * DEPTH
    k = of_fill + 2 * PADS  # The period of 0.47 s is on the plateau.
    inertia, thrust = 2.5 * 2.0 * 1.2 * MASS, 2.0 * 1.2 / 9.81 * 3 * DEPTH**2 * WIDTH
    expected = inertia * (1 / 2 - PADS / k) + thrust * (1 - PADS / k)
    assert peaks["slabs"][0, 0] == pytest.approx(expected, rel=0.03)


@pytest.mark.parametrize("soft", [0, 1])
def test_a_deck_between_unequal_fills_moves_into_the_softer_as_if_it_were_alone(soft):
    """An oscillator on its pads and that fill, which the other fill's seismic thrust pushes too."""
    supports = [
        SCREEN | {"name": name, "backfill": FILL | {"subgrade_modulus": modulus}}
        for name, modulus in zip("AB", np.roll([MODULUS, 8 * MODULUS], soft).tolist(), strict=True)
    ]
    unequal = project(SCREEN, supports=supports, seismic=SITE)
    peaks = bridges.run(unequal, only=["response_spectrum"]).response_spectrum.peaks["longitudinal"]
    k = 2 * PADS + MODULUS * WIDTH * DEPTH  # The period of 0.47 s is on the plateau.
    thrust = 2.0 * 1.2 / 9.81 * GAMMA * DEPTH**2 * WIDTH
    expected = (2.5 * 2.0 * 1.2 * MASS + thrust) / k
    assert peaks["travel"][:, 0] == pytest.approx([expected] * 2, rel=0.03)
    assert peaks[f"fill_d{soft}"].max() == pytest.approx(expected, rel=0.03)
    assert peaks[f"fill_d{1 - soft}"].max() < expected / 2


def test_a_time_history_does_not_overdamp_a_deck_that_is_clear_of_its_fill(tmp_path):
    """Against an oscillator with 5 % on its pads, between two springs that yield and leave gaps."""
    ground = 4.0 * np.sin(np.linspace(0, 4 * math.pi, 101))
    np.savetxt(path := tmp_path / "record.txt", ground)
    record = {"longitudinal": str(path), "dt": 0.01, "unit": "m/s2", "scale": 1}
    fill, history = {"subgrade_modulus": 50_000}, {"records": [record], "time_step": 0.005}
    shaken = project(SCREEN, fill=fill, seismic=SITE, time_history=history)
    found = bridges.run(shaken, only=["time_history"]).time_history.to_dict()["mean"]
    k, strength = 50_000 * WIDTH * DEPTH, (3 - K_0) * GAMMA * DEPTH**2 / 2 * WIDTH
    dt, u, v, peak, gaps = 5e-4, 0.0, 0.0, 0.0, {1: 0.0, -1: 0.0}
    for a in np.interp(np.arange(0, 2, dt), 0.01 * np.arange(101), ground):
        gaps = {side: max(gap, side * u - strength / k) for side, gap in gaps.items()}
        force = 2 * PADS * u + sum(side * k * max(side * u - gap, 0) for side, gap in gaps.items())
        v -= dt * (a + force / MASS + 2 * 0.05 * (2 * math.pi / ON_PADS) * v)
        u += dt * v
        peak = max(peak, abs(u))
    assert found["longitudinal"] == pytest.approx(peak, rel=0.02)


def test_an_only_fill_is_told_that_the_spectrum_has_no_springs():
    both = project(SCREEN, seismic=SITE)
    one = both.replace(supports=[both.supports[0], both.supports[1].replace(backfill=None)])
    for bridge, expected in ((both.bridge, "has half of it"), (one.bridge, "has none of it")):
        assert expected in next(backfill_left_out(bridge, both.seismic)).reason


def test_a_pushed_wall_is_told_that_it_has_no_hinge_between_its_ends():
    for end, expected in ((REINFORCED, ["A", "B"]), (SCREEN, [])):
        rows = bridges.run(project(end, seismic=SITE, pushover={}), only=["permanent"]).unchecked
        assert [row.part for row in rows if "between its hinges" in row.limit_state] == expected


@pytest.mark.parametrize(
    ("bearings", "table", "expected"),
    [
        ({"longitudinal": "fixed"}, "assessment", ["A", "B"]),
        ({"longitudinal": "fixed"}, "pushover", []),
        ({"longitudinal": PADS}, "assessment", []),
        ("monolithic", "assessment", []),
    ],
)
def test_a_wall_on_which_the_deck_is_pinned_is_told_that_its_top_has_no_cyclic_shear(
    bearings, table, expected
):
    pinned = project(REINFORCED | {"bearings": bearings}, seismic=SITE, **{table: {}})
    rows = bridges.run(pinned, only=["permanent"]).unchecked
    assert [row.part for row in rows if "at the top of the wall" in row.limit_state] == expected


def test_the_fundamental_mode_names_the_earth_pressure_that_it_lacks():
    results = bridges.run(
        project(FRAME, seismic=SITE | {"stiffness": "gross"}), only=["fundamental_mode"]
    )
    warnings = " ".join(results.fundamental_mode.warnings)
    assert "leaves out the seismic earth pressure" in warnings
    assert "does not govern the longitudinal" not in warnings


def test_a_footing_is_not_told_to_add_the_thrust_that_it_has():
    soil = {"gamma": 20, "phi": 38, "E": 120_000}
    footing = {"name": "F", "support": "A", "soil": soil, "size": [5, 11], "thickness": 1}
    wet = {"soil": FILL["soil"] | {"gamma_sat": 21, "water_depth": 4}}
    built = project(FRAME, fill=wet, footings=[footing | {"depth": 2}])
    rows = {row.limit_state for row in bridges.run(built, only=["footings"]).unchecked}
    assert "resistance to weight of the fill" in rows
    assert "resistance to uplift from the water in the fill" in rows
    assert not rows & {"resistance to earth thrust", "earth pressure on the frame"}


@pytest.mark.parametrize("monotonic", [True, False])
@pytest.mark.parametrize("force", [100.0, -100.0, 2000.0])
def test_nonlinear_springs_only_push_and_yield_at_the_passive_pressure(force, monotonic):
    bridge = project(SCREEN).bridge
    frame = Frame(bridge, "", sliding=[1, 1], passive=passive_limits(bridge), monotonic=monotonic)
    model, node = frame.model.copy(), frame.deck_rows[len(frame.x) // 2] + 1
    model.pattern("Linear")
    model.add("load", node, force, 0.0, 0.0, 0.0, 0.0, 0.0)
    model.static_analysis("BandGeneral")
    with session(model) as ops:
        assert converge(ops, 1e-9)
        moved = ops.nodeDisp(node)[0]
    passive = (3 - K_0) * GAMMA * DEPTH**2 / 2 * WIDTH
    elastic = abs(force) / (2 * PADS + MODULUS * WIDTH * DEPTH)
    assert abs(moved) == pytest.approx(max(elastic, (abs(force) - passive) / (2 * PADS)), rel=0.02)


@pytest.mark.parametrize(
    ("end", "fill", "message"),
    [
        (SCREEN | {"joint": {"travel": 0.05}}, {}, "supports.A.joint has no place"),
        (SCREEN | {"joint": {"seat": 0.8, "travel": 0.05}}, {}, "except to give the seat"),
        (FRAME | {"joint": {"seat": 0.8}}, {}, "supports.A.joint has no place"),
        (FRAME, {"height": 9}, "supports.A.backfill.height is 9 m"),
        (SCREEN, {"C": 30}, "supports.A.backfill.C has no use"),
        (SCREEN, {"subgrade_modulus": None}, "backfill.subgrade_modulus is missing"),
        ({"bearings": {"longitudinal": "free"}}, {}, "cannot hold the deck alone"),
    ],
)
def test_what_has_no_meaning_is_refused_by_key(end, fill, message):
    with pytest.raises(InputError, match=message):
        project(end, fill=fill)


def test_fill_is_refused_on_an_inner_support_and_beside_a_wall_with_its_own():
    inner = [{"name": "A"}, {"name": "P", "backfill": FILL}, {"name": "B"}]
    with pytest.raises(InputError, match=r"supports\.P\.backfill is on an inner support"):
        project(SCREEN, deck={"spans": [10, 10]}, supports=inner)
    soil = FILL["soil"]
    wall = {"name": "wall", "support": "A", "soil": soil, "fill": soil, "length": 10, "height": 4}
    wall |= {"depth": 1, "width": 4, "toe": 1, "stem": 0.8, "base_thickness": 0.8}
    with pytest.raises(InputError, match="would count twice"):
        project({"bearings": "monolithic"}, retaining_walls=[wall])


@pytest.mark.parametrize(
    ("end", "wall", "width"), [(FRAME, 14, 14), (FRAME, 7, WIDTH), (SCREEN, 14, WIDTH)]
)
def test_a_wall_wider_than_the_deck_is_pressed_all_over(end, wall, width):
    pier = {"height": WALL, "section": {"concrete": "C35/45", "rectangle": [0.8, wall]}}
    row = actions_on(end | {"pier": pier}).backfills.abutments[0].row
    H = DEPTH if end is SCREEN else DEPTH + WALL
    assert row["E_at_rest"] == pytest.approx(K_0 * GAMMA * H**2 / 2 * width)


@pytest.mark.parametrize(("seat", "passes"), [(0.8, True), (0.41, False)])
def test_the_seat_under_an_end_screen(seat, passes):
    """The deck is one mass on the plateau of the spectrum. The shaken fill adds its own push."""
    pads = {"bearings": {"longitudinal": PADS}, "joint": {"seat": seat}}
    quake = {"agR": 1.0, "ground_type": "C", "q": 1}
    results = bridges.run(project(pads, seismic=quake), ["movements"])
    check = next(each for each in results.checks if each.check == "seat length")
    mass, stiffness = 25 * WIDTH * DEPTH * SPAN / 9.81, 2 * PADS + MODULUS * WIDTH * DEPTH
    inertia, of_fill = 2.5 * 1.15 * mass, 1.15 / 9.81 * GAMMA * DEPTH**2 * WIDTH
    d_g = 0.025 * 1.15 * 0.6 * 2.0
    d_eg = 2 * d_g * (SPAN / 2) / 400
    seismic = results.to_dict()["movements"]["supports"]["seismic"]
    assert seismic == pytest.approx([(inertia + of_fill) / stiffness + d_eg] * 2, rel=0.01)
    assert (check.utilisation <= 1) == passes


@pytest.mark.parametrize(
    ("traffic", "fill", "named"),
    [
        ({"models": ["LM1", "LM3"]}, {}, "LM3"),
        ({"vehicles": [{"name": "crane", "axles": [900]}]}, {}, "crane"),
        ({"models": ["LM1", "LM3"]}, {"surcharge": 40}, None),
        ({}, {}, None),
    ],
)
def test_vehicles_that_the_surcharge_leaves_out_are_named(traffic, fill, named):
    actions = actions_on(FRAME, fill=fill, traffic={"carriageway": 6} | traffic)
    rows = [row for row in actions.unchecked if row.limit_state == "special vehicles on the fill"]
    assert [row.part for row in rows] == (["A", "B"] if named else [])
    assert all(named in row.reason for row in rows)


@pytest.mark.parametrize(
    ("models", "fill", "surcharge"),
    [
        (["LM4"], {}, 5.0),
        (["LM4"], {"surcharge": 12}, 12.0),
        (["LM2"], {"surcharge": 12}, 12.0),
        (["LM4", "LM1"], {"surcharge": 12}, 0.0),
    ],
)
def test_without_lorries_the_other_traffic_loads_the_fill(models, fill, surcharge):
    """The thrusts on two screens meet in the deck."""

    def greatest_N(fill):
        actions = actions_on(SCREEN, fill=fill, traffic={"carriageway": 6, "models": models})
        group = next(each for each in actions.variable if each.action == models[0])
        return group.extreme("N", 1, {models[0]: 1.0}).max()

    added = greatest_N(fill) - greatest_N({"surcharge": 0})
    assert added == pytest.approx(K_0 * surcharge * WIDTH * DEPTH, rel=0.01)


def test_fatigue_loads_alone_put_no_traffic_on_the_fill():
    traffic = {"carriageway": 6, "models": ["FLM3"]}
    actions = actions_on(SCREEN, fill={"surcharge": 12}, traffic=traffic)
    assert list(actions.backfills.table()["E_traffic"]) == [0, 0]
    assert any("has a surcharge" in warning for warning in actions.warnings)
