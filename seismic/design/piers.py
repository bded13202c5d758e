"""The checks of the piers, and of the behaviour factor that they allow. EN 1998-2:2005."""

from collections.abc import Iterator, Sequence
from typing import Any

from models.codes.eurocode import Eurocode
from models.core.checks import Check, Unchecked
from models.core.directions import DIRECTIONS
from models.core.tables import from_rows

from ..linear.ductility import behaviour_checks, q_limits, reinforced_piers
from ..linear.model import SeismicModel
from ..linear.spectrum_result import SpectrumResponse
from .bending import bent_levels, biaxial_bending
from .capacity import capacity_design, pushed_shears
from .detailing import buckling_warnings
from .dragging import drags_of
from .forces import DesignedPier
from .foundations import Foundations
from .free_standing_pier import own_sway_checks
from .gaps import unchecked_of
from .hinge_zones import hinge_checks
from .regularity import regularity_checks
from .result import PierDesign, PierDiagram
from .shear import shear_checks, sheared_sections
from .stability import load_over_critical


def _warnings(model: SeismicModel) -> Iterator[str]:
    reinforced = reinforced_piers(model)
    if bare := [model.bridge.names[i] for i in model.bridge.piers if i not in reinforced]:
        yield f"The piers {', '.join(bare)} have no bars, so they are not checked."
    if max(model.seismic.behaviour_factors) > 1:
        yield from buckling_warnings(model.bridge)


def design_piers(
    model: SeismicModel, responses: Sequence[SpectrumResponse], code: Eurocode
) -> PierDesign:
    """The checks of each pier that has bars. `responses` are those of the bearings' bounds."""
    drags = drags_of(model, responses)
    reinforced = reinforced_piers(model)
    stability = load_over_critical(model) if reinforced else {}
    piers = [DesignedPier(model, responses, i, code, drags, stability[i]) for i in reinforced]
    etas = {pier.index: pier.eta for pier in piers}
    limits = q_limits(model, etas)
    pushed = pushed_shears(model, piers)
    for pier in piers:
        pier.pushed["transverse"] = pushed.get(pier.index, 0.0)

    rows, bending = list[dict[str, Any]](), list[dict[str, Any]]()
    shear_above, diagrams = list[dict[str, Any]](), list[PierDiagram]()
    checks, unchecked = list[Check](), list[Unchecked]()
    for pier in piers:
        sections = sheared_sections(pier)
        designs = [
            capacity_design(sections[0.0, direction])
            | {"q_allowed": limits.get((pier.index, pier.leading[direction]))}
            for direction in DIRECTIONS
        ]
        rows += designs
        for level in bent_levels(pier):
            check, diagram, terms = biaxial_bending(pier, level)
            checks.append(check)
            diagrams.append(diagram)
            bending += terms
        shear_above += [
            {"name": pier.name, "direction": direction, "level": level} | section.columns()
            for (level, direction), section in sections.items()
            if section.shear_level
        ]
        checks += shear_checks(pier, sections)
        checks += own_sway_checks(pier)
        checks += hinge_checks(pier)
        unchecked += unchecked_of(pier, designs)
    checks += behaviour_checks(model, {pier.index: pier.greatest_eta for pier in piers})
    checks += regularity_checks(model, piers, limits, code)

    foundations, supports = (
        Foundations(model, responses, rows, drags),
        range(len(model.bridge.lines)),
    )
    return PierDesign(
        piers=from_rows(rows, "name"),
        piles=from_rows([pile for i in reinforced for pile in foundations.piles(i)], "name"),
        diagrams=tuple(diagrams),
        checks=tuple(checks),
        warnings=tuple(_warnings(model)),
        base_effects=tuple(map(foundations.base_effects, supports)),
        unchecked=tuple(unchecked),
        pile_shears=tuple(map(foundations.pile_shears, supports)),
        cap_inertia=tuple(map(foundations.cap_inertia, supports)),
        tipping_moments=tuple(map(foundations.tipping_moments, supports)),
        bending=from_rows(bending, "name"),
        shear_above=from_rows(shear_above, "name"),
    )
