"""Capacity curves and demand spectra."""

import numpy as np
from matplotlib.axes import Axes

from models.core.plotting import AMBER, BLUE, GREEN, GREY, RED, axes
from models.core.units import MM

from .result import Pushover

_EVENTS = {"cracking": ("^", GREEN), "yield": ("o", AMBER), "failure": ("X", RED)}


def plot_capacity(result: Pushover, ax: Axes | None) -> Axes:
    ax = axes(ax)
    ax.plot(MM * result.d, result.F, color=BLUE)
    for name, (marker, colour) in _EVENTS.items():
        if points := [(MM * e.d, e.F) for e in result.events if e.event == name]:
            ax.plot(*np.array(points).T, marker, color=colour, markersize=5, label=name)
    target = MM * result.target
    ax.axvline(target, color=RED, ls="--", lw=1, label=f"target, {target:.1f} mm")
    ax.set(xlabel="largest deck displacement [mm]", ylabel="base shear [kN]")
    ax.set(xlim=(0, None), ylim=(0, None))
    ax.legend(loc="lower right", frameon=True, framealpha=0.9, edgecolor="none")
    return ax


def plot_adrs(result: Pushover, ax: Axes | None) -> Axes:
    ax, n2, spectrum = axes(ax), result.n2, result.spectrum
    T = np.union1d(np.geomspace(1e-3, 20, 300), [spectrum.TB, spectrum.TC, spectrum.TD])
    Sd, Se = MM * spectrum.displacement(T), spectrum.elastic(T)
    ax.plot(Sd, Se, color=RED, label="elastic demand")
    ax.plot(MM * result.d / n2.gamma, result.F / n2.gamma / n2.m_star, color=BLUE, label="capacity")
    end = max(n2.dm_star, n2.dy_star, n2.dt_star if n2.Fm_star == n2.Fy_star else 0)
    fit = MM * np.array([0, n2.dy_star, end]), np.array([0, n2.Fy_star, n2.Fm_star]) / n2.m_star
    ax.plot(*fit, "--", color="black", lw=1, label="idealised")
    ax.plot([0, MM * n2.det_star], [0, n2.Se], ":", color=GREY, label=f"T* = {n2.T_star:.2f} s")
    target = MM * n2.dt_star
    ax.plot(target, np.interp(target, *fit), "o", color=AMBER, label=f"d_t* = {target:.1f} mm")
    ax.set(xlabel="displacement [mm]", ylabel="acceleration [m/s²]")
    ax.set(xlim=(0, 1.6 * max(Sd.max(), target)), ylim=(0, 1.35 * Se.max()))
    ax.legend(loc="upper right", ncols=2, columnspacing=1)
    return ax
