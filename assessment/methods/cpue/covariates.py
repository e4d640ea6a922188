"""Covariates: what was asked for, and the design columns that are zero at its standard value."""

import math
import unicodedata
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from assessment.methods.intervals import Floats
from assessment.methods.result import InputError, Notice, Table, gettext_noop

# Every subset is fitted, so each covariate doubles the work.
MOST_COVARIATES = 6
MOST_LEVELS = 60
EFFECT_POINTS = 9

NO_STANDARD = gettext_noop("Give the covariate as NAME=STANDARD, such as water_temp=12, not “%(given)s”.")
NOT_A_COVARIATE = gettext_noop("%(name)s cannot be used as a covariate twice, or be year, catch or effort.")
FACTOR_UNKNOWN = gettext_noop("%(name)s is named as a factor, but not as a covariate.")
TOO_MANY_COVARIATES = gettext_noop("A model may have up to %(most)s covariates.")
TOO_MANY_LEVELS = gettext_noop(
    "%(name)s has more than %(most)s different values. If it is a measurement, give a number as its standard."
)
NOT_A_NUMBER = gettext_noop("%(name)s must be a number, as its standard is, not “%(value)s”.")
STANDARD_REPLACED = gettext_noop(
    "No fish were caught on a day with %(name)s “%(asked)s”, so the index is given for “%(used)s” instead."
)
STANDARD_OUTSIDE_RANGE = gettext_noop(
    "The standard %(name)s, %(standard)s, is outside the range recorded (%(low)s to %(high)s)."
)
LEVEL_WITHOUT_CATCH = gettext_noop(
    "No fish were caught on any day with %(name)s “%(level)s”, so its effect is zero and has no limits."
)


@dataclass(frozen=True)
class Request:
    name: str
    standard: float | str

    def values(self, rows: Table) -> list[Any]:
        """One for each row, None where it is missing."""
        cells = [row[self.name] for row in rows]
        if isinstance(self.standard, str):
            return [None if cell is None else _level(cell) for cell in cells]
        values = [None if cell is None else _number(cell) for cell in cells]
        for index, (cell, value) in enumerate(zip(cells, values, strict=True)):
            if cell is not None and value is None:
                figures = {"name": self.name, "value": str(cell)[:40]}
                raise InputError(Notice("not_a_number", NOT_A_NUMBER, figures), row=index)
        return values


@dataclass(frozen=True)
class Covariate:
    """`contrasts` holds the design row for each level to report; None for a level that caught nothing.

    Such a level's rate is best fitted by zero, so its `barren` rows drop out of any model that has it.
    """

    name: str
    standard: float | str
    columns: Floats
    barren: np.ndarray
    parameters: int
    contrasts: dict[Any, Floats | None]
    warnings: list[Notice]


def read_requests(covariates: Sequence[str], factors: Sequence[str]) -> list[Request]:
    if len(covariates) > MOST_COVARIATES:
        raise InputError(Notice("too_many_covariates", TOO_MANY_COVARIATES, {"most": MOST_COVARIATES}))
    requests: dict[str, Request] = {}
    for given in covariates:
        name, _, standard = (part.strip() for part in given.partition("="))
        if not name or not standard:
            raise InputError(Notice("no_standard", NO_STANDARD, {"given": given}))
        if name in (*requests, "year", "catch", "effort"):
            raise InputError(Notice("not_a_covariate", NOT_A_COVARIATE, {"name": name}))
        number = None if name in factors else _number(standard)
        requests[name] = Request(name, _level(standard) if number is None else number)
    for name in set(factors) - requests.keys():
        raise InputError(Notice("factor_unknown", FACTOR_UNKNOWN, {"name": name}))
    return list(requests.values())


def build(request: Request, values: list[Any], catch: Floats) -> Covariate:
    if isinstance(request.standard, str):
        return _factor(request.name, request.standard, values, catch)
    return _slope(request.name, request.standard, np.array(values, dtype=float))


def _slope(name: str, standard: float, values: Floats) -> Covariate:
    low, high = float(values.min()), float(values.max())
    warnings = []
    if not low <= standard <= high:
        figures = {"name": name, "standard": f"{standard:g}", "low": f"{low:g}", "high": f"{high:g}"}
        warnings.append(Notice("standard_outside_range", STANDARD_OUTSIDE_RANGE, figures))
    levels = {float(f"{level:.6g}") for level in np.linspace(low, high, EFFECT_POINTS)}
    # Dividing by the range changes no result, and keeps the equations well conditioned in any unit.
    contrasts: dict[Any, Floats | None] = {
        x: np.array([(x - standard) / (high - low)]) for x in sorted(levels)
    }
    column = (values - standard) / (high - low)
    return Covariate(name, standard, column[:, None], np.zeros(len(values), bool), 1, contrasts, warnings)


def _factor(name: str, standard: str, values: list[str], catch: Floats) -> Covariate:
    levels = sorted(set(values), key=lambda level: (_number(level) or 0, level))
    if len(levels) > MOST_LEVELS:
        raise InputError(Notice("too_many_levels", TOO_MANY_LEVELS, {"name": name, "most": MOST_LEVELS}))
    fruitful = Counter(level for level, fish in zip(values, catch, strict=True) if fish)
    warnings = [
        Notice("level_without_catch", LEVEL_WITHOUT_CATCH, {"name": name, "level": level})
        for level in levels
        if level not in fruitful
    ]
    if standard not in fruitful:
        asked, standard = standard, max(sorted(fruitful), key=fruitful.__getitem__)
        warnings.append(
            Notice("standard_replaced", STANDARD_REPLACED, {"name": name, "asked": asked, "used": standard})
        )
    others = [level for level in levels if level in fruitful and level != standard]
    rows = {level: np.array([level == other for other in others], dtype=float) for level in levels}
    return Covariate(
        name,
        standard,
        columns=np.array([rows[level] for level in values]),
        barren=np.array([level not in fruitful for level in values]),
        parameters=len(levels) - 1,
        contrasts={level: rows[level] if level in fruitful else None for level in levels},
        warnings=warnings,
    )


def _number(cell: Any) -> float | None:
    try:
        number = float(cell)
    except (TypeError, ValueError, OverflowError):
        return None
    return number if math.isfinite(number) and abs(number) <= 1e12 else None


def _level(cell: Any) -> str:
    """Week 3, "3" and 3.0 are one level, as are "Sunny.", "sunny" and its full-width form."""
    number = _number(cell)
    if number is not None:
        return f"{number:.12g}"
    return " ".join(unicodedata.normalize("NFKC", str(cell)).casefold().split()).rstrip(".。")
