"""What the cases of the viaduct share."""

from typing import Any

FRAME = (
    "The pile spacing, the depths of top soil and the deck's J are fitted to the printed results."
)
PIER = "The taper of the pier's flanges and the places of its bars are inferred."
SPECIMEN = (
    "The specimen's outline is inferred, and its bars are fitted to the printed moment-curvature."
)

SUPPORTS = ("K0", "S1", "S2", "S3", "S4", "S5", "K6")
PIERS = SUPPORTS[1:-1]
WAYS = {"longitudinal": "along", "transverse": "across"}
N = 10_893
"""The axial force for which the study analyses its pier section, in kN."""
BIAXIAL_USE = 1.014
"""Of S4 under the printed forces, recomputed with the true fck."""

PRINTED_HINGES: dict[str, dict[str, Any]] = {
    "longitudinal": {
        "cracking_moment": 5256,
        "yield_point": [0.0025, 24236],
        "ultimate_point": [0.0538, 24181],
        "depth": 1.725,
        "bar_diameter": "28 mm",
    },
    "transverse": {
        "cracking_moment": 31276,
        "yield_point": [0.0007, 74851],
        "ultimate_point": [0.0166, 76170],
        "depth": 4.935,
        "bar_diameter": "19 mm",
    },
}
FLEXIBILITIES = {
    "S1": (1.614e-6, 2.456e-7, 5.646e-8, 2.712e-7),
    "S2": (1.792e-6, 2.538e-7, 5.781e-8, 2.826e-7),
    "S3": (1.245e-6, 2.145e-7, 5.355e-8, 2.666e-7),
    "S4": (1.046e-6, 1.964e-7, 5.189e-8, 2.620e-7),
    "S5": (1.727e-6, 2.511e-7, 5.702e-8, 2.757e-7),
}
"""u/H, θ/H, θ/M and w/N at the base of each pier, recomputed with springs lumped 1 m apart."""
