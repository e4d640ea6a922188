"""A fish's story, as its finder is told it. It holds no other angler's name or spot."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from reporting.fishery.geometry import distance_m
from reporting.fishery.models import Fishery, Zone
from reporting.fishery.units import length_text
from reporting.sheets.models import Sheet
from reporting.sheets.replies import Reply
from tagging.models import Decision, Recapture, Release


@dataclass(frozen=True)
class Journey:
    """From a fish's release to one of its recaptures."""

    release: Release
    recapture: Recapture

    @property
    def days(self) -> int:
        return (self.recapture.date - self.release.date).days

    @property
    def growth_mm(self) -> int | None:
        then, now = self.release.length_mm, self.recapture.length_mm
        return now - then if then and now else None

    @property
    def distance_m(self) -> float | None:
        return distance_between(self.release.zone, self.recapture.zone)


def distance_between(start: Zone | None, end: Zone | None) -> float | None:
    """Between the zones' middles."""
    if start and end and (here := start.centre) and (there := end.centre):
        return distance_m(here, there)
    return None


def distance_text(metres: float) -> str:
    return f"{round(metres, -1):.0f}\xa0m" if metres < 995 else f"{metres / 1000:,.1f}\xa0km"


def with_stories(recaptures: QuerySet[Recapture]) -> QuerySet[Recapture]:
    """Join all that `story_of` reads."""
    return recaptures.select_related("fishery", "species", "zone", "release__zone")


def story_of(recapture: Recapture) -> Reply:
    url = reverse("tagging:story", args=[recapture.fishery.slug, recapture.secret])
    if recapture.release and is_identified(recapture):
        journey = Journey(recapture.release, recapture)
        # Japanese puts no space between sentences.
        text = " ".join(_sentences(journey, recapture.fishery)).replace("。 ", "。")
        return Reply(recapture.release.tag, text, url)
    if recapture.counts:
        said = _("We cannot tell which fish this was, but your report still helps to count the fish.")
    elif recapture.decision:
        said = _("Staff could not match this tag to a fish. Thank you for reporting it.")
    else:
        said = _("This tag does not match our records yet. Staff will look into it.")
    return Reply(recapture.tag, said, url)


def is_identified(recapture: Recapture) -> bool:
    """A duplicate is left out of the estimate, but its finder did hold that fish."""
    return recapture.release_id is not None and (recapture.counts or recapture.decision == Decision.DUPLICATE)


def stories_on(sheet: Sheet) -> list[Reply]:
    return [story_of(each) for each in with_stories(Recapture.objects.filter(sheet=sheet).order_by("pk"))]


def growth_sentence(journey: Journey, fishery: Fishery) -> str:
    # On the day of tagging, any difference is in the measuring.
    if journey.growth_mm is None or not journey.days:
        return ""
    if journey.growth_mm <= 0:
        return _("It has not grown enough to measure.")
    return _("It has grown %(length)s.") % {"length": length_text(journey.growth_mm, fishery.length_unit)}


def days_sentence(journey: Journey) -> str:
    if not journey.days:
        return _("It was caught again that same day.")
    return ngettext(
        "It was caught %(days)s day after it was tagged.",
        "It was caught %(days)s days after it was tagged.",
        journey.days,
    ) % {"days": journey.days}


def _sentences(journey: Journey, fishery: Fishery) -> Iterator[str]:
    release = journey.release
    words = {"tag": release.tag, "date": date_format(release.date), "zone": release.zone}
    if release.zone:
        yield _("%(tag)s was tagged on %(date)s at %(zone)s.") % words
    else:
        yield _("%(tag)s was tagged on %(date)s.") % words
    if release.length_mm:
        yield _("It was then %(length)s long.") % {
            "length": length_text(release.length_mm, fishery.length_unit)
        }
    yield days_sentence(journey)
    if release.zone and release.zone == journey.recapture.zone:
        yield _("It was in the zone where it was released.")
    elif journey.distance_m is not None:
        yield _("It had moved about %(distance)s.") % {"distance": distance_text(journey.distance_m)}
    if growth := growth_sentence(journey, fishery):
        yield growth
