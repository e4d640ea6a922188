"""Stocking against landings or a CPUE index some years later, for a lake whose catch is not aged."""

import math

import numpy as np

from assessment.methods.cohorts.catch_at_age import keyed
from assessment.methods.intervals import Floats, t_quantile, t_test_p
from assessment.methods.result import Estimate, Notice, Result, Table, gettext_noop

FEWEST_PAIRS = 4
SHORT_SERIES = 15


def stocking(rows: Table, *, releases: Table, lag: int = 0) -> Result:
    """Pearson's r between the fish released in one year and `value` in that year plus `lag`."""
    values, released = keyed(rows, "year", "value"), keyed(releases, "year", "released", table="releases")
    years = sorted(year for year in values if year - lag in released)
    series: dict[str, Table] = {
        "years": [
            {"year": year, "released": released.get(year), "value": values.get(year)}
            for year in sorted(values.keys() | released.keys())
        ],
        "pairs": [
            {"year": year, "stocked_in": year - lag, "released": released[year - lag], "value": values[year]}
            for year in years
        ],
    }
    details = {"lag": lag, "pairs": len(years)}
    stocked, later = (np.array([pair[name] for pair in series["pairs"]]) for name in ("released", "value"))
    if reason := _reason(stocked, later, lag):
        return Result("stocking", series=series, details=details, reason=reason)

    r = float(np.clip(np.corrcoef(stocked, later)[0, 1], -1 + 1e-12, 1 - 1e-12))
    effective = _effective_pairs(stocked, later)
    freedom = effective - 2
    se = math.sqrt((1 - r**2) / freedom)
    t = t_quantile(freedom)
    # On Fisher's scale, these limits leave out zero exactly when the t test is significant.
    margin, scale = math.asinh(t / math.sqrt(freedom)), float(later.std() / stocked.std())
    estimates = {
        "correlation": Estimate(r, se, math.tanh(math.atanh(r) - margin), math.tanh(math.atanh(r) + margin)),
        "slope": Estimate(r * scale, se * scale, (r - t * se) * scale, (r + t * se) * scale),
    }
    warnings = []
    if len(years) < SHORT_SERIES:
        template = gettext_noop(
            "Only %(pairs)s years can be compared. So short a series can show a link by chance, "
            "or miss a real one."
        )
        warnings.append(Notice("short_series", template, {"pairs": len(years)}))
    tests = {"effective_pairs": effective, "p": t_test_p(r / se, freedom)}
    return Result("stocking", estimates, series, details | tests, warnings)


def _reason(stocked: Floats, later: Floats, lag: int) -> Notice | None:
    if len(stocked) < FEWEST_PAIRS:
        template = gettext_noop(
            "This needs at least %(needed)s years with both a catch figure and stocking %(lag)s years "
            "before; there are %(found)s."
        )
        return Notice("too_few_years", template, {"needed": FEWEST_PAIRS, "lag": lag, "found": len(stocked)})
    if np.ptp(stocked) == 0 or np.ptp(later) == 0:
        template = gettext_noop("Stocking or catch was the same every year, so a link cannot be seen.")
        return Notice("no_contrast", template)
    return None


def _effective_pairs(first: Floats, second: Floats) -> float:
    """Two series that each drift look linked by chance, so their years count for less (Bartlett)."""
    shared = max(_persistence(first) * _persistence(second), 0)
    return max(len(first) * (1 - shared) / (1 + shared), 3)


def _persistence(values: Floats) -> float:
    centred = values - values.mean()
    return float(centred[1:] @ centred[:-1] / (centred @ centred))
