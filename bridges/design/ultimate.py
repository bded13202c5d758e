"""The checks of bending, shear and torsion of the deck at the ultimate limit state."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from models.core.checks import Check
from models.core.tables import Array
from models.core.units import CM2
from models.core.working import EVERYWHERE, Place, Sides, step

from .bending import NO_MOMENT, FaceBending
from .layout import BENDING, FACES, Columns, DesignSections
from .situations import DesignForces
from .truss import DeckTruss

_ROUND_OFF = 0.1  # kNm
_NO_FORCE = 0.5  # kN


def ultimate(layout: DesignSections, situation: DesignForces) -> tuple[Columns, list[Check]]:
    """By row, the forces, the resistances and the steel that is needed; and the checks.

    The columns are in kN, m and m², and NaN where a section has no shape.
    """
    truss = DeckTruss(layout, situation)
    if not truss.columns:
        return {}, []
    faces = [FaceBending(truss, face) for face in FACES]
    checks = [
        *_bending_checks(layout, situation, faces),
        *_truss_checks(layout, situation, truss),
        *_minimum_bar_checks(layout, situation, faces),
    ]
    if not situation.moving:  # The least links of a launch are those of service.
        checks += _minimum_link_checks(layout, truss)
    return truss.columns | faces[0].columns | faces[1].columns, checks


def transfer_checks(layout: DesignSections, situation: DesignForces) -> tuple[Columns, list[Check]]:
    """The webs as the tendons are stressed, with what the torque leaves of their struts.

    EN 1992-1-1:2004, 6.2.3 and Eq. (6.29). The columns are those of the truss, and its `V_Rd` is
    the capacity of the checks.
    """
    truss = DeckTruss(layout, situation)
    if not truss.columns:
        return {}, []

    def shear(at: Place) -> Sides:
        found = truss.at(at)
        left_by_torque = np.maximum(1 - found["T_Ed"] / found["T_Rd_max"], 0)
        with_torque = step(
            np.minimum(found["V_Rd"], left_by_torque * found["V_Rd_max"]),
            "V_Rd_T",
            "shear resistance, with what the torque leaves of the struts",
            "kN",
            clause="EN 1992-1-1 (6.29)",
        )
        is_twisted = found["T_Ed"] > 0
        without = step(
            np.minimum(found["V_Rd"], found["V_Rd_max"]),
            "V_Rd_0",
            "shear resistance, at most that of the struts",
            "kN",
        )
        return Sides(demand=found["V_Ed"], capacity=np.where(is_twisted, with_torque, without))

    checks = layout.checks(
        shear,
        check="shear at transfer",
        clause="EN 1992-1-1 6.2.3",
        unit="kN",
        case=situation.shear_and_torsion_case,
        where=layout.has_shape & layout.passed_by(situation.ungrouted),
        reason=lambda row: f"With the ducts open, bw is {truss.columns['bw'][row]:.3f} m.",
    )
    columns = {key: column for key, column in truss.columns.items() if not is_steel(key)}
    return columns | {"V_Rd": shear(EVERYWHERE).capacity}, list(checks)


def is_steel(key: str) -> bool:
    """Whether a column is of the steel that is needed, and not of forces and resistances."""
    return key.endswith(("required", "minimum"))


def _by_face(faces: Sequence[FaceBending], key: str) -> Array:
    """(faces, rows) of the column whose `key` has {face} in it."""
    return np.array([one.columns[key.format(face=one.face)] for one in faces])


def _face_at(at: Place, faces: Sequence[FaceBending]) -> FaceBending:
    """At a place that is shown, whose index is that of a face and a row."""
    return faces[at.pick(np.arange(len(faces))[:, None])]


def _bending_checks(
    layout: DesignSections, situation: DesignForces, faces: Sequence[FaceBending]
) -> Iterator[Check]:
    """EN 1992-1-1:2004, 6.1."""
    M_Ed = _by_face(faces, "M_Ed_{face}")
    M_Rd = _by_face(faces, "M_Rd_{face}")
    N_Ed = _by_face(faces, "N_Ed_{face}")
    required = _by_face(faces, "{face}_required")
    # A resistance below zero is a moment that the loads must supply, against the tendons or N.
    is_bent = M_Ed > NO_MOMENT
    lacks_moment = ~is_bent & (M_Rd < M_Ed - _ROUND_OFF)

    def bending(at: Place) -> Sides:
        moment: Any
        resistance: Any
        moment, resistance = _face_at(at, faces).moments_at(at) if at.shown else (M_Ed, M_Rd)
        needed = step(abs(resistance), "M_req", "opposite moment that the section needs", "kNm")
        supplied = step(abs(moment), "M_prov", "least opposite moment of the loads", "kNm")
        nothing = step(np.maximum(resistance, 0), "M_Rd_0", "resistance that is left", "kNm")
        lacks = at.pick(lacks_moment)
        return Sides(
            demand=np.where(lacks, needed, moment),
            capacity=np.select([lacks, resistance < 0], [supplied, nothing], resistance),
        )

    def case(index: int, row: int) -> str:
        face, N = faces[index].face, N_Ed[index, row]
        name = f"ULS, {faces[index].forces.case(row)}, {BENDING[face]}"
        return f"{name}, N = {N:.0f} kN" if abs(N) > _NO_FORCE else name

    def reason(index: int, row: int) -> str:
        if M_Ed[index, row] <= 0 and abs(N_Ed[index, row]) <= _NO_FORCE:
            return "The loads are too light to hold the tendons' own moment. Lessen the prestress."
        if np.isnan(required[index, row]):
            return "The bars that it needs would not yield, or not fit. Enlarge the section."
        return f"It needs {CM2 * required[index, row]:.0f} cm² of {faces[index].face} bars."

    return layout.checks(
        bending,
        check=f"{situation.prefix}bending",
        clause="EN 1992-1-1 6.1",
        unit="kNm",
        case=case,
        where=is_bent | lacks_moment,
        reason=reason,
    )


def _steel_sides(
    at: Place, *, required: Any, provided: Array, symbol: str, steel: str, unit: str, source: str
) -> Sides:
    """Of areas in m² or m²/m, in a `unit` of cm² or cm²/m."""
    return Sides(
        demand=step(CM2 * required, f"{symbol}_req", f"{steel} that are required", unit),
        capacity=at.given(
            CM2 * provided, f"{symbol}_prov", f"{steel} that are provided", unit, source=source
        ),
    )


def _links(at: Place, layout: DesignSections, *, required: Array) -> Sides:
    return _steel_sides(
        at,
        required=required,
        provided=layout.provided("links"),
        symbol="a_sw",
        steel="links",
        unit="cm²/m",
        source="design.reinforcement.links",
    )


def _truss_checks(
    layout: DesignSections, situation: DesignForces, truss: DeckTruss
) -> Iterator[Check]:
    """EN 1992-1-1:2004, 6.2.3 and 6.3.2."""
    links = CM2 * truss.columns["links_required"]
    is_twisted = truss.columns["torsion_bars_required"] > 0

    def shear(at: Place) -> Sides:
        found = truss.at(at)
        return Sides(demand=found["V_Ed_web"], capacity=found["V_Rd"])

    def struts(at: Place) -> Sides:
        limit = at.given(1.0, "eta_lim", "limit of the utilisation", source="EN 1992-1-1 (6.29)")
        return Sides(demand=truss.at(at)["struts"], capacity=limit)

    def links_needed(row: int) -> str:
        torsion = ", with torsion" if is_twisted[row] else ""
        return f"It needs {links[row]:.1f} cm²/m of links{torsion}."

    def links_case(row: int) -> str:
        if truss.worst_web_governs_links(row):
            return situation.web_shear_case(row)
        return situation.shear_and_torsion_case(row)

    def torsion_bars(at: Place) -> Sides:
        return _steel_sides(
            at,
            required=truss.at(at)["torsion_bars_required"],
            provided=layout.provided("torsion_bars"),
            symbol="A_sl",
            steel="torsion bars",
            unit="cm²",
            source="design.reinforcement.torsion_bars",
        )

    yield from layout.checks(
        shear,
        check=f"{situation.prefix}shear",
        clause="EN 1992-1-1 6.2.3",
        unit="kN",
        case=situation.web_shear_case,
        where=layout.has_shape,
        reason=links_needed,
    )
    yield from layout.checks(
        struts,
        check=f"{situation.prefix}struts in shear and torsion",
        clause="EN 1992-1-1 6.3.2(4)",
        case=situation.shear_and_torsion_case,
        where=layout.has_shape,
    )
    yield from layout.checks(
        lambda at: _links(at, layout, required=truss.at(at)["links_required"]),
        check=f"{situation.prefix}torsion links",
        clause="EN 1992-1-1 6.3.2",
        unit="cm²/m",
        case=links_case,
        where=is_twisted,
    )
    yield from layout.checks(
        torsion_bars,
        check=f"{situation.prefix}torsion bars",
        clause="EN 1992-1-1 6.3.2(3)",
        unit="cm²",
        case=situation.torsion_case,
        where=is_twisted,
    )


def _minimum_bar_checks(
    layout: DesignSections, situation: DesignForces, faces: Sequence[FaceBending]
) -> Iterator[Check]:
    """EN 1992-1-1:2004, 9.2.1.1."""
    least_bars = _by_face(faces, "{face}_minimum")

    def minimum_bars(at: Place) -> Sides:
        return _steel_sides(
            at,
            required=at.derived(least_bars, lambda: _face_at(at, faces).minimum_bars_at(at)),
            provided=np.array([layout.bars_near(one.face) for one in faces]),
            symbol="A_s",
            steel="bars",
            unit="cm²",
            source="design.reinforcement and the section's own bars, in that half of the depth",
        )

    return layout.checks(
        minimum_bars,
        check=f"{situation.prefix}minimum bars",
        clause="EN 1992-1-1 9.2.1.1",
        unit="cm²",
        case=lambda index, _: faces[index].face,
        where=least_bars > 0,
    )


def _minimum_link_checks(layout: DesignSections, truss: DeckTruss) -> Iterator[Check]:
    """EN 1992-1-1:2004, 9.2.2."""
    return layout.checks(
        lambda at: _links(at, layout, required=truss.at(at)["links_minimum"]),
        check="minimum links",
        clause="EN 1992-1-1 9.2.2",
        unit="cm²/m",
        case=lambda _: "all webs",
        where=layout.has_shape,
    )
