"""From a study's records to the n, m and M of each day."""

from collections import Counter
from collections.abc import Iterator
from datetime import date
from typing import Any, NamedTuple

from django.db.models import F, Q, Sum

from reporting.sheets.daily import daily_catch
from reporting.sheets.models import CatchLine
from tagging.models import Examination, Fate, Recapture, Release, Source, Study

Window = tuple[date, date]


class Seen(NamedTuple):
    day: date
    source: str
    fate: str
    release: int | None
    released_on: date | None


class StudyCounts:
    """`left_out` counts, by reason, the recaptures that the tables made so far could not use."""

    def __init__(self, study: Study) -> None:
        self.study = study
        releases = Release.objects.filter(study=study).order_by("date", "pk")
        self.releases = list(releases.values_list("pk", "date", "colour", "key"))
        recaptures = Recapture.objects.filter(study=study).order_by("date", "pk")
        columns = ("date", "source", "fate", "release", "release__date")
        self.recaptures = [Seen(*row) for row in recaptures.values_list(*columns)]
        self.tagged = Counter(day for _pk, day, _colour, _key in self.releases)
        self.removed = Counter(self._removals())
        self.left_out: Counter[str] = Counter()
        # Whether those tables hold any fish from anglers' sheets.
        self.on_sheets = False
        # Those of them that are known only as daily totals, which name no tags.
        self.from_totals = 0

    def at_large(self, day: date) -> int:
        """M: the tags in the water before that day."""
        tagged = sum(fish for when, fish in self.tagged.items() if when < day)
        return max(tagged - sum(fish for when, fish in self.removed.items() if when < day), 0)

    def occasions(self) -> list[dict[str, Any]]:
        """The Schnabel table: each day of the recapture window with a catch or a release."""
        first, last = self.study.window
        caught = self._caught(self.study.window)
        recaptured = self._recaptured(self.study.window, caught)
        days = sorted({*caught, *(day for day in self.tagged if first <= day <= last)})
        return [
            {
                "occasion": day,
                "caught": caught[day],
                "recaptured": recaptured[day],
                "marked_before": self.at_large(day),
                "newly_marked": self.tagged[day],
            }
            for day in days
        ]

    def later_sample(self, window: Window) -> list[dict[str, Any]]:
        """The Petersen table. Only the tags that were out when the window opened count."""
        caught = self._caught(window)
        recaptured = self._recaptured(window, caught, tagged_before=window[0])
        marked = self.at_large(window[0])
        return [{"marked": marked, "caught": caught[d], "recaptured": recaptured[d]} for d in sorted(caught)]

    def _removals(self) -> Iterator[date]:
        """The last day of each tag that has left: its fish was kept or died, or it was put on another."""
        ends: dict[int, date] = {}
        for each in self.recaptures:
            if each.fate != Fate.RELEASED and each.release is None:
                yield each.day
            elif each.fate != Fate.RELEASED and each.release:
                ends.setdefault(each.release, each.day)
        wearers: dict[tuple[str, str], int] = {}
        for pk, day, colour, key in self.releases:
            if key and (colour, key) in wearers:
                ends.setdefault(wearers[colour, key], day)
            wearers[colour, key] = pk
        yield from ends.values()

    def _caught(self, window: Window) -> Counter[date]:
        study = self.study
        caught: Counter[date] = Counter()
        if study.counts_sheets:
            for day in daily_catch(study.fishery, window):
                catch = day.of(study.species_id)
                caught[day.date] = catch.caught if catch else 0
                self.from_totals += 0 if day.sheets else caught[day.date]
            caught.subtract(self._too_short(window))
            self.on_sheets |= any(caught.values())
        if study.counts_examined:
            examined = Examination.objects.filter(
                fishery=study.fishery, species=study.species_id, date__range=window
            )
            if study.smallest_length_mm:
                examined = examined.exclude(length_mm__lt=study.smallest_length_mm, tagged=0)
            caught.update(dict(examined.values_list("date").annotate(n=Sum("fish")).order_by()))
        return +caught

    def _too_short(self, window: Window) -> dict[date, int]:
        """Untagged fish on sheets that are known to be shorter than any that was tagged."""
        smallest = self.study.smallest_length_mm
        if not smallest:
            return {}
        lines = CatchLine.objects.counted().filter(
            Q(length_mm__lt=smallest) | Q(length_mm=None, length_below_mm__lte=smallest),
            sheet__fishery=self.study.fishery,
            sheet__date__range=window,
            species=self.study.species_id,
            tagged=False,
        )
        return dict(lines.values_list("sheet__date").annotate(n=Sum(F("kept") + F("released"))).order_by())

    def _recaptured(
        self, window: Window, caught: Counter[date], tagged_before: date | None = None
    ) -> Counter[date]:
        sources = {Source.ANGLER: self.study.counts_sheets, Source.EXAMINED: self.study.counts_examined}
        recaptured: Counter[date] = Counter()
        for each in (each for each in self.recaptures if window[0] <= each.day <= window[1]):
            counted_from = tagged_before or each.day
            if not sources.get(Source(each.source)):
                self.left_out["other_source"] += 1
            elif (each.released_on or date.min) >= counted_from or not self.at_large(counted_from):
                self.left_out["just_tagged"] += 1
            elif recaptured[each.day] >= caught[each.day]:
                self.left_out["no_catch"] += 1
            else:
                recaptured[each.day] += 1
        return recaptured
