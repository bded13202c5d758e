"""Everything that one bridge file describes."""

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import Any, ClassVar, Literal, Self

from pydantic import Field, ModelWrapValidatorHandler, model_validator

from loads.climate import Temperature, Wind
from loads.factors import Factors
from loads.movements import BearingReplacement, Settlement
from loads.traffic.envelopes import traffic_problems
from loads.traffic.inputs import Traffic
from models.analysis.moment_curvature import MomentCurvatureCase
from models.codes.creep import Creep
from models.codes.eurocode import Eurocode
from models.core.errors import InputError, Problem
from models.core.inputs import Input
from models.core.quantities import Name
from models.core.references import definitions
from models.geotechnics.soils import Soil
from models.io.text import FilePath, FileRead, noting_reads
from models.materials import ConcreteRef, SteelRef, StrandRef
from models.sections.section import Section
from models.structure import uncovered
from models.structure.bridge import Bridge
from models.structure.deck import Deck
from models.structure.supports import Support
from models.structure.validation import support_problems
from seismic.assessment.settings import AssessmentSettings
from seismic.design.movements import has_movements_to_check
from seismic.history.settings import TimeHistorySettings
from seismic.settings import PushoverSettings, Seismic, seismic_problems
from seismic.specimens.specimen import Specimen

from ..design.inputs import Design
from ..geotechnics.embedded.anchors import Anchor
from ..geotechnics.embedded.design import EmbeddedWall
from ..geotechnics.footings.design import Footing
from ..geotechnics.grs.inputs import GrsAbutment
from ..geotechnics.lab.analysis import LabTest
from ..geotechnics.piles.inputs import PileFoundation
from ..geotechnics.registry import ground_problems, with_footing_springs, with_footings_in_fill
from ..geotechnics.retaining.design import RetainingWall
from ..geotechnics.retaining.earth_pressure import EarthPressure
from ..geotechnics.slopes.analysis import Slope
from ..geotechnics.staged.inputs import StagedWall
from ..launching.inputs import Launch
from ..launching.validation import launch_problems, launched_support_problems
from ..prestress.inputs import Tendon
from ..prestress.validation import crossed_joints, tendon_problems
from ..transverse.inputs import Transverse
from . import national_set
from .source import Report, Source

FORMAT = 1
DEFINITIONS = ("concretes", "steels", "strands", "sections", "soils")
_ON_DECK = (
    "supports",
    "launch",
    "traffic",
    "tendons",
    "settlement",
    "temperature",
    "wind",
    "bearing_replacement",
    "design",
    "transverse",
    "seismic",
)
_NEEDS = dict.fromkeys(_ON_DECK, "deck") | {
    "pushover": "seismic",
    "assessment": "seismic",
    "time_history": "seismic",
}


def _named(table: Any) -> Any:
    """A table of definitions, with each entry called by its key."""
    if not isinstance(table, Mapping):
        return table
    named = dict(table)
    for name, entry in table.items():
        if isinstance(entry, Mapping):
            named[name] = {"name": name, **entry}
        elif isinstance(entry, Input) and getattr(entry, "name", "") is None:
            named[name] = entry.replace(name=name)
    return named


def _deck_problems(deck: Deck, valid: Mapping[str, Any]) -> Iterator[Problem]:
    """Faults of the valid tables that show only beside the deck."""
    for key, problems in (("launch", launch_problems), ("traffic", traffic_problems)):
        if valid.get(key):
            yield from problems(deck, valid[key])
    yield from tendon_problems(deck, valid.get("tendons", ()), valid.get("creep") or Creep())
    for key in ("settlement", "temperature", "wind", "design"):
        if valid.get(key):
            yield from valid[key].problems_on(deck)


def _bridge_problems(bridge: Bridge, valid: Mapping[str, Any]) -> Iterator[Problem]:
    """Faults of the valid tables that show only beside the deck and its supports."""
    yield from crossed_joints(bridge, valid.get("tendons", ()))
    if valid.get("launch"):
        yield from launched_support_problems(bridge)
    if valid.get("transverse"):
        yield from valid["transverse"].problems_on(bridge)


