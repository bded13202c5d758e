"""Laboratory tests of soil, grids and grout."""

import math
from collections.abc import Callable
from typing import Annotated, Literal

import numpy as np

from models.errors import InputError
from models.ground import grout
from models.quantities import Count, Measure, Name, Size
from models.tables import Array, running_integral
from models.units import MPA

from .result import GroundResult
from .sheets import Measurements
from .sketch import Diagram

_FORCE, _STRESS = (
    (r"(peak |max\w* )?(force|load)", "kN"),
    r"(vertical |normal |effective )?(stress|pressure)|sigma.*",
)


class LabTest(Measurements):
    """A laboratory test of soil, a geogrid or grout, with its measurements in `file` or `csv`."""

    name: Name = "test"
    kind: Literal[
        "oedometer",
        "direct_shear",
        "sieving",
        "proctor",
        "grid_tension",
        "cylinders",
        "compression",
        "splitting",
    ]
    """Which test it is, and so [which columns](reinforced-soil.md#lab_tests) its table needs."""
    diameter: Size | None = None
    """Of the specimen, or of Proctor's mould. "proctor", "compression" and "splitting" need it, and
    so do "cylinders" given by force."""
    height: Size | None = None
    """Of the specimen, or of Proctor's mould. "proctor", "compression" and "splitting" need it;
    "cylinders" warn if it is not two diameters."""
    e0: Annotated[float, Measure("a void ratio", "", 0.05, 15)] | None = None
    """Void ratio at the first row of an "oedometer" test. With it the void ratio of each step is
    given."""
    ribs: Count | None = None
    """Number of ribs in the specimen. "grid_tension" needs it."""
    ribs_per_metre: Annotated[float, Measure("a number", "", 1, 1000)] | None = None
    """Number of ribs in a metre's width of the grid. "grid_tension" needs it."""
    rule: grout.Rule = "minimum"
    """How "cylinders" give the characteristic strength by DIN 4093: "minimum" needs 4, and
    "statistical" 10."""

    def need(self, *keys: str) -> list[float]:
        if absent := [key for key in keys if getattr(self, key) is None]:
            raise InputError(
                f'is of the kind "{self.kind}", which needs {" and ".join(absent)}. Add that.'
            )
        return [getattr(self, key) for key in keys]

    def reduce(self) -> GroundResult:
        return _REDUCTIONS[self.kind](self)


def _require(holds: object, fault: str) -> None:
    if not holds:
        raise InputError(fault)


def _result(
    test: LabTest,
    values: dict[str, float | None],
    points: dict[str, Array],
    diagram: Diagram,
    *warnings: str,
) -> GroundResult:
    row = {"case": test.kind} | {
        key: None if value is None else float(value) for key, value in values.items()
    }
    return GroundResult(test.name, [row], (), warnings, None, [diagram], "", {"points": points})


def _oedometer(test: LabTest) -> GroundResult:
    stress, h = test.columns({"stress": (_STRESS, "kPa"), "height": ("height|h", "m")}).values()
    _require(
        len(h) > 1 and h.min() > 0 and (np.diff(stress) * np.diff(h) < 0).all(),
        "must have a height that falls with each rise of stress, and the reverse. Check its rows.",
    )
    E = -np.diff(stress) * h[:-1] / np.diff(h)
    points = {"stress_from": stress[:-1], "stress_to": stress[1:], "E_oed": E, "mv": 1 / E}
    points |= {"void_ratio": (1 + test.e0) * h[1:] / h[0] - 1} if test.e0 else {}
    # A step that starts below an earlier stress reloads, even if it ends beyond it.
    unloads = np.diff(stress) < 0
    first = ~unloads & (stress >= np.maximum.accumulate(stress))[:-1]
    values = {
        "E_oed": E[first][-1] if first.any() else None,
        "E_ur": E[unloads][0] if unloads.any() else None,
    }
    return _result(
        test,
        values,
        points,
        Diagram("strain [%]", stress, {"": 100 * (1 - h / h[0])}, "stress [kPa]"),
    )


