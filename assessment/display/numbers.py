"""Numbers as a manager should read them: no more digits than the data support."""

import math
from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext

# The parameters of a notice that count something. Others, such as years, take no commas.
COUNTED = ("count", "rows", "catch", "seen", "lower", "removed", "reported")


def count(value: float) -> str:
    return f"{value:,.0f}"


def significant(value: float, digits: int = 3) -> str:
    """105316.7 is '105,000', and 0.000321 is '0.000321'."""
    if value == 0:
        return "0"
    rounded = float(f"{value:.{digits}g}")
    places = digits - 1 - math.floor(math.log10(abs(rounded)))
    return f"{rounded:,.{max(places, 0)}f}"


def about(value: float) -> str:
    """A number of fish or days: three digits at most, and no fractions."""
    return count(value) if abs(value) < 1000 else significant(value)


def one_place(value: float) -> str:
    return f"{value:,.1f}"


def two_places(value: float) -> str:
    return f"{value:,.2f}"


def percent(share: float) -> str:
    """0.62 is '62%', 0.0175 is '1.75%', and 0.0008 is '0.08%'. Only none at all is '0%'."""
    value = 100 * share
    if 0 < value < 0.005:
        return "< 0.01%"
    return f"{value:,.0f}%" if abs(value) >= 10 else f"{round(value, 2):g}%"


def whole_percent(share: float) -> str:
    return percent(share) if 0 < share <= 0.005 else f"{share:.0%}"


def p_value(value: float) -> str:
    return "< 0.001" if value < 0.001 else f"{value:.3f}"


def notice_text(notice: Mapping[str, Any]) -> str:
    """A stored warning or reason, in the reader's language."""
    params = notice["params"]
    counts = {name: count(params[name]) for name in COUNTED if isinstance(params.get(name), int)}
    return gettext(notice["template"]) % {**params, **counts}


def warning_texts(result: Mapping[str, Any]) -> list[str]:
    return [notice_text(warning) for warning in result["warnings"]]
