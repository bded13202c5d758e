"""Made-up files in the layouts of the agencies. Each holds PULSE, whose peak is 3 m/s²."""

import json

import numpy as np
import pytest
from pytest import approx

from loads import read_record
from models import InputError

TIME = 0.01 * np.arange(203)
PULSE = np.sin(9 * TIME) * np.sin(np.pi * TIME / TIME[-1]) ** 2
PULSE *= 3 / np.abs(PULSE).max()
GAL = 100 * PULSE


def block(values, form, across):
    cells = [format(value, form) for value in values]
    return "".join("".join(cells[i : i + across]) + "\n" for i in range(0, len(cells), across))


def cesmd(number, name, factor=1.0, form="10.3f", unit=", in cm/sec2."):
    head = (
        f"Corrected accelerogram   00001-A0001-00001.01       Chan {number:2}: {name}     from\n"
        f"Uncorrected Accelerogram Data\nChan {number:2}: {name}\n   Uncor Max  =   .999 g\n"
        f"Peak acceleration = {300 * factor:9.3f}    cm/sec/sec  at   1.0   sec.\n"
        "    1    012000    3\n"
    )
    kinds = (("accel", factor, unit), ("veloc", 7, ", in cm/sec."), ("displ", 9, ", in cm."))
    blocks = (
        f"  203 points of {kind} data equally spaced at  .010 sec{words}\n"
        + block(size * GAL, form if kind == "accel" else "10.3f", 8)
        for kind, size, words in kinds
    )
    return head + "".join(blocks) + f"/&  ----------  End of data for channel {number}\n"


def cesmd_volume_1(film):
    head = ["UNCORRECTED ACCELEROGRAM DATA", "CHAN  1:  90 DEG", "NO. OF POINTS =    203"]
    head += [f"UNITS OF UNCOR ACCEL ARE {'SEC AND G/10' if film else 'G'}.     MAX  =  -.306 G"]
    text = "\n".join(head + ["    0"] * 23) + "\n"
    if film:
        return text + block(np.column_stack([100 + TIME, PULSE / 0.981]).ravel(), "7.3f", 10)
    text += "  203 Accelerogram points at 100 pts/sec in units of g.     Format: (8f9.6)\n"
    return text + block(PULSE / 9.81, "9.6f", 8)


def cosmos(kind="acceleration", name="360 deg", unit="cm/sec2(04)", steps=(0.04, 10), factor=1):
    reals = np.full(100, -999.0)
    reals[[33, 61]] = steps
    text = [f"{'Corrected ' + kind:26}(Format v01.20 with 13 text lines)", *["text"] * 7]
    text += [f"Sta Chan   ?:{name} (Rcrdr Chan  ?)", "Raw record, Uncor max = 101730, at 1 sec."]
    text += [f"Processed: today, Max = {-300 * factor} cm/sec2 at 1 sec", "text", "text"]
    return (
        "\n".join(text)
        + "\n 100 Integer-header values follow on  10 lines, Format= (10I8)\n"
        + block([-999] * 100, "8d", 10)
        + " 100 Real-header values follow on  17 lines, Format= (6F11.6)\n"
        + block(reals, "11.6f", 6)
        + '   1 Comment line(s) follow, each starting with a "|":\n| 5 pts, units=g\n'
        + f"     203 {kind} pts, approx   2 secs, units={unit},Format=(10F8.3)\n"
        + block(factor * GAL, "8.3f", 10)
        + f"End-of-data for {kind}\n"
    )


def smc(kind="2 CORRECTED ACCELEROGRAM", film=False):
    values = np.column_stack([TIME, GAL]).ravel() if film else GAL
    integers, reals = [-32768] * 48, np.full(50, 1.7e38)
    integers[15:17] = 2, len(values)
    reals[[1, 29, 31]] = 1.7e38 if film else 100, GAL.max(), GAL.min()
    text = [kind, *["*"] * 4, "station = Nowhere     component=    360", *["*"] * 5]
    head = "\n".join(text) + "\n" + block(integers, "10d", 8) + block(reals, "15.7E", 5)
    return head + "| 1 2 3\n|\n" + block(values, "10.3E", 8)


def knet(direction="N-S"):
    counts = np.round((GAL - GAL.mean()) * 8000 / 4).astype(int) + 25_000
    text = ["Origin Time       2020/01/01 00:00:00", *["Lat.              36.0"] * 9]
    text += ["Sampling Freq(Hz) 100Hz", "Duration Time(s)  2", f"Dir.              {direction}"]
    text += ["Scale Factor      4(gal)/8000", "Max. Acc. (gal)   300.0", "Last", "Memo."]
    return "\n".join(text) + "\n" + block(counts, "9d", 8)


