"""The heading of a column: its name and its unit."""

import re
from functools import lru_cache

from ...core.errors import InputError
from ...core.units import conversion

STRAINS = {"%": 1e-2, "‰": 1e-3, "microstrain": 1e-6, "με": 1e-6, "μm/m": 1e-6, "mm/m": 1e-3}
_UNIT = re.compile(r"(.*?)\s*(?:[(\[]([^()\[\]]*)[)\]]|[_/,]\s*([a-zA-Z%]+[23]?))")
_SPELLINGS = {
    unit.lower(): unit
    for unit in (
        *("mm", "cm", "m", "in", "kN", "kip", "lbf", "kPa", "MPa", "GPa", "ksi", "psi", "kNm"),
        *("kN/m", "kN/m2", "kN/m3", "m2", "cm2", "mm2", "m/s2", "g", "kg", "t", "s", "microstrain"),
    )
} | {"sec": "s", "kips": "kip", "in.": "in"}


def spelt_unit(unit: str) -> str:
    """A common unit in its proper letter case."""
    return _SPELLINGS.get(unit.lower().replace(" ", ""), unit)


def name_and_unit(heading: str) -> tuple[str, str | None]:
    """Its name, and its unit: in brackets, or a known one after a comma, slash or underscore."""
    if match := _UNIT.fullmatch(heading):
        word = spelt_unit((match[2] or match[3] or "").strip())
        if match[2] or conversion(word, word):
            return match[1], word or None
    return heading, None


@lru_cache(maxsize=2**14)  # Each row of a table asks the same of each heading.
def matches(pattern: str, heading: str) -> bool:
    names = (re.sub(r"[\s_]+", " ", name) for name in (heading, name_and_unit(heading)[0]))
    return any(re.fullmatch(pattern, name, re.IGNORECASE) for name in names)


def with_units(headings: list[str], row: list[str]) -> list[str] | None:
    """The headings with the units of a row beside them, if it holds nothing else but its label."""
    if re.fullmatch(r"\W*units?\W*", row[0], re.IGNORECASE):
        row = ["", *row[1:]]
    # A heading that is merged over both rows stands in each.
    row = ["" if cell in headings[index : index + 1] else cell for index, cell in enumerate(row)]
    units = [spelt_unit(cell.strip("()[] ")) for cell in row]
    stated = [unit for unit in units if unit.strip("-")]
    if not stated or not all(u in STRAINS or (conversion(u, u) and u != "1") for u in stated):
        return None
    joined = []
    for heading, unit in zip(headings, units, strict=False):
        head_unit = name_and_unit(heading)[1] if heading.endswith((")", "]")) else None
        head_unit = (
            None if head_unit and head_unit.isdigit() else head_unit
        )  # The place in a list, as in spans[2].
        if head_unit and unit.strip("-") and head_unit != unit:
            raise InputError(f'has the unit {unit} under "{heading}". Keep one of the two.')
        joined.append(f"{heading} ({unit})" if unit.strip("-") and not head_unit else heading)
    return joined
