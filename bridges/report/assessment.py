"""Chapters on the fundamental mode and the assessment."""

from collections.abc import Iterator

from models.core.tables import from_rows
from models.core.units import GRAVITY
from seismic.assessment.result import Assessment
from seismic.assessment.settings import LIMIT_STATES
from seismic.linear.fundamental import FundamentalMode

from .blocks import Block, Text, figure, table


def _in_g(values: list[float | None]) -> list[float | None]:
    return [value and value / GRAVITY for value in values]


def fundamental(result: FundamentalMode) -> Iterator[Block]:
    yield table(
        "The fundamental-mode method, as a check on the modal analysis.",
        from_rows(
            [{"direction": direction} | values for direction, values in result.directions.items()]
        ),
        ("direction", "Direction", None),
        ("mass", "Mass [t]", 0),
        ("period", "Period [s]", 3),
        ("acceleration", "Sd [m/s²]", 3),
        ("force", "Force [kN]", 0),
        ("displacement", "Deck moves [mm]", "mm"),
    )
    shears = {
        str(direction): values["supports"]["V"] for direction, values in result.directions.items()
    }
    yield table(
        "Its shears in kN, and the share of each support in a braking force of "
        f"{sum(result.braking['V']):.0f} kN.",
        {**result.braking, **shears},
        ("name", "Support", None),
        ("longitudinal", "Along", 0),
        ("transverse", "Across", 0),
        ("V", "Braking", 1),
        ("share", "Share", ".1%"),
    )


def assessment(result: Assessment) -> Iterator[Block]:
    states = result.to_dict()["limit_states"]
    yield Text(
        f"EN 1998-3, with the confidence factor {result.settings.confidence_factor:g}. DL is "
        "damage limitation, SD significant damage and NC near collapse. Each acceleration is the "
        "least on rock at which an analysis takes a part to its limit: N2 on a pushover or on a "
        "pier's own sway, or the elastic modal response. The piers have the stiffness of Annex A, "
        "My·Lv/3θy. A failure in shear counts for all three limit states."
    )
    yield table(
        "What reaches each limit state first.",
        states | {key: _in_g(states[key]) for key in ("ag", "ag_demand")},
        ("limit_state", "State", None),
        ("part", "Part", None),
        ("mode", "Mode", None),
        ("analysis", "Analysis", None),
        ("case", "Case", None),
        ("ag", "At ag [g]", 3),
        ("ag_demand", "Action [g]", 3),
        ("ratio", "Ratio", 2),
        failed=[ratio < 1 for ratio in states["ratio"]],
    )
    if result.parts:
        yield figure("The weakest part in each mode.", result.plot)
    if result.curves["case"]:
        yield table(
            "The capacity curves of the assessment, and their N2 targets in m. Their hinges are "
            "those of EN 1998-3; the chapter on the pushover has those of EN 1998-2.",
            result.curves | {"ag_end": _in_g(result.curves["ag_end"])},
            ("case", "Case", None),
            ("T_star", "T* [s]", 3),
            *((f"target_{state}", f"Target {state}", 3) for state in LIMIT_STATES),
            ("ending", "Ends by", None),
            ("d_end", "At [m]", 3),
            ("ag_end", "At ag [g]", 3),
        )
    if result.members["part"]:
        yield table(
            "Each hinge's yield point in kNm and rad, its limits of chord rotation, and its shear "
            "resistance in kN before yield and at large rotations.",
            result.members,
            ("part", "Part", None),
            ("direction", "Direction", None),
            ("M_y", "My", 0),
            ("theta_y", "θy", 4),
            *((f"theta_{s}", f"θ {s}", 4) for s in LIMIT_STATES),
            ("theta_annex_E", "θu Annex E", 4),
            ("V_R_first", "VR first", 0),
            ("V_R_last", "VR last", 0),
        )
    if any(result.members.get("best_M", ())):
        yield table(
            "The best estimate from tests of columns, beside the code. It has no safety "
            "factor, and no check uses it.",
            result.members,
            ("part", "Part", None),
            ("direction", "Direction", None),
            ("best_M", "M [kNm]", 0),
            ("best_theta_y", "θy", 4),
            ("best_theta_u", "θ at 20 % loss", 4),
            ("theta_NC", "θ NC", 4),
            ("best_failure", "Failure", None),
            ("best_within_range", "Like the tests", None),
        )