def _direct_shear(test: LabTest) -> GroundResult:
    normal, shear = test.columns(
        {"normal_stress": (_STRESS, "kPa"), "shear_stress": ("(peak )?shear.*|tau.*", "kPa")}
    ).values()
    _require(
        len(set(normal)) >= 3,
        f"has {len(set(normal))} normal stresses, and a line needs at least 3. Add tests.",
    )
    slope, c = np.polyfit(normal, shear, 1)
    _require(slope >= 0, "has a strength that falls with the normal stress. Check its columns.")
    if negative := c < 0:
        slope, c = normal @ shear / (normal @ normal), 0.0
    order = np.argsort(normal)
    diagram = Diagram(
        "τ [kPa]",
        normal[order],
        {"peaks": shear[order], "line": c + slope * normal[order]},
        "σ′ [kPa]",
    )
    doubt = ["The best line has a negative cohesion, so it is drawn through the origin."] * bool(
        negative
    )
    return _result(
        test,
        {"friction_angle": math.degrees(math.atan(slope)), "cohesion": c},
        {"normal": normal, "shear": shear},
        diagram,
        *doubt,
    )


def _sieving(test: LabTest) -> GroundResult:
    size, passing = test.columns(
        {
            "size": ("(sieve|size|diameter|opening).*|d", "m"),
            "passing": ("(percent )?(passing|finer).*", "%"),
        }
    ).values()
    size, passing = size[order := np.argsort(size)], passing[order]
    _require(
        size[0] > 0 and (np.diff(passing) >= 0).all() and passing[0] >= 0 and passing[-1] <= 100,
        "must pass more through each larger sieve, from 0 to 100 %. Give what passes, "
        "not what stays.",
    )
    d10, d30, d60 = (
        float(np.interp(p, passing, size)) if passing[0] <= p <= passing[-1] else None
        for p in (10, 30, 60)
    )
    values = {"d10": d10, "d30": d30, "d60": d60} | (
        {"Cu": d60 / d10, "Cc": d30**2 / (d10 * d60)} if d10 and d30 and d60 else {}
    )
    doubt = ["The sieves do not span 10 % to 60 % passing."] * (not (d10 and d60))
    return _result(
        test,
        values,
        {"size": size, "passing": passing},
        Diagram("passing [%]", np.log10(1000 * size), {"": passing}, "log₁₀ of the size in mm"),
        *doubt,
    )


def _proctor(test: LabTest) -> GroundResult:
    diameter, height = test.need("diameter", "height")
    found = test.columns(
        {
            "soil_in_mould": ("(soil|mass).*mou?ld|soil", "mass"),
            "wet": ("(sample )?wet.*", "mass"),
            "dry": ("(sample )?dry.*", "mass"),
        }
    )
    _require(
        (found["dry"] > 0).all() and (found["wet"] >= found["dry"]).all(),
        "has a sample that is heavier dry than wet. Check its columns.",
    )
    w = found["wet"] / found["dry"] - 1
    density = found["soil_in_mould"] / (math.pi * diameter**2 / 4 * height * (1 + w))
    _require(
        len(set(w)) >= 3,
        f"has {len(set(w))} water contents, and a curve needs at least 3. Add tests.",
    )
    a, b, _ = curve = np.polyfit(w, density, 2)
    _require(
        a < 0 and w.min() <= -b / (2 * a) <= w.max(),
        "has no peak of density within its water contents. Add drier or wetter tests.",
    )
    best, order = -b / (2 * a), np.argsort(w)
    half = math.sqrt(-0.02 * (peak := np.polyval(curve, best)) / a)
    values = {"dry_density": peak, "w_optimum": best, "w_low": best - half, "w_high": best + half}
    diagram = Diagram(
        "dry density [t/m³]",
        100 * w[order],
        {"tests": density[order], "parabola": np.polyval(curve, w[order])},
        "water content [%]",
    )
    return _result(test, values, {"water_content": w, "dry_density": density}, diagram)


def _zeroed(x: Array, F: Array) -> tuple[Array, Array, list[str]]:
    """From the last reading without force before the peak, with a warning if there is none."""
    idle = np.flatnonzero(F[: F.argmax()] <= 0)
    if not len(idle):
        return x, F, ["No row has zero force, so the gauge is taken to read zero without load."]
    return x[idle[-1] :] - x[idle[-1]], F[idle[-1] :], []


def _rising(x: Array, F: Array) -> tuple[Array, Array]:
    """Up to the peak, from the origin."""
    _require(
        len(F) > 1 and F.max() > 0 and x[F.argmax()] > 0,
        "must rise to a peak. Give force and deformation as positive.",
    )
    return np.maximum.accumulate(np.r_[0, x[: F.argmax() + 1]]), np.maximum.accumulate(
        np.r_[0, F[: F.argmax() + 1]]
    )