class Project(Input):
    """A bridge file's tables. One that is absent switches its analysis off."""

    answers: ClassVar = uncovered.OF_FILE

    format: Literal[1] = 1
    """The version of the file's format."""
    name: Name = "Bridge"
    """The title of the report; by default the name of the file."""
    report: Report | None = None
    """The job and the names in the title block of the report."""
    national_parameters: FilePath | None = None
    """A TOML file with an office's own `[eurocode]` and `[factors]`. The values of this file win
    over those."""
    eurocode: Eurocode = Field(default_factory=Eurocode)
    """Nationally determined parameters."""
    factors: Factors = Field(default_factory=Factors)
    """Partial factors and ψ factors of the actions."""
    concretes: dict[str, ConcreteRef] = Field(default_factory=dict)
    """Concretes, each under the name by which others use it."""
    steels: dict[str, SteelRef] = Field(default_factory=dict)
    """Reinforcing steels, each under the name by which others use it."""
    strands: dict[str, StrandRef] = Field(default_factory=dict)
    """Prestressing steels, each under the name by which others use it."""
    sections: dict[str, Section] = Field(default_factory=dict)
    """Cross-sections, each under the name by which others use it."""
    soils: dict[str, Soil] = Field(default_factory=dict)
    """Soil profiles, each under the name by which others use it."""
    deck: Deck | None = None
    """The superstructure. It gives the forces under permanent loads."""
    supports: tuple[Support, ...] = ()
    """One for each support line, in order. Without them the deck rests on rigid supports."""
    launch: Launch | None = None
    """Asks for the envelopes of an incremental launch."""
    traffic: Traffic | None = None
    """Asks for the envelopes of road or rail traffic."""
    tendons: tuple[Tendon, ...] = ()
    """Groups of tendons in the finished deck."""
    creep: Creep = Field(default_factory=Creep)
    """What the creep and shrinkage of the deck depend on."""
    settlement: Settlement | None = None
    """Uneven settlement of the supports, as an action on the deck."""
    temperature: Temperature | None = None
    """Uniform temperature and gradient, as actions on the deck."""
    wind: Wind | None = None
    """Wind, as an action on the deck."""
    bearing_replacement: BearingReplacement | None = None
    """Jacking at a support, as an action on the deck."""
    design: Design | None = None
    """Asks for the checks of the deck, and gives its reinforcement."""
    transverse: Transverse | None = None
    """Asks for a shell model of the box, for its transverse bending."""
    seismic: Seismic | None = None
    """The earthquake. It asks for the modes, the spectrum forces and their checks."""
    pushover: PushoverSettings | None = None
    """Asks for pushover curves and their N2 targets."""
    assessment: AssessmentSettings | None = None
    """Asks for the ground acceleration at which each limit state is reached."""
    time_history: TimeHistorySettings | None = None
    """Asks for time histories, and for fragility curves."""
    moment_curvature: tuple[MomentCurvatureCase, ...] = ()
    """Moment-curvature analyses of single sections."""
    pier_tests: tuple[Specimen, ...] = ()
    """Tested columns, to be predicted and simulated."""
    earth_pressures: tuple[EarthPressure, ...] = ()
    """Thrusts of soil on a wall, by themselves."""
    footings: tuple[Footing, ...] = ()
    """Pads, discs and strips."""
    retaining_walls: tuple[RetainingWall, ...] = ()
    """Gravity and cantilever walls."""
    embedded_walls: tuple[EmbeddedWall, ...] = ()
    """Cantilever and anchored walls, by limit equilibrium."""
    anchors: tuple[Anchor, ...] = ()
    """Ground anchors."""
    piles: tuple[PileFoundation, ...] = ()
    """Single piles and groups, for their resistance."""
    lab_tests: tuple[LabTest, ...] = ()
    """Laboratory tests to be reduced."""
    slopes: tuple[Slope, ...] = ()
    """Slopes, for their slip circles."""
    grs_abutments: tuple[GrsAbutment, ...] = ()
    """Abutments of reinforced soil."""
    staged_walls: tuple[StagedWall, ...] = ()
    """Anchored walls that are dug in stages."""

    @model_validator(mode="wrap")
    @classmethod
    def _resolve(cls, value: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        if not isinstance(value, Mapping):
            return handler(value)
        tables = {key: _named(value[key]) for key in DEFINITIONS if key in value}
        given = {key: value.get(key, {}) for key in national_set.TABLES}
        origins = national_set.origins(given, national_set.THIS_BRIDGE)
        office = None
        with noting_reads() as read:
            if value.get(national_set.KEY) is not None:
                office = national_set.read_national_set(value[national_set.KEY])
            with definitions(tables):
                project = handler({**value, **tables, **(office.under(given) if office else {})})
        vars(project)["files_read"] = tuple(read)
        if office:
            origins = national_set.origins(office.tables, office.label) | origins
            vars(project).update(file_warnings=office.warnings, national_tables_given=given)
        vars(project)["national_origins"] = origins
        return project

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        """For a notebook, in place of every key and default."""
        printer.text(f"<Project {self.name}>")

    def replace(self, **changes: Any) -> Self:
        """A changed copy, checked again. Its national set is read anew."""
        return super().replace(**self.national_tables_given | changes)

    @classmethod
    def _problems_among(
        cls, valid: Mapping[str, Any], given: Mapping[str, Any]
    ) -> Iterator[Problem]:
        for key, needed in _NEEDS.items():
            if given.get(key) not in (None, (), []) and given.get(needed) is None:
                yield Problem(needed, f"is missing, and {key} needs it. Add a [{needed}] table.")
        deck, supports, seismic = map(valid.get, ("deck", "supports", "seismic"))
        if deck:
            yield from _deck_problems(deck, valid)
        bridge = None
        if deck and supports is not None:
            supports = tuple(with_footings_in_fill(supports, valid.get("footings", ())))
            miscounted = list(support_problems(deck, supports))
            yield from miscounted
            bridge = None if miscounted else Bridge(deck=deck, supports=supports)
        if bridge:
            yield from _bridge_problems(bridge, valid)
        if bridge and seismic:
            yield from seismic_problems(bridge, seismic, valid.get("pushover"))
            if valid.get("time_history"):
                yield from valid["time_history"].problems_on(bridge)
        yield from ground_problems(valid, given, bridge)

    @cached_property
    def file_warnings(self) -> tuple[str, ...]:
        """What `load` had to guess about the text of the file. It sets them."""
        return ()

    @cached_property
    def source(self) -> Source | None:
        """Its bridge file, which `load` sets. A project made or changed in Python has none."""
        return None

    @cached_property
    def files_read(self) -> tuple[FileRead, ...]:
        """Those that were read as it was made, such as drawings and its national set."""
        return ()

    @cached_property
    def national_origins(self) -> dict[str, str]:
        """Where each national value that was given comes from, by its dotted key."""
        return {}

    @cached_property
    def national_tables_given(self) -> dict[str, object]:
        """`eurocode` and `factors` before a national set was laid under them, if there is one."""
        return {}

    @cached_property
    def bridge(self) -> Bridge:
        """The deck on its supports."""
        if self.deck is None:
            raise InputError("deck is missing. Add a [deck] table.")
        launching = self.launch and self.launch.prestress
        return Bridge(
            deck=self.transverse.with_line_loads(self.deck) if self.transverse else self.deck,
            supports=tuple(with_footing_springs(self.supports, self.footings)),
            prestressed=bool(self.tendons or (launching and launching.in_service)),
        )

    @property
    def can_be_checked(self) -> bool:
        """Whether the deck has tendons, and what their checks need, even without `design`."""
        return bool(self.tendons and self.deck and not list(Design().problems_on(self.deck)))

    @property
    def has_gradient(self) -> bool:
        """Beside `seismic`, a temperature without a gradient only adds to the joints' travel."""
        return bool(self.temperature and (self.temperature.gradient or not self.seismic))

    @property
    def has_piers_to_check(self) -> bool:
        piers = (support.pier for support in self.supports if support.pier)
        return bool(self.seismic) and any(all(s.bars for s in p.sections.values()) for p in piers)

    @property
    def has_movements_to_check(self) -> bool:
        return bool(self.seismic and self.deck) and has_movements_to_check(self.bridge)

    @cached_property
    def all_sections(self) -> dict[str, Section]:
        """Those defined under a name, and those given inline, called by where they are used."""
        used = {
            f"{support.name} pier {key}".removesuffix("section").rstrip(". "): section
            for support in self.supports
            for key, section in (support.pier.sections.items() if support.pier else ())
        }
        if self.deck:
            zones = {
                f"deck zone {n}{' end' if key == 'end_section' else ''}": section
                for n, zone in enumerate(self.deck.zones, 1)
                for key, section in zone.sections.items()
            }
            used = {"deck": self.deck.section} | zones | used
        used |= {f"moment_curvature {n}": c.section for n, c in enumerate(self.moment_curvature, 1)}
        used |= {specimen.name: specimen.section for specimen in self.pier_tests}
        named = dict(self.sections)
        for usage, section in used.items():
            if section not in named.values():
                name = section.name or usage
                named[f"{name} ({usage})" if name in named else name] = section
        return named
