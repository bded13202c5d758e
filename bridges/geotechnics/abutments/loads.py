"""The loads of an abutment's wall on its foundation, in kN and kNm, with x towards the toe."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from loads.earth.actions import ActionComponent, Alternatives, Combos
from models.core.working import Place

_FORCES = ("V", "Hx", "Hy", "Mx", "My", "Mz", "Vx", "buoyancy")


def _length(at: Place, length: float) -> float:
    return at.given(length, "L", "length of the wall", "m", source="the size of the foundation")


def _whole_forces(forces: Mapping[str, Any], length: float) -> dict[str, Any]:
    whole = dict(forces)
    if "Vx" in whole:
        whole["My"] = whole["My"] + whole.pop("Vx")
    return {key: length * force for key, force in whole.items()}


def _whole(component: ActionComponent, length: float) -> ActionComponent:
    forces = _whole_forces({key: getattr(component, key) for key in _FORCES}, length)
    return replace(
        component,
        Vx=0.0,
        working=lambda at: _whole(component.written(at), _length(at, length)),
        **forces,
    )


def on_whole_wall(
    per_metre: Combos, *, length: float, choices: Alternatives | None = None
) -> Combos:
    """A wall's combinations over its length in m, with the moment of each V in My.

    Args:
        choices: The deck's loads on the whole wall, in place of those of `per_metre`.
    """
    deck, scale = (per_metre.choices, length) if choices is None else (choices, 1.0)

    def written(at: Place, index: int, factored: bool) -> dict[str, float]:
        forces = deck.written(at, index, factored=factored)
        return _whole_forces(forces, _length(at, length) if choices is None else 1.0)

    return replace(
        per_metre,
        sources=[_whole(source, length) for source in per_metre.sources],
        choices=Alternatives(
            names=deck.names,
            design=_whole_forces(deck.design, scale),
            unfactored=_whole_forces(deck.unfactored, scale),
            working=written,
        ),
    )