def geonet(name, factor=1.0, raw=False):
    text = [f"{'Unc' if raw else 'C'}orrected accelerogram 1 GNS Science", "Site ABC", *["-"] * 7]
    text += ["Number of points   203    Duration 2.02 sec"]
    text += [
        "Raw readings in units of 1.00 mm/s/s  at intervals of 0.010 s"
        if raw
        else "Instrument corrected data at 0.010 sec intervals"
    ]
    text += ["-", f"Component {name}  Axis", f"Acceleration:  peak {3000 * factor} mm/s/s at 1 sec"]
    text += ["-", "-", *["       1"] * 10]
    others = "" if raw else 2 * block(7 * GAL, "8.2f", 10)
    return "\n".join(text) + "\n" + block(1000 * factor * PULSE, "8.1f", 10) + others


AFAD = (
    "STRONG GROUND MOTION RECORDS OF TURKIYE\nPLACE                   : NOWHERE\n"
    "NUMBER OF DATA          : 203\nSAMPLING INTERVAL (sec) : 0.01\n"
    "RAW PGA VALUES (gal)    : (N-S) 150.0 (E-W) 300.0 (U-D) 30.0\nCopyright\n"
    "       N-S          E-W          U-D\n"
) + block(np.outer(GAL, [0.5, 1, 0.1]).ravel(), "13.6f", 3)
THREE = cesmd(1, "360 Deg", 0.5) + cesmd(2, " Up", 0.1) + cesmd(3, " 90 Deg")
FILES = {
    "CESMD": (THREE, 90),
    "CESMD by number": (THREE, "3"),
    "CESMD by direction": (THREE, "EW"),
    "CESMD in capitals": (cesmd(7, "90 DEG", unit=".  (units: cm/sec/sec)").upper(), 7),
    "CESMD, touching": (cesmd(1, "90", form="09.4f", unit=", in cm/sec2. (8f9.4)"), None),
    "CESMD volume 1": (cesmd_volume_1(film=False), None),
    "CESMD film": (cesmd_volume_1(film=True), None),
    "COSMOS, resampled": (cosmos(), None),
    "COSMOS, as recorded": (cosmos(steps=(0.01, -999)), "NS"),
    "COSMOS of several": (
        cosmos(name="Up", factor=0.1) + cosmos("velocity", unit="cm/sec(05)") + cosmos(),
        2,
    ),
    "SMC": (smc(), None),
    "SMC film": (smc("1 UNCORRECTED ACCELEROGRAM", film=True), None),
    "K-NET": (knet(), "ns"),
    "KiK-net": (knet("5"), "EW2"),
    "GeoNet": (geonet("N10E", 0.5) + geonet("N80W") + geonet("Up", 0.1), "n80w"),
    "GeoNet volume 1": (geonet("N10E", 0.5, raw=True) + geonet("N80W", raw=True), 2),
    "AFAD": (AFAD, "EW"),
}


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (path := tmp_path / "record.txt").write_bytes(text.replace("\n", "\r\n").encode())
        return read_record(path, **options)

    return read


@pytest.mark.parametrize("name", FILES)
def test_each_format(read, name):
    text, component = FILES[name]
    record = read(text, component=component)
    expected = PULSE - PULSE.mean() if name.startswith("K") else PULSE
    assert record.dt == approx(0.01)
    assert record.acceleration == approx(expected, abs=1e-3)  # The digits of the files.
    assert not any("header states" in warning for warning in record.warnings)
    is_raw = any(word in name for word in ("volume 1", "film", "K-NET", "KiK", "AFAD"))
    assert any("uncorrected" in warning for warning in record.warnings) == is_raw


