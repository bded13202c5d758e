"""The traffic behind an abutment, as a uniform pressure on its fill."""

from collections.abc import Sequence

from loads.earth.traffic_on_fill import equivalent_height
from loads.traffic.groups import LoadGroup
from loads.traffic.inputs import Traffic
from models.core.working import EVERYWHERE, Place, greatest, step, unless_one

_EQUIVALENT_FILL = 20.0  # kN/m³
_AXLE, _AXLES, _AXLES_LENGTH = 250.0, 4, 6.4  # Of LM71: kN, their number, and m.
_SW2 = 150.0  # kN/m
_TRACK_WIDTH = 3.0  # m
_RAIL = "EN 1991-2 6.3.6.4"
_ELASTIC = "elastic pressures of LM1, averaged over the wall's length (Kim and Barker 2002)"
_CROWDS = ("crowd", "LM4")
"""The groups of people, by the name of their factors."""
_WITHOUT_LORRIES = ("LM2", *_CROWDS)
BEHIND_FOOTBRIDGE = 5.0
"""In kPa, on the fill. EN 1991-2:2003, 5.9."""


def _of_trains(at: Place, traffic: Traffic, *, width: float) -> float:
    alpha = at.inputs(traffic, "traffic").alpha
    axle = at.given(_AXLE, "Q_vk", "axle load of LM71", "kN", source="EN 1991-2 Figure 6.1")
    length = at.given(_AXLES_LENGTH, "l_Q", "length under its four axles", "m", source=_RAIL)
    load = alpha * (_AXLES * axle / length)
    if "SW/2" in traffic.models:
        heavy = at.given(_SW2, "q_SW2", "load of SW/2", "kN/m", source="EN 1991-2 Table 6.1")
        load = greatest(load, heavy)
    load = step(load, "q_track", "load on one track", "kN/m", clause=_RAIL)
    tracks = at.given(len(traffic.tracks), "n_tr", "number of tracks", source="traffic.tracks")
    least_width = at.given(_TRACK_WIDTH, "b_tr", "loaded width of a track", "m", source=_RAIL)
    pressure = load / greatest(width / tracks, least_width)
    return step(pressure, "q_k", "surcharge on the fill from the trains", "kPa", clause=_RAIL)


def _of_road(at: Place, traffic: Traffic | None, *, height: float, width: float) -> float:
    national = at.given(
        max(1, *traffic.alpha_Q) if traffic else 1,
        "alpha_Q_max",
        "greatest national factor on the tandems",
        source="traffic.alpha_Q",
    )
    source = "that for which the equivalent height is found"
    gamma = at.given(_EQUIVALENT_FILL, "gamma_eq", "unit weight of a fill", "kN/m³", source=source)
    equivalent = at.given(
        equivalent_height(float(height), float(width)),
        "h_eq",
        "height of that fill which gives the wall the moment of LM1",
        "m",
        source=_ELASTIC,
        after=[height, width],
    )
    pressure = unless_one(national) * gamma * equivalent
    return step(pressure, "q_k", "surcharge on the fill from LM1", "kPa", clause="EN 1991-2 4.9.1")


def traffic_on_fill(
    traffic: Traffic | None, *, height: float, width: float, at: Place = EVERYWHERE
) -> float:
    """Characteristic, in kPa, as the mean over the width of a wall. Sizes are in m.

    A railway has LM71 or SW/2 on every track, with no dynamic factor (EN 1991-2:2003, 6.3.6.4).
    All else has the fill that is equivalent to LM1, raised by any national factor on its tandems.
    """
    if traffic and len(traffic.tracks):
        return _of_trains(at, traffic, width=width)
    return _of_road(at, traffic, height=height, width=width)


def is_footbridge(groups: Sequence[LoadGroup]) -> bool:
    """Whether these groups of traffic have people and no vehicle."""
    return all(group.action in _CROWDS for group in groups)


def loads_fill(group: LoadGroup, *, among: Sequence[LoadGroup]) -> bool:
    """Whether the traffic on a backfill acts with a group. Beside LM1, whose lorries then stand
    there, it does not act with a crowd or a single axle."""
    has_LM1 = any(each.name == "gr1a" for each in among)
    return not (has_LM1 and group.action in _WITHOUT_LORRIES)


def left_off_fill(traffic: Traffic) -> list[str]:
    """The names of the heavy vehicles that `traffic_on_fill` does not stand for."""
    special = ["LM3"] if "LM3" in traffic.models else []
    return [*special, *(vehicle.name for vehicle in traffic.vehicles)]


def name_of_model(traffic: Traffic) -> str:
    """What `traffic_on_fill` stands for."""
    return "the trains" if traffic.tracks else "LM1"
