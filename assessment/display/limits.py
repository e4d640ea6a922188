"""An estimate's limits, put the same way on every page."""

from collections.abc import Callable, Mapping
from typing import Any

from django.utils.translation import gettext as _

from assessment.display.blocks import Column, Figure
from assessment.display.numbers import about, count

Show = Callable[[float], str]


def limit_columns(show: Show = count) -> list[Column]:
    return [Column("lower", _("Lower limit"), show), Column("upper", _("Upper limit"), show)]


def probably(lower: str, upper: str) -> str:
    """A note under a figure."""
    return _("Probably %(lower)s to %(upper)s") % {"lower": lower, "upper": upper}


def figure(label: str, estimate: Mapping[str, Any], show: Show = about, *, beside: str = "") -> Figure:
    """The note gives the limits, if they are known and differ as shown, and then `beside`."""
    lower, upper = (None if estimate[side] is None else show(estimate[side]) for side in ("lower", "upper"))
    limits = ""
    if lower and upper and lower != upper:
        limits = probably(lower, upper)
    elif lower and not upper:
        limits = _("At least %(lower)s; no upper limit") % {"lower": lower}
    return Figure(label, show(estimate["value"]), " · ".join(filter(None, [limits, beside])))
