"""A section drawn to scale."""

from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection
from matplotlib.patches import Circle, PathPatch
from matplotlib.path import Path
from shapely.geometry.base import BaseGeometry

from ..core.errors import InputError
from ..core.plotting import BLUE, CONCRETE, RED, axes
from .description import SectionDescription
from .shapes import rings


def _path(shape: BaseGeometry) -> Path:
    return Path.make_compound_path(*(Path(ring, closed=True) for ring in rings(shape)))


def draw_section(section: SectionDescription, ax: Axes | None) -> Axes:
    if section.shape is None or section.moments is None:
        raise InputError(f"There is no shape to draw: {section.label} has only properties.")
    ax = axes(ax)
    ax.add_patch(PathPatch(_path(section.shape), facecolor=CONCRETE, edgecolor="black", lw=0.8))
    for zone, confinement in section.confined_zones:
        if confinement.rho_s:
            ax.add_patch(PathPatch(_path(zone), facecolor="#b9cde5", edgecolor=BLUE, lw=0.6))
        else:  # Its hoops are open.
            ax.add_patch(PathPatch(_path(zone), fill=False, edgecolor=RED, lw=0.6, ls="--"))
    bars = [Circle((y, z), diameter / 2) for y, z, diameter in section.bar_layout]
    ax.add_collection(PatchCollection(bars, color="black", linewidth=0.5, zorder=3))
    ax.plot(section.moments.y, section.moments.z, "+", color=RED, markersize=10)
    ax.set(xlabel="y [m]", ylabel="z [m]")
    ax.set_aspect("equal", adjustable="datalim")
    ax.autoscale_view()
    return ax
