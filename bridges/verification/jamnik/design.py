"""The checks of EN 1998-2."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from models import Concrete, Eurocode, interaction
from models.resistance import shear
from models.resistance.piers import shear_web
from seismic.design.confinement import required_confinement
from seismic.linear.ductility import behaviour_factor, brittle_factor, overstrength

from ..values import Case, Value, example
from .inputs import BIAXIAL_USE, FRAME, PIER, PIERS, N

_AT = ("along", "across")
_CODE = Eurocode()
_FCK = "It takes fck = 30 MPa, where its piers have 27."
_PRINTED_M_RD, _M_RD = (20_700, 66_313), (20_150, 65_844)
_PRINTED_V_RD_C, _V_RD_C = (2515, 858), (2465, 840)
_V_C, _WEB_CRUSHING = (3493, 5852), 3165


def _bending(pier: Any) -> Iterator[Value]:
    def resistances(section: Any, alpha_cc: float = 1) -> Any:
        return interaction(section, N, eurocode=Eurocode(alpha_cc=alpha_cc)).resistance(
            [1, 0], [0, 1]
        )

    def uses(section: Any) -> list[float]:
        return [
            math.hypot(*M)
            / float(interaction(section, load, eurocode=Eurocode(alpha_cc=1)).resistance(*M))
            for load, M in ((10884, (20026, 7386)), (10873, (5486, 26679)))
        ]

    case, at = Case("Bending", PIER), ("S4", "S3")
    stronger = example("viaduct", changes={"concretes.MB35.fck": 30}).sections["pier"]
    yield from case(
        "M_Rd with fck = 30",
        "kNm",
        resistances(stronger),
        _PRINTED_M_RD,
        (20_735, 66_520),
        share=0.002,
        at=_AT,
    )
    yield from case(
        "M_Rd", "kNm", resistances(pier), _PRINTED_M_RD, _M_RD, share=0.002, at=_AT, slip=_FCK
    )
    yield from case(
        "M_Rd with αcc = 0.85",
        "kNm",
        resistances(pier, 0.85),
        recomputed=(19_256, 64_804),
        share=0.002,
        at=_AT,
    )
    yield from case(
        "biaxial utilisation with fck = 30",
        "-",
        uses(stronger),
        recomputed=(0.986, 0.470),
        share=0.005,
        at=at,
    )
    governing, other = uses(pier)
    slip = "It passes this case only because it takes fck = 30 MPa for 27."
    yield from case(
        "biaxial utilisation, S4", "-", governing, recomputed=BIAXIAL_USE, share=0.005, slip=slip
    )
    yield from case("biaxial utilisation, S3", "-", other, recomputed=0.493, share=0.005)


def _shear(pier: Any) -> Iterator[Value]:
    case, cores = (
        Case("Shear, with the printed inputs"),
        [(1.612, 1.686, 0.03599), (0.186, 4.906, 0.02775)],
    )
    along, across = shear_web(pier, "longitudinal"), shear_web(pier, "transverse")
    yield from case(
        "the cores along", "m", (along.width, along.depth), cores[0][:2], share=0.003, at="bd"
    )

    def without_links(fck: float) -> list[Any]:
        return [
            shear.VRd_c(
                bw=b,
                d=d,
                Asl=Asl,
                sigma_cp=N / 4350,
                fck=fck,
                fcd=fck / _CODE.gamma_c,
                C_Rdc=_CODE.C_Rdc,
                k1=_CODE.k1_shear,
                v_min_factor=_CODE.v_min_factor,
            )
            for b, d, Asl in cores
        ]

    yield from case(
        "V_Rd,c with fck = 30", "kN", without_links(30), _PRINTED_V_RD_C, share=0.005, at=_AT
    )
    yield from case(
        "V_Rd,c", "kN", without_links(27), _PRINTED_V_RD_C, _V_RD_C, share=0.005, at=_AT, slip=_FCK
    )
    M_0, elastic = (
        overstrength(1.35, 0.093, True) * np.array(_PRINTED_M_RD),
        3.5 * np.array([1410, 1672]),
    )
    yield from case("overstrength moment", "kNm", M_0, (27_945, 89_523), within=1, at=_AT)
    yield from case(
        "capacity shear for h = 8 m", "kN", np.minimum(M_0 / 8, elastic), _V_C, within=1, at=_AT
    )
    factors = [brittle_factor(1.25, *V) for V in zip(elastic, M_0 / 8, strict=True)]
    yield from case("γBd", "-", factors, (1, 1.25), at=_AT)
    z, slip = 0.9 * across.depth, "It leaves γBd = 1.25 off the links of the web."
    links = 1e3 * shear.Asw_s_required(V=1.25 * _V_C[1], z=z, fywd=400 / 1.15, cot_theta=1)
    yield from case("links of the web per 0.1 m", "cm²", links, 3.81, 4.76, share=0.005, slip=slip)
    nu = _CODE.nu(Concrete(fck=27))
    crushing = shear.VRd_max(bw=across.width, z=z, nu=nu, fcd=18, cot_theta=1) / 1.25
    slip = f"It never checks the struts, which fail under {_V_C[1]} kN."
    yield from case(
        "crushing of the web", "kN", crushing, recomputed=_WEB_CRUSHING, within=1, slip=slip
    )


def _rules() -> Iterator[Value]:
    case, slip = Case("Ductility"), "Its piers are too squat across the bridge for the full q."
    yield from case(
        "q across", "-", behaviour_factor(True, 14.2 / 5, 0.09), 3.5, 3.41, within=0.005, slip=slip
    )
    needed = required_confinement(4.35 / 1.364, 0.0927, 19.3, 0.016, True, False)
    yield from case("ω_w,req for one core", "-", needed, 0.112, 0.1245, within=5e-4, slip=_FCK)


def _piers(results: Any) -> Iterator[Value]:
    def check(name: str, words: str) -> Any:
        (match,) = (
            c for c in results.checks if (c.check, c.part) == (name, "S3") and words in c.case
        )
        return match

    case = Case("Design of the piers", FRAME)
    table = results.pier_design.to_frame().query("direction == 'longitudinal'").set_index("name")
    S4 = table.loc["S4"]
    yield from case("ηk, S4", "-", S4.eta_k, 0.093, 0.0927, share=0.005)
    yield from case("V_Rd,c along, S4", "kN", S4.V_Rd_c, recomputed=_V_RD_C[0], share=0.005)
    yield from case("V_Rd,max along, S4", "kN", S4.V_Rd_max, recomputed=11_782, share=0.005)
    slip = "It takes the height of the shortest pier for all, and fck = 30 MPa."
    yield from case(
        "capacity shear along, S4",
        "kN",
        S4.V_C,
        _V_C[0],
        1.35 * _M_RD[0] / 14.2,
        share=0.005,
        slip=slip,
    )
    crushing = check("web crushing", "transverse")
    yield from case("capacity shear across, S3", "kN", crushing.demand, _V_C[1], share=0.01)
    yield from case(
        "crushing of the web, S3", "kN", crushing.capacity, recomputed=_WEB_CRUSHING, share=0.01
    )

    case, confinement = Case("Detailing of the piers"), check("confinement", "transverse")
    yield from case(
        "detailed length",
        "m",
        table.detailed_length[list(PIERS)],
        (2.54, 2.84, 2.96, 2.84, 1.8),
        share=1e-6,
        at=PIERS,
    )
    yield from case("ω_wd needed across", "-", confinement.demand, recomputed=0.12, within=5e-4)
    slip = "It waives confinement across the bridge, though the piers yield there and need 0.12."
    yield from case(
        "ω_wd across", "-", confinement.capacity, recomputed=0.090, within=5e-4, slip=slip
    )
    spacing, ties = check("bar buckling", "spacing"), check("bar buckling", "ties")
    yield from case("hoop spacing", "mm", spacing.demand, 100, within=0.05, read_back=True)
    slip = "Its spacing of 100 mm is too wide for the bars of 19 mm."
    yield from case(
        "greatest hoop spacing", "mm", spacing.capacity, recomputed=97.4, within=0.05, slip=slip
    )
    yield from case(
        "ties",
        "mm²/m",
        (ties.demand, ties.capacity),
        (385, 785),
        within=0.5,
        at=("needed", "given"),
    )


def _movements(results: Any) -> Iterator[Value]:
    case, table = Case("Movements"), results.movements.to_frame().set_index(["name", "check"])
    note = "The 0.25 m is the study's N2 target. Its 254 mm is of the model with stiff bearings."
    joint, bearing = table.loc["K0", "joint travel"], table.loc["S1", "bearing travel"]
    yield from case(
        "seismic movement at the joint",
        "m",
        joint.seismic - joint.edge,  # The study reads it on the deck's axis.
        0.25,
        within=0.005,
        fitted=FRAME,
        note=note,
    )
    yield from case("travel of the joint", "m", joint.capacity, 0.16, within=0.005, read_back=True)
    yield from case("travel of the pads", "m", bearing.capacity, 0.067, 0.7 * 0.095, share=1e-6)


def values(results: Any) -> Iterator[Value]:
    pier = results.project.sections["pier"]
    yield from _bending(pier)
    yield from _shear(pier)
    yield from _rules()
    yield from _piers(results)
    yield from _movements(results)
