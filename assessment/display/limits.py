"""An estimate's limits, put the same way on every page."""

from collections.abc import Callable

from django.utils.translation import gettext as _

from assessment.display.blocks import Column
from assessment.display.numbers import count


def limit_columns(show: Callable[[float], str] = count) -> list[Column]:
    return [Column("lower", _("Lower limit"), show), Column("upper", _("Upper limit"), show)]


def probably(lower: str, upper: str) -> str:
    """A note under a figure."""
    return _("Probably %(lower)s to %(upper)s") % {"lower": lower, "upper": upper}