@pytest.mark.parametrize("text", [cesmd_volume_1(False), cosmos(), smc(), knet(), AFAD])
def test_a_file_that_was_cut_short(read, text):
    with pytest.raises(InputError, match="truncated"):
        read("\n".join(text.split("\n")[:-16]))


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (THREE, {}, '3 components: 1 "360", 2 "Up", 3 "90".*--component'),
        (AFAD, {}, '1 "N-S", 2 "E-W", 3 "U-D"'),
        (THREE, {"component": 4}, 'no component "4". Choose from'),
        (THREE + cesmd(4, "90 Deg"), {"component": 90}, "Give the number"),
        (smc(), {"component": "EW"}, 'but only "360"'),
        (smc(), {"unit": "g"}, "unit of cm/s², which is not the one given"),
        (smc("3 VELOCITY"), {}, "holds velocity"),
        (cosmos("displacement", unit="cm(06)"), {}, "holds corrected displacement"),
        (cosmos(unit="counts (50)"), {}, "raw counts"),
        (cosmos(steps=(0.04, -999)), {}, "does not state its time step"),
        (AFAD.replace(": 203", ": 100"), {}, "more than the 300 values"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_is_refused(read, text, options, cause):
    with pytest.raises(InputError, match=cause):
        read(text, **options)


@pytest.mark.parametrize(
    ("text", "component", "warning"),
    [
        (THREE, "z", "vertical"),
        (knet("1"), None, "borehole"),
        (cosmos(unit="mm/sec2"), None, "header states 3 m/s²"),
        (knet().replace("/8000", "/7000"), None, "header states 3 m/s²"),
        (AFAD.replace(") 150.0", ") 160.0"), 1, "header states 1.6 m/s²"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_what_is_warned_of(read, text, component, warning):
    assert any(warning in own for own in read(text, component=component).warnings)


@pytest.mark.parametrize(
    ("name", "component", "points", "dt", "peak"),
    [  # As their headers have them.
        ("files/0111a.smc", None, 6001, 0.005, 1.044),
        ("files/ce36456p_CE36456.V2", 90, 3251, 0.02, 2.67957),
        ("files/ce36456p_CE36456.V2", "up", 3250, 0.02, 0.94805),
        ("files/ce36456p_CE36456.V2", "NS", 3250, 0.02, 2.56231),
        ("measurements/meloland/CHAN02.V2", None, 1138, 0.02, 3.11353),
    ],
)
def test_real_files(findings, name, component, points, dt, peak):
    record = read_record(findings / name, component=component)
    assert (len(record.time), record.dt, record.pga) == (points, dt, approx(peak, rel=2e-4))


def test_the_command_tells_what_it_read(command, tmp_path):
    (tmp_path / "a.V2").write_text(THREE)
    arguments = ("spectrum", "a.V2", "--periods", "1", "--component")
    _, out, _ = command(*arguments, "90")
    assert "component 90: 203 points, dt = 0.01 s, peak 3 m/s² = 0.3058 g, read in cm/s²" in out
    found = json.loads(command(*arguments, "up", "--json")[1])
    assert (found["record"]["unit"], found["record"]["component"]) == ("cm/s²", "Up")
    assert "vertical" in found["warnings"][0]


def test_an_early_digital_volume_1(read):
    text = "UNCORRECTED ACCELEROGRAM DATA\nCHAN  1:  90 DEG\nMAX  =  1.223 G, AT 1 SEC.\n"
    text += "  203 POINTS OF ACCEL DATA EQUALLY SPACED AT .010 SEC.  (UNITS: G)\n"
    record = read(text + block(4 * PULSE / 9.81, "9.6f", 8))
    assert record.acceleration == approx(4 * PULSE, abs=1e-5)
    assert ["is uncorrected" in warning for warning in record.warnings] == [True]


def test_other_names_of_a_cosmos_channel(read):
    assert read(cosmos().replace("Chan   ?:", "Cha:  1: ")).component == "360"
    coded = cosmos(name="Other").replace("| 5 pts, units=g", "|<SCNL>AAA.BNZ.AK.--")
    assert read(coded).warnings[0].endswith('"BNZ", which is vertical.')


def test_the_channels_of_a_mexican_standard_file(tmp_path):
    rule = "---------+" * 8
    head = f"""{"*" * 80}
ARCHIVO ESTANDAR DE ACELERACION:
ORIENTACION C1-C6 (rumbo;orientacion)  : /V/N90E/N00E
ORIENTACION C7-C12 (rumbo;orientacion) :
INTERVALO DE MUESTREO, C1-C6 (s)       : /0.01/0.01/0.01
NUM. TOTAL DE MUESTRAS, C1-C6          : /203/203/203
ACEL. MAX.(Gal), C1-C6                 : /100.0000/-300.0000/150.0000
ACEL. MAX., C1-C6, EN LA MUESTRA       : /88/88/88
UNIDADES DE LOS DATOS                  : Gal (cm/s/s)
FORMATO DATOS (FORTRAN,10 campos/dato) : 3F10.4
DATOS DE ACELERACION:
{rule}
   CANAL-1   CANAL-2   CANAL-3
         V      N90E      N00E
{rule}
"""
    text = head + block(np.outer(GAL, [1 / 3, 1, 1 / 2]).ravel(), "10.4f", 3)
    (path := tmp_path / "TEST0101.011").write_text(text)
    for component, factor in ((2, 1), ("EW", 1), ("N00E", 1 / 2), ("Up", 1 / 3)):
        record = read_record(path, component=component)
        assert record.acceleration == approx(factor * PULSE, abs=1e-6)
        assert record.dt == 0.01
        assert not any("peaks at" in warning for warning in record.warnings)
    path.write_text(text[:-310])
    with pytest.raises(InputError, match="truncated"):
        read_record(path, component=2)
