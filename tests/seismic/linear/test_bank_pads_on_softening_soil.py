"""The secants of p-y springs under a bank pad, against a nonlinear pile by finite differences."""

import math

import numpy as np
import pytest

import bridges

D, LENGTH, CAP, E = 0.7, 12.0, 2.0, 32.84e6
GAMMA, CU, EPS50 = 18.0, 50.0, 0.01
FILL = {"soil": {"gamma": 19, "phi": 35, "E": "50 MPa"}, "K_star": 2}


def head_deflection(shear):
    """In m, of a pile in Matlock's clay whose head cannot turn, under a shear in kN."""
    count = 120
    h, z = LENGTH / count, CAP + np.linspace(0, LENGTH, count + 1)
    lengths = np.r_[h / 2, np.full(count - 1, h), h / 2]
    # The node above the head mirrors that below it, and the tip has no moment.
    mirrored = np.eye(count + 1)[[1, *range(count + 1)]]
    curvature = np.diff(mirrored, n=2, axis=0) / h**2
    bending = E * math.pi * D**4 / 64 * curvature.T @ (lengths[:-1, None] * curvature)
    limit = np.minimum(3 * CU + GAMMA * z + 0.5 * CU * z / D, 9 * CU) * D
    y = np.full(count + 1, 1e-3 * D)
    for _ in range(40):
        secants = limit * 0.5 * (y / (2.5 * EPS50 * D)) ** (1 / 3) / y
        moved = np.linalg.solve(bending + np.diag(secants * lengths), shear * np.eye(count + 1)[0])
        y = np.maximum(np.abs(moved), 1e-3 * D)
    return y[0]


@pytest.mark.parametrize("backfill", [FILL, None])
def test_piles_move_as_far_as_their_shear_pushes_them(backfill):
    clay = {"gamma": GAMMA, "cu": CU, "py": "clay", "shaft_stiffness": 1e8}
    piles = {"diameter": D, "length": LENGTH, "grid": [1, 4], "spacing": [0, 2.5]}
    pad = {
        "bearings": "monolithic",
        "cap": {"thickness": CAP, "mass": 60},
        "piles": {**piles, "concrete": "C30/37", "soil": clay},
        "backfill": backfill,
    }
    project = bridges.Project(
        deck={"spans": [10], "section": {"concrete": "C35/45", "rectangle": [10, 1.5]}},
        supports=[{"name": "A0", **pad}, {"name": "A1", **pad}],
        seismic={"agR": 2.0, "ground_type": "B", "q": 1},
    )
    response = bridges.run(project, ["response_spectrum"]).response_spectrum
    shear = response.peaks["transverse"]["V_pile0"].max()
    moved = response.deck("transverse")["d"].max()
    assert moved == pytest.approx(head_deflection(shear), rel=0.05)
