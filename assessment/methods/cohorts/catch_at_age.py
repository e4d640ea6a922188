"""Rows of catch at age as a matrix of unbroken years by ages, with what was done about the gaps."""

from dataclasses import dataclass

import numpy as np

from assessment.methods.intervals import Floats
from assessment.methods.result import InputError, Notice, Table, gettext_noop

OLDEST_AGE = 100
MOST_YEARS = 200


class NoEstimateError(Exception):
    """The data are possible, but give no estimate. Entry functions turn this into a result."""

    def __init__(self, code: str, template: str, **params: object) -> None:
        super().__init__(code)
        self.reason = Notice(code, template, params)


@dataclass(frozen=True)
class CatchAtAge:
    years: range
    ages: range
    catch: Floats
    warnings: tuple[Notice, ...]


def listed(years: list[int]) -> str:
    """The first few of a list of years, for a message."""
    return ", ".join(map(str, years[:6])) + (", …" if len(years) > 6 else "")


def keyed(rows: Table, key: str, column: str, *, table: str = "main") -> dict[int, float]:
    """One column by year or by age. Blank cells are left out, and a repeated key is refused."""
    found: dict[int, float] = {}
    for index, row in enumerate(rows):
        if row.get(column) is None:
            continue
        if int(row[key]) in found:
            template = gettext_noop("%(column)s %(value)s appears twice.")
            notice = Notice("repeated_row", template, {"column": key, "value": row[key]})
            raise InputError(notice, row=index, table=table)
        found[int(row[key])] = float(row[column])
    return found


def read_catch_at_age(rows: Table, *, fewest_years: int) -> CatchAtAge:
    cells = _cells(rows)
    fished = sorted({year for (year, _), catch in cells.items() if catch > 0})
    # A year of zeros between two fished years is a closure. A year with no rows is unknown.
    known = sorted({year for year, _ in cells if fished and fished[0] <= year <= fished[-1]})
    years = _longest_run(known, set(fished))[-MOST_YEARS:]
    if len(years) < fewest_years:
        template = gettext_noop(
            "This needs catch at age for at least %(needed)s years in a row; the longest run is %(found)s. "
            "Fill in the missing years, with 0 where nothing was caught."
        )
        raise NoEstimateError("too_few_years", template, needed=fewest_years, found=len(years))
    caught_ages = [age for (year, age), catch in cells.items() if year in years and catch > 0]
    ages = range(min(caught_ages), max(caught_ages) + 1)
    if len(ages) < 2:
        template = gettext_noop("Following a year class needs catches of at least two ages.")
        raise NoEstimateError("too_few_ages", template)
    catch = np.array([[cells.get((year, age), np.nan) for age in ages] for year in years])
    left_out = sorted({year for year, _ in cells if year not in years})
    return CatchAtAge(years, ages, np.nan_to_num(catch), _gaps(years, left_out, int(np.isnan(catch).sum())))


def _cells(rows: Table) -> dict[tuple[int, int], float]:
    cells: dict[tuple[int, int], float] = {}
    for index, row in enumerate(rows):
        year, age = int(row["year"]), int(row["age"])
        if age > OLDEST_AGE:
            template = gettext_noop("An age of %(age)s is above the limit of %(limit)s years.")
            raise InputError(Notice("too_old", template, {"age": age, "limit": OLDEST_AGE}), row=index)
        if (year, age) in cells:
            template = gettext_noop("Age %(age)s in %(year)s appears twice.")
            raise InputError(Notice("repeated_row", template, {"age": age, "year": year}), row=index)
        if row.get("catch") is not None:
            cells[year, age] = float(row["catch"])
    return cells


def _longest_run(known: list[int], fished: set[int]) -> range:
    """The longest run of known years that starts and ends with a catch; the latest, if there is a tie."""
    best, start, previous = range(0), None, None
    for year in known:
        if previous != year - 1:
            start = None
        if year in fished:
            start = year if start is None else start
            best = max(range(start, year + 1), best, key=len)
        previous = year
    return best


def _gaps(years: range, left_out: list[int], blanks: int) -> tuple[Notice, ...]:
    warnings = []
    if left_out:
        template = gettext_noop(
            "Only %(first)s to %(last)s was used, the longest unbroken run of years with catches. "
            "Left out: %(years)s."
        )
        params = {"first": years[0], "last": years[-1], "years": listed(left_out)}
        warnings.append(Notice("years_left_out", template, params))
    if blanks:
        template = gettext_noop(
            "Ages with no figure in a year were read as none caught (%(count)s in all). "
            "If fish of those ages were caught, their year classes come out too small."
        )
        warnings.append(Notice("ages_missing", template, {"count": blanks}))
    return tuple(warnings)
