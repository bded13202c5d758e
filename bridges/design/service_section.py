"""The deck's section and materials as the checks in service take them: everywhere, or at a row."""

from dataclasses import replace
from functools import cached_property
from typing import Any

from models.core.tables import Array
from models.core.working import Place
from models.materials import Concrete
from models.sections.elastic import ElasticSection

from ..prestress.force_terms import TendonAt
from .layout import SectionGroup
from .service import Service

_PROPERTIES = {
    "A": ("A_c", "area of the gross section", "m²"),
    "centroid": ("z_c", "height of the centroid above the soffit", "m"),
    "I": ("I_c", "second moment of area of the gross section", "m⁴"),
    "depth": ("h", "depth of the section", "m"),
}


def height_name(part: SectionGroup) -> tuple[str, str]:
    """The symbol and the meaning of the depth of a shape, which given properties need not share."""
    is_same = abs(part.height - (part.section.properties.depth or 0)) < 1e-9
    return _PROPERTIES["depth"][:2] if is_same else ("h_s", "depth of the section's shape")


class ServiceSection:
    """Gives arrays by row, or terms at a place whose last index is the row."""

    def __init__(self, service: Service, at: Place) -> None:
        self.service, self.layout, self.at = service, service.layout, at
        self.code = at.inputs(service.code)

    def strength(self, name: str) -> Array:
        """The concrete's "fck" or "fctm" in MPa."""
        values: Array = getattr(self.layout.elastic, name)
        return self.at.derived(values, lambda: getattr(self.concrete, name))

    def when_stressed(self, name: str) -> Array:
        """The same at transfer."""

        def term() -> Any:
            creep = self.at.inputs(self.service.actions.inputs.creep)
            return getattr(creep.when_loaded(self.concrete), name)

        return self.at.derived(self.service.when_stressed(name), term)

    # The rest is for a place that is shown.

    @cached_property
    def concrete(self) -> Concrete:
        sections = self.layout.stations.sections
        return self.at.inputs(next(s.concrete for s, rows in sections if self.at.row in rows))

    @cached_property
    def part(self) -> SectionGroup:
        """The section must have a shape."""
        return next(part for part in self.layout.shaped if self.at.row in part.rows)

    @cached_property
    def elastic(self) -> ElasticSection:
        gross = self.layout.elastic
        terms = {
            key: self.at.dimension(getattr(gross, key), *name) for key, name in _PROPERTIES.items()
        }
        return replace(gross[self.at.row], **terms, E=self.concrete.E)  # type: ignore[arg-type]

    @cached_property
    def height(self) -> Any:
        """Of the shape, if there is one."""
        if not self.layout.has_shape[self.at.row] or height_name(self.part)[0] == "h":
            return self.elastic.depth
        return self.at.dimension(self.part.height, *height_name(self.part))

    @cached_property
    def tendons(self) -> dict[int, TendonAt]:
        """The groups that pass, by their index among all."""
        x, groups = self.layout.x[self.at.row], self.service.groups
        passing = [i for i, group in enumerate(groups) if group.tendon.path.covers(x)]
        return {
            i: TendonAt(groups[i], x, self.service.code, number if len(passing) > 1 else None)
            for number, i in enumerate(passing, 1)
        }
