"""At fixed forces, the deck's resistances grow with steel and concrete, and do not jump.

Two exceptions to the growth: bars that fill a further layer shorten d, and any steel beside
tendons deepens the compressed zone. Either can shorten z, and so lower the resistance to shear.
"""

from functools import cache

import numpy as np
import pytest

from bridges import Tendon
from bridges.design.inputs import Design
from bridges.design.layout import DesignSections
from bridges.design.make_up import AtTransfer
from bridges.design.situations import DesignForces
from bridges.design.ultimate import ultimate
from bridges.prestress.groups import TendonForces
from loads.factors import Factors
from models import Deck, Eurocode
from models.frame.stations import Stations

BENDING = ("M_Rd_bottom", "M_Rd_top")
SHEAR = ("V_Rd_c", "V_Rd", "V_Rd_max", "T_Rd_max")
SEEDS = range(6)


@cache
def random_deck(seed):
    """In turn a rectangle, a T and a box; the last three of six with a tendon."""
    random = np.random.default_rng(seed)
    b, h = random.uniform(0.8, 1.5), random.uniform(1.2, 2.5)
    flange = [(b, h - 0.25), (3 * b, h - 0.25), (3 * b, h)] if seed % 3 else [(b, h)]
    shape = {"outline": [(0, 0), (b, 0), *flange, (0, h)], "mirror": ["y"]}
    if seed % 3 == 2:
        shape["voids"] = [[(0, 0.25), (b - 0.35, 0.25), (b - 0.35, h - 0.25), (0, h - 0.25)]]
    inputs = {
        "fck": random.uniform(30, 48),
        "bars": random.uniform(30e-4, 80e-4),
        "links": random.uniform(10e-4, 60e-4),
        "strands": random.uniform(4e-3, 8e-3) * (seed >= 3),
        "level": random.uniform(0.15, 0.4),
    }
    return shape, h, inputs


def resistances(seed, **changes):
    """At a section that sags, under one shear and one torque."""
    shape, h, inputs = random_deck(seed)
    v = inputs | changes
    deck = Deck(spans=[10], section=shape | {"concrete": {"fck": v["fck"]}}, station_spacing=10)
    steel = {"top": v["bars"], "bottom": v["bars"], "links": v["links"]}
    layout = DesignSections(
        Stations(deck), Design(reinforcement=[steel], cot_theta=1.5), Eurocode()
    )
    groups, ones = [], np.ones(len(layout.x))
    if v["strands"]:
        profile = [(0, v["level"] * h), (10, v["level"] * h)]
        tendon = Tendon(name="A", strand="Y1860", area=v["strands"], force=3000, profile=profile)
        groups.append(TendonForces.constant(tendon, 3000, 3000))
    no_force = np.zeros((2, len(ones)))
    effects = AtTransfer(
        factors=Factors(G_sup=1.25, G_inf=1.0, P=1.0),
        weight={"M": 720 * ones, "V": 640 * ones, "T": 80 * ones, "N": 0 * ones},
        prestress=dict.fromkeys("MVTN", 0 * ones),
    )
    situation = DesignForces(
        M={1: 900 * ones, -1: 720 * ones},
        N_with_M={1: no_force, -1: no_force},
        N=no_force,
        V=800 * ones,
        T=100 * ones,
        cases=dict.fromkeys(("V", "top", "bottom"), lambda _: "fixed"),
        make_up=effects,
        groups=groups,
        factors=effects.factors,
    )
    columns, _ = ultimate(layout, situation)
    return {key: columns[key][1] for key in BENDING + SHEAR}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("key", ["fck", "bars", "links", "strands"])
def test_less_steel_or_weaker_concrete_raises_no_resistance(seed, key):
    inputs = random_deck(seed)[2]
    full, less = resistances(seed), resistances(seed, **{key: 0.7 * inputs[key]})
    shortens_z = inputs["strands"] and key in ("bars", "strands")
    names = ("M_Rd_bottom", "V_Rd_c") if shortens_z else BENDING + SHEAR
    assert [name for name in names if less[name] > full[name] * (1 + 1e-4)] == []
    assert less != full or not inputs[key] or key == "links"


def largest_jump(seed, key, low, high):
    """Halves the interval towards its steeper half. A jump is what is left at the end."""

    def values(value):
        return np.array(list(resistances(seed, **{key: value}).values()))

    at_low, at_high = values(low), values(high)
    scale = np.maximum(np.abs(at_low), np.abs(at_high))
    for _ in range(11):
        middle = (low + high) / 2
        at_middle = values(middle)
        if np.abs((at_middle - at_low) / scale).max() > np.abs((at_high - at_middle) / scale).max():
            high, at_high = middle, at_middle
        else:
            low, at_low = middle, at_middle
    return np.abs((at_high - at_low) / scale).max()


@pytest.mark.parametrize("seed", [1, 5])
@pytest.mark.parametrize(
    ("key", "low", "high"),
    [("fck", 40, 70), ("bars", 0, 20e-4), ("bars", 50e-4, 500e-4), ("links", 0, 0.02)],
)
def test_resistances_are_continuous(seed, key, low, high):
    assert largest_jump(seed, key, low, high) < 5e-3


@pytest.mark.parametrize("seed", [3, 4])
@pytest.mark.parametrize(("low", "high"), [(0.45, 0.55), (0.6, 0.72)])
def test_no_resistance_jumps_as_a_tendon_leaves_the_tension_chord(seed, low, high):
    assert largest_jump(seed, "level", low, high) < 2e-3
