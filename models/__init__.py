"""What a structure is, and how it responds to a given force."""

from .bearings import Bearings, LeadRubber, Pads
from .bridge import Bridge
from .checks import Check
from .creep import Creep
from .curvature.analysis import MomentCurvatureCase, moment_curvature
from .curvature.result import MomentCurvature
from .deck import Deck, DeckZone
from .errors import AnalysisError, InputError, Problem, SpanwiseError
from .eurocode import Eurocode
from .ground.approaches import PartialFactors
from .ground.grout import Grout
from .materials import Concrete, Steel, Strand
from .permanent import PermanentForces, permanent_forces
from .piers import Hysteresis, Pier, PierZone
from .piles import PileGroup, Piles, pile_group
from .resistance.biaxial import Interaction, interaction
from .sections.bars import Bars
from .sections.columns import Columns
from .sections.cores import Core
from .sections.given_hinges import GivenHinge, GivenHinges
from .sections.links import Links, SectionLinks
from .sections.section import Section
from .sections.shapes import Circle, Rectangle
from .soils import Soil, SoilLayer
from .supports import Cap, Joint, Support

__all__ = [
    "AnalysisError",
    "Bars",
    "Bearings",
    "Bridge",
    "Cap",
    "Check",
    "Circle",
    "Columns",
    "Concrete",
    "Core",
    "Creep",
    "Deck",
    "DeckZone",
    "Eurocode",
    "GivenHinge",
    "GivenHinges",
    "Grout",
    "Hysteresis",
    "InputError",
    "Interaction",
    "Joint",
    "LeadRubber",
    "Links",
    "MomentCurvature",
    "MomentCurvatureCase",
    "Pads",
    "PartialFactors",
    "PermanentForces",
    "Pier",
    "PierZone",
    "PileGroup",
    "Piles",
    "Problem",
    "Rectangle",
    "Section",
    "SectionLinks",
    "Soil",
    "SoilLayer",
    "SpanwiseError",
    "Steel",
    "Strand",
    "Support",
    "interaction",
    "moment_curvature",
    "permanent_forces",
    "pile_group",
]
