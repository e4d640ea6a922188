"""Units of length, weight and temperature, as a column's heading states them."""

import re

from reporting.fishery.units import MM_IN
from reporting.imports.reader.words import narrow

_GRAMS_IN = {"g": 1.0, "kg": 1000.0, "t": 1e6, "lb": 453.59237, "oz": 28.349523125}
_SPELLINGS = {"inch": "in", "inches": "in", "lbs": "lb", "pounds": "lb", "tonnes": "t", "grams": "g"}
_SPELLINGS |= {"ミリ": "mm", "センチ": "cm", "キロ": "kg", "グラム": "g", "トン": "t"}
_MULTIPLES = [
    (r"million|百万", 10**6),
    (r"万[尾匹粒円]", 10**4),
    (r"thousand|[(x×']\s?(?:1,?)?000s?\b|千[尾匹粒円]", 1000),
]
_LAST_WORD = re.compile(r"([a-z]+|[ァ-ン]+)\W*$")


def sizes_of(unit: str) -> dict[str, float]:
    """Each unit that measures the same thing, as a multiple of `unit`."""
    family = next((family for family in (MM_IN, _GRAMS_IN) if unit in family), {})
    return {name: size / family[unit] for name, size in family.items()}


def stated_multiple(heading: str) -> int:
    """Stocking and landings are often counted in thousands, and say so in their heading."""
    return next((size for words, size in _MULTIPLES if re.search(words, narrow(heading).lower())), 1)


def stated_unit(heading: str, like: str) -> str:
    last = _LAST_WORD.search(narrow(heading).lower())
    unit = _SPELLINGS.get(last[1], last[1]) if last else ""
    return unit if unit in sizes_of(like) else ""


def states_fahrenheit(column: str, heading: str) -> bool:
    return column == "water_temp" and bool(re.search(r"(?<![a-z])f\W*$|fahrenheit", narrow(heading).lower()))
