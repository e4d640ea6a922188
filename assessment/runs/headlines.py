"""Each result's chief figures, for a run's page and for comparing runs."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any, NamedTuple

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from assessment.display.numbers import about, percent, two_places
from assessment.runs.results import Stored

Show = Callable[[float], str]
POPULATION: tuple[str, str | Promise, Show] = ("population", _("Population"), about)
HEADLINES: dict[str, list[tuple[str, str | Promise, Show]]] = {
    "schnabel": [POPULATION],
    "petersen": [POPULATION],
    "hooking": [("mortality", _("Hooking mortality"), percent)],
    "pens": [("tagging_mortality", _("Tagging mortality"), percent)],
    "deaths": [("deaths", _("Deaths"), about), ("population_share", _("Share of the stock"), percent)],
    "survey": [("effort", _("Angler-days"), about), ("total_catch", _("Total catch"), about)],
    "delury": [POPULATION, ("exploitation", _("Exploitation rate"), percent)],
    "hatchery": [("wild_share", _("Wild share"), percent)],
    "stocking": [("correlation", _("Correlation"), two_places)],
    "tags-needed": [("tags", _("Tags needed"), about)],
}
# Methods whose result is a figure for each year.
YEARLY: dict[str, tuple[str, str | Promise, Show]] = {
    "cpue": ("index", _("Index in %(year)s"), two_places),
    "vpa": ("total", _("Stock in %(year)s"), about),
}


class Headline(NamedTuple):
    name: str
    value: float | None
    lower: float | None
    upper: float | None
    show: Show

    @property
    def text(self) -> str:
        value, lower, upper = (None if each is None else self.show(each) for each in self[1:4])
        if lower and not upper:
            least = _("at least %(lower)s") % {"lower": lower}
            return f"{value} ({least})" if value else least
        dash = " – " if (self.lower or 0) < 0 else "–"
        return f"{value or '–'} ({lower}{dash}{upper})" if lower else value or "–"


def headlines(stored: Stored, *, every_year: bool = False) -> Iterator[Headline]:
    for name, label, show in HEADLINES.get(stored.method, ()):
        if estimate := stored.estimates.get(name):
            yield _headline(str(label), estimate, show)
    if stored.method in YEARLY:
        series, label, show = YEARLY[stored.method]
        for row in stored.series.get(series, [])[0 if every_year else -1 :]:
            yield _headline(str(label) % row, row, show)


def _headline(name: str, figures: Mapping[str, Any], show: Show) -> Headline:
    lower, upper = (figures.get(f"wide_{end}", figures.get(end)) for end in ("lower", "upper"))
    return Headline(name, figures["value"], lower, upper, show)
