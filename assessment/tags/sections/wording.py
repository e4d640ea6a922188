from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from assessment.display.numbers import warning_texts
from assessment.runs.results import Stored


def limits(figures: Mapping[str, Any], show: Callable[[float], str]) -> str:
    """The 95% limits as a note under a figure, or nothing where they are unknown."""
    if figures.get("lower") is None or figures.get("upper") is None:
        return ""
    return _("95%% limits: %(lower)s to %(upper)s") % {
        name: show(figures[name]) for name in ("lower", "upper")
    }


def warnings_of(fit: Stored | None) -> list[str]:
    return warning_texts(fit.result) if fit else []


def period(first: str, last: str) -> str:
    """Two stored days, without their year."""
    days = [date_format(date.fromisoformat(day), "MONTH_DAY_FORMAT") for day in dict.fromkeys([first, last])]
    return " – ".join(days)
