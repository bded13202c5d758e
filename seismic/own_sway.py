"""A pier under sliding bearings takes no force from the deck, but is shaken by its own mass."""

from collections.abc import Iterator

import numpy as np

from models.directions import Direction, Sense

from .capacity import Capacity, HingeHistory, curve_name
from .model import SeismicModel
from .settings import has_hinge


def own_sways(model: SeismicModel, direction: Direction, sense: Sense) -> Iterator[Capacity]:
    """Each such pier as a bilinear oscillator on its foundation, up to the failure of its base."""
    frame = model.frame
    for i, pier in model.bridge.piers.items():
        line, rows = model.bridge.lines[i], np.unique(frame.supports[i].pier_rows)
        mass, shape = frame.masses[rows, 0], 1 + frame.places[rows, 1] / pier.height
        if model.takes_deck(i, direction) or not (has_hinge(pier, direction) and mass.any()):
            continue
        hinge, m_star = model.hinge(i, direction, sense), float(mass @ shape)
        gamma = m_star / float(mass @ shape**2)
        shear = np.array([0, 1, 1]) * hinge.M_y / hinge.shear_span
        theta = np.array([0, hinge.theta_y, hinge.theta_u])
        d = theta * pier.height + pier.columns * shear * line.foundation_flexibility(direction)
        # The forces m·Φ act at the height h/Γ.
        history = HingeHistory(i, 0.0, line.name, sense, hinge, theta, gamma * shear)
        name = curve_name(direction, "own sway", sense)
        F = gamma * pier.columns * shear
        yield Capacity(name, direction, d, F, m_star, gamma, {}, (history,), None)
