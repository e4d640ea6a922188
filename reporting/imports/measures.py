"""Units of length and weight, as a column's heading states them."""

import re

from reporting.fishery.units import MM_IN
from reporting.imports.reader.words import narrow

_GRAMS_IN = {"g": 1.0, "kg": 1000.0, "t": 1e6, "lb": 453.59237, "oz": 28.349523125}
_SPELLINGS = {"inch": "in", "inches": "in", "lbs": "lb", "pounds": "lb", "tonnes": "t", "grams": "g"}
_SPELLINGS |= {"ミリ": "mm", "センチ": "cm", "キロ": "kg", "グラム": "g", "トン": "t"}
_LAST_WORD = re.compile(r"([a-z]+|[ァ-ン]+)\W*$")


def sizes_of(unit: str) -> dict[str, float]:
    """Each unit that measures the same thing, as a multiple of `unit`."""
    family = next((family for family in (MM_IN, _GRAMS_IN) if unit in family), {})
    return {name: size / family[unit] for name, size in family.items()}


def stated_unit(heading: str, like: str) -> str:
    last = _LAST_WORD.search(narrow(heading).lower())
    unit = _SPELLINGS.get(last[1], last[1]) if last else ""
    return unit if unit in sizes_of(like) else ""
