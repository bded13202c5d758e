"""The chapter on the checks of the deck."""

from collections.abc import Iterator
from functools import partial

from loads.combinations import Combination
from models.core.tables import with_gaps

from ..design.result import DeckDesign
from .blocks import X_COLUMN, Block, figure, some_rows, table
from .deck_rows import key_rows
from .deck_ultimate import ultimate_limit_state


def design(result: DeckDesign) -> Iterator[Block]:
    tables = {name: with_gaps(data) for name, data in result.tables.items()}
    rows = key_rows(tables["stresses"]["x"])
    second = result.settings.decompression
    shown: tuple[Combination, ...] = (
        "characteristic",
        "quasi_permanent" if second == "quasi_permanent" else "frequent",
    )
    yield figure(
        "Stresses of the uncracked section, with both bounds of any prestress: "
        f"{' and '.join(shown).replace('_', '-')}.",
        *(partial(result.plot, combination=name) for name in shown),
        height=2,
    )
    if result.decompression["x"]:
        yield table(
            "The force that each tendon needs for decompression, the others being as they are.",
            result.decompression,
            ("tendon", "Tendon", None),
            X_COLUMN,
            ("face", "Face", None),
            ("M_loads", "M of the loads [kNm]", 0),
            ("m_unit", "M of a unit force [m]", 3),
            ("force", "Must act [kN]", 0),
            ("mean_force", "As a mean [kN]", 0),
            ("provided", "Provided [kN]", 0),
        )
    if "resistance" in tables:
        yield from ultimate_limit_state(result)
    if "fatigue" in tables:
        yield table(
            "Fatigue: moments in kNm, and stress ranges in MPa before the factor λ. "
            "That of the bars includes their bond factor η.",
            some_rows(tables["fatigue"], rows),
            X_COLUMN,
            ("M_min", "M min", 0),
            ("M_max", "M max", 0),
            ("eta", "η", 2),
            ("bars", "Bars", 1),
            ("tendons", "Tendons", 1),
        )
    creep = f", and φ = {result.creep_coefficient:.2f}" if result.creep_coefficient else ""
    caption = f"Deflections with uncracked sections{creep}. Precamber mirrors the long-term line."
    yield figure(caption, partial(result.plot, view="deflections"), height=2.1)
