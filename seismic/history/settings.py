"""The `[time_history]` table."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Literal

from pydantic import Field

from models.core.directions import DIRECTIONS, Direction
from models.core.errors import Problem
from models.core.inputs import Input, derived
from models.core.quantities import Flag, Measure, Name
from models.core.size_limits import ALL_TIME_STEPS, TIME_STEPS
from models.io.text import FilePath
from models.structure.bridge import Bridge

from ..settings import has_hinge

LONGEST_STEP = 0.01
"""In s, unless the record itself is coarser."""
Scale = Annotated[float, Measure("a factor", "", 0.001, 50)]
ComponentNumber = Annotated[int, Field(ge=0, le=999, strict=True)]
TimeStep = Annotated[float, Measure("a time step", "s", 1e-4, 0.1, ("ms",))]


class GroundMotion(Input):
    """The files of one earthquake, by the direction in which each acts."""

    name: Name | None = None
    """For the results; by default that of its first record."""
    longitudinal: FilePath | None = None
    """File of the acceleration along the chord of the bridge, or along `seismic.angle`, relative to
    the bridge file."""
    transverse: FilePath | None = None
    """File of the acceleration square to that, relative to the bridge file."""
    longitudinal_component: Name | ComponentNumber | None = None
    """Which component of the `longitudinal` file, if it holds several: its name, such as "NS" or
    "90", or its number from 1."""
    transverse_component: Name | ComponentNumber | None = None
    """Which component of the `transverse` file, if it holds several: its name, such as "EW" or
    "0", or its number from 1."""
    dt: TimeStep | None = None
    """Time step of the record, for files that do not state it."""
    unit: Name | None = None
    """Unit of the accelerations, such as "g" or "cm/s2", for files that do not state it."""
    scale: Scale | None = None
    """Factor on the accelerations, given for all records or for none. By default the set is scaled
    to the elastic spectrum."""

    def _problems(self) -> Iterator[Problem]:
        if not (self.longitudinal or self.transverse):
            yield Problem("", "has no file. Give longitudinal, transverse or both.")
        for direction in DIRECTIONS:
            if getattr(self, f"{direction}_component") is not None and not getattr(self, direction):
                yield Problem(
                    f"{direction}_component",
                    f"is given, but {direction} names no file. Add it, or remove this.",
                )


class TimeHistorySettings(Input):
    """Recorded and artificial motions, and the model that they shake."""

    records: Annotated[tuple[GroundMotion, ...], Field(max_length=200)] = ()
    """The recorded earthquakes, each with a file for one or both directions."""
    artificial: Annotated[int, Field(ge=0, le=200, strict=True)] = 0
    """Number of motions that are made to match the elastic spectrum."""
    seed: Annotated[int, Field(ge=0, strict=True)] = 1
    """Seed of the artificial motions: one seed always gives the same ones."""
    duration: Annotated[float, Measure("a duration", "s", 5, 300)] = 25.0
    """Length of each artificial motion."""
    directions: Annotated[tuple[Direction, ...], Field(min_length=1)] = derived(
        lambda f: (
            tuple(w for w in DIRECTIONS if any(getattr(m, w) for m in f["records"])) or DIRECTIONS
        )
    )
    """Directions in which the motions act; by default those for which the records have files, or
    both if there are no records."""
    model: Literal["hinges", "fibres", "elastic"] = "hinges"
    """Model of the piers: plastic hinges, fibre sections, or elastic as in the linear analyses. The
    elastic model gives only those checks of bearings, joints, seats and backfills that fail."""
    p_delta: Flag = True
    """Whether second-order effects act on piers, piles and rigid links, and across the travel of
    the bearings on a pier."""
    time_step: TimeStep | None = None
    """Step of the integration; by default 1/40 of the shortest period that governs, and 1/100 of
    that of decks which can pound, but at least 0.002 s for a main mode or a blow on an abutment,
    and 0.005 s for a higher mode. Given or not, it is cut to the record's step, or to 0.01 s for a
    finer record, and into substeps around a blow."""
    levels: Annotated[tuple[Scale, ...], Field(max_length=60)] = ()
    """Further factors on all motions, for the incremental analysis and the fragility curves. Level
    1 is always run, and levels are added where a limit state needs them."""

    def _problems(self) -> Iterator[Problem]:
        if not self.records and not self.artificial:
            yield Problem("", "has no motion. Give records, or a number of artificial ones.")
        step = min(self.time_step or LONGEST_STEP, LONGEST_STEP)
        yield from self.size_problems([self.duration / step] * self.artificial)
        if len({motion.scale is None for motion in self.records}) > 1:
            yield Problem("records", "have a scale on some, but not all. Give all one, or none.")
        for number, motion in enumerate(self.records, 1):
            for direction in (
                direction for direction in self.directions if not getattr(motion, direction)
            ):
                yield Problem(
                    f"records[{number}].{direction}",
                    "is missing. Add it, or leave it out of directions.",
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

    def problems_on(
        self, bridge: Bridge, directions: Sequence[Direction] | None = None
    ) -> Iterator[Problem]:
        """`directions` are those in which the piers bend; by default those of the motions."""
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
                else all(has_hinge(pier, w) for w in directions or self.directions)
            ):
                yield Problem(
                    f"supports.{bridge.names[i]}.pier.section",
                    f'has no bars, as time_history.model = "{self.model}" needs. Add them.',
                )