def _grid_tension(test: LabTest) -> GroundResult:
    ribs, per_metre = test.need("ribs", "ribs_per_metre")
    strain, F = test.columns({"strain": ("strain|elongation", "ratio"), "force": _FORCE}).values()
    strain, F, doubt = _zeroed(strain, F)
    x, T = _rising(strain, F * per_metre / ribs)
    at_2 = float(np.interp(0.02, x, T)) if x[-1] >= 0.02 else None
    values = {"strength": T[-1], "peak_strain": x[-1], "T_2": at_2, "J": at_2 and at_2 / 0.02}
    return _result(
        test,
        values,
        {"strain": strain, "tension": F * per_metre / ribs},
        Diagram("T [kN/m]", 100 * strain, {"": F * per_metre / ribs}, "strain [%]"),
        *doubt,
    )


def _cylinders(test: LabTest) -> GroundResult:
    try:
        (f,) = test.columns({"strength": ("(compressive )?strength|fc|qu", "MPa")}).values()
    except InputError:
        if test.diameter is None:
            raise
        f = test.columns({"force": _FORCE})["force"] / (MPA * math.pi * test.diameter**2 / 4)
    low, high = grout.STRENGTHS
    for strength in f:
        _require(
            low <= strength <= high,
            f"has a strength of {strength:g} MPa, outside the {low:g} to {high:g} of a grout. "
            "Check the unit in its heading, and the diameter.",
        )
    doubt = []
    if test.height and abs((shape := test.height / test.need("diameter")[0]) - 2) > 0.1:
        doubt.append(
            f"The cylinders are {shape:.2g} diameters high, and DIN 4093 asks for 2. Their "
            "strengths are not corrected, and a squat cylinder shows too much."
        )
    fmk = grout.characteristic_strength(f.tolist(), test.rule)
    values = {"f_mean": f.mean(), "f_min": f.min(), "fmk": fmk, "fmd": grout.design_strength(fmk)}
    return _result(
        test,
        values | {"fracture_energy": grout.fracture_energy(float(f.mean()))},
        {"fc": f},
        Diagram("strength [MPa]", np.arange(1, len(f) + 1), {"": np.sort(f)}, "cylinder"),
        *doubt,
    )


def _compression(test: LabTest) -> GroundResult:
    """Its last row is taken as its failure."""
    diameter, height = test.need("diameter", "height")
    d, F = test.columns(
        {"shortening": ("shortening|displacement|deformation", "m"), "force": _FORCE}
    ).values()
    d, F, doubt = _zeroed(d, F)
    (x, rising), A, top = _rising(d, F), math.pi * diameter**2 / 4, int(F.argmax())
    _require(
        (first := np.interp(0.4 * F[top], rising, x)) > 0,
        "does not shorten under 40 % of its peak. Check its columns.",
    )
    plastic = d - F * first / (0.4 * F[top])
    values = {
        "fc": F[top] / A / MPA,
        "modulus": 0.4 * F[top] / A / (first / height) / MPA,
        "eps_cp": plastic[top] / height,
    }
    values |= {"G_c": running_integral(F[top:], plastic[top:])[-1] / A, "f_cfn": F[-1] / F[top]}
    return _result(
        test,
        values,
        {"shortening": d, "force": F},
        Diagram("stress [MPa]", 1000 * d / height, {"": F / A / MPA}, "strain [‰]"),
        *doubt,
    )


def _splitting(test: LabTest) -> GroundResult:
    diameter, height = test.need("diameter", "height")
    f = 2 * test.columns({"force": _FORCE})["force"] / (math.pi * diameter * height) / MPA
    _require(f.min() > 0, "has a force that is not positive. Check its rows.")
    return _result(
        test,
        {"f_sp": f.mean(), "ft": 0.9 * f.mean()},
        {"f_sp": f},
        Diagram("strength [MPa]", np.arange(1, len(f) + 1), {"": np.sort(f)}, "cylinder"),
    )


_REDUCTIONS: dict[str, Callable[[LabTest], GroundResult]] = {
    "oedometer": _oedometer,
    "direct_shear": _direct_shear,
    "sieving": _sieving,
    "proctor": _proctor,
    "grid_tension": _grid_tension,
    "cylinders": _cylinders,
    "compression": _compression,
    "splitting": _splitting,
}


def lab_test(test: LabTest) -> GroundResult:
    """The properties that the measurements give."""
    return test.reduce()
