"""The `[time_history]` table."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Literal

from pydantic import Field

from models.bridge import Bridge
from models.directions import DIRECTIONS, Direction
from models.errors import Problem
from models.inputs import Input, derived
from models.limits import ALL_TIME_STEPS, TIME_STEPS
from models.quantities import Flag, Measure, Name
from models.text import FilePath

from ..settings import has_hinge

LONGEST_STEP = 0.01
"""In s, unless the record itself is coarser."""
Scale = Annotated[float, Measure("a factor", "", 0.001, 50)]
TimeStep = Annotated[float, Measure("a time step", "s", 1e-4, 0.1, ("ms",))]


class GroundMotion(Input):
    """The files of one earthquake, by the direction in which each acts."""

    name: Name | None = None
    longitudinal: FilePath | None = None
    transverse: FilePath | None = None
    dt: TimeStep | None = None
    unit: Name | None = None
    """These two are for files that do not state them."""
    scale: Scale | None = None
    """By default the set is scaled to the elastic spectrum."""

    def _problems(self) -> Iterator[Problem]:
        if not (self.longitudinal or self.transverse):
            yield Problem("", "has no file. Give longitudinal, transverse or both.")


class TimeHistorySettings(Input):
    """Recorded and artificial motions, and the model that they shake."""

    records: Annotated[tuple[GroundMotion, ...], Field(max_length=200)] = ()
    artificial: Annotated[int, Field(ge=0, le=200, strict=True)] = 0
    """Their number."""
    seed: Annotated[int, Field(ge=0, strict=True)] = 1
    duration: Annotated[float, Measure("a duration", "s", 5, 300)] = 25.0
    directions: Annotated[tuple[Direction, ...], Field(min_length=1)] = derived(
        lambda f: (
            tuple(w for w in DIRECTIONS if any(getattr(m, w) for m in f["records"])) or DIRECTIONS
        )
    )
    """In which the motions act; by default those for which the records have files."""
    model: Literal["hinges", "fibres", "elastic"] = "hinges"
    p_delta: Flag = True
    time_step: TimeStep | None = None
    levels: Annotated[tuple[Scale, ...], Field(max_length=60)] = ()
    """Further factors on the motions, for the incremental analysis and the fragility curves."""

    def _problems(self) -> Iterator[Problem]:
        if not self.records and not self.artificial:
            yield Problem("", "has no motion. Give records, or a number of artificial ones.")
        step = min(self.time_step or LONGEST_STEP, LONGEST_STEP)
        yield from self.size_problems([self.duration / step] * self.artificial)
        if len({motion.scale is None for motion in self.records}) > 1:
            yield Problem("records", "have a scale on some, but not all. Give all one, or none.")
        for number, motion in enumerate(self.records, 1):
            for way in (way for way in self.directions if not getattr(motion, way)):
                yield Problem(
                    f"records[{number}].{way}", "is missing. Add it, or leave it out of directions."
                )

    def size_problems(self, steps: Sequence[float]) -> Iterator[Problem]:
        """For the number of time steps of each motion."""
        levels = len({1.0, *self.levels})
        step = f"is {self.time_step:g} s" if self.time_step else "is left to its default"
        yield from TIME_STEPS.problems(
            max(steps, default=0), "time_step", step, "Give more, or shorten the motions."
        )
        yield from ALL_TIME_STEPS.problems(
            levels * sum(steps),
            "",
            f"has {len(steps)} motions at {levels} levels",
            "Give fewer, or a longer time_step.",
        )

    def problems_on(self, bridge: Bridge) -> Iterator[Problem]:
        for i, pier in bridge.piers.items() if self.model != "elastic" else ():
            if self.model == "fibres" and (pier.zones or pier.lap_length):
                yield Problem(
                    f"supports.{bridge.names[i]}.pier",
                    "has zones or a lap, which fibres do not check. Use "
                    'time_history.model = "hinges".',
                )
            fibres = all(section.bars for section in pier.sections.values())
            if not (
                fibres
                if self.model == "fibres"
                else all(has_hinge(pier, w) for w in self.directions)
            ):
                yield Problem(
                    f"supports.{bridge.names[i]}.pier.section",
                    f'has no bars, as time_history.model = "{self.model}" needs. Add them.',
                )
