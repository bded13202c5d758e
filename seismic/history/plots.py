"""Histories, loops, incremental curves and fragility."""

import numpy as np
from matplotlib.axes import Axes

from models.core.directions import Direction, axis_of
from models.core.plotting import AMBER, BLUE, RED, axes, literal
from models.core.tables import Array
from models.core.units import GRAVITY, MM
from models.opensees.transient import COLLAPSE, NO_CONVERGENCE

from ..assessment.result import STATE_COLOURS
from .result import TimeHistory, View

_PALE = "#b9c4d0"


def probability(ag: Array, median: float, beta: float) -> Array:
    from scipy.special import ndtr

    return ndtr(np.log(ag / median) / beta)


def plot_history(result: TimeHistory, ax: Axes | None, view: View, direction: Direction) -> Axes:
    ax, axis = axes(ax), axis_of(direction)
    worst = max(result.nominal, key=lambda run: run.peak[axis])
    if view == "displacement":
        ax.plot(worst.time, MM * worst.displacement[:, axis], color=BLUE, lw=0.9)
        ax.set(xlabel="time [s]", ylabel=f"{direction} [mm]", title=literal(worst.motion))
    elif view == "loop":
        gauge = result.busiest(direction)
        ax.plot(*worst.loops[gauge], color=BLUE, lw=0.6)
        ax.set(
            xlabel="chord rotation [rad]",
            ylabel="M [kNm]",
            title=literal(result.gauges[gauge].part),
        )
    else:
        {"spectra": _spectra, "ida": _ida, "fragility": _fragility}[view](result, ax, axis)
        ax.legend()
    return ax


def _spectra(result: TimeHistory, ax: Axes, _: int) -> None:
    T = np.geomspace(0.03, max(4, 1.5 * result.damped_periods[0]), 60)
    spectra = np.array([r.spectrum(T).PSa for m in result.motions for r in m.components.values()])
    ax.plot(T, spectra.T, color=_PALE, lw=0.5)
    ax.plot(T, spectra.mean(axis=0), color=BLUE, label="mean of the components")
    ax.plot(
        T, result.spectrum.replace(damping=0.05).elastic(T), color=RED, label="elastic spectrum"
    )
    ax.set(xlabel="period [s]", ylabel="acceleration [m/s²]")


def _ida(result: TimeHistory, ax: Axes, axis: int) -> None:
    g = result.spectrum.ag / GRAVITY
    for i in range(len(result.motions)):
        points = [(0, 0), *((MM * run.peak[axis], g * run.level) for run in result.series(i))]
        ax.plot(*np.array(points).T, ".-", color=_PALE, lw=0.8, label="one motion" * (i == 0))
    runs = [run for i in range(len(result.motions)) for run in result.series(i)]
    for status, marker, colour in ((COLLAPSE, "X", RED), (NO_CONVERGENCE, "s", AMBER)):
        if stopped := [
            (MM * run.peak[axis], g * run.level) for run in runs if run.status == status
        ]:
            ax.plot(*np.array(stopped).T, marker, color=colour, markersize=5, label=status)
    ax.set(xlabel="peak deck displacement [mm]", ylabel="a_g [g]")


def _fragility(result: TimeHistory, ax: Axes, _: int) -> None:
    ag = result.spectrum.ag * np.linspace(1e-3, 1.1 * result.runs[-1].level, 300)
    table = result.fragility
    for (state, colour), median, beta in zip(
        STATE_COLOURS.items(), table["median"], table["beta"], strict=True
    ):
        crossings = result.crossings(state)
        reached = np.sort([x for x, hit in crossings if hit])
        ax.plot(
            reached / GRAVITY,
            (np.arange(len(reached)) + 0.5) / max(len(crossings), 1),
            ".",
            color=colour,
            label=state,
        )
        if median:
            ax.plot(ag / GRAVITY, probability(ag, median, beta), color=colour)
    ax.set(xlabel="a_g [g]", ylabel="probability", ylim=(0, 1.03))
