"""Interviews as a list and as a spreadsheet."""

from collections.abc import Iterable, Iterator

from django import forms
from django.db.models import QuerySet
from django.http import StreamingHttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from reporting.core.spreadsheet import csv_response
from reporting.fishery import units
from reporting.fishery.forms.base import FisheryForm
from reporting.fishery.models import Fishery, Season, Species
from reporting.surveys.models import Interview


class InterviewFilter(FisheryForm):
    season = forms.ModelChoiceField(
        Season.objects.all(), label=gettext_lazy("Season"), required=False, empty_label=gettext_lazy("All")
    )
    date = forms.DateField(label=gettext_lazy("Date"), required=False)

    def interviews(self) -> QuerySet[Interview]:
        found = Interview.objects.standing(self.fishery)
        self.is_valid()
        if season := self.cleaned_data.get("season"):
            found = found.filter(date__range=season.dates)
        if day := self.cleaned_data.get("date"):
            found = found.filter(date=day)
        return found.select_related("fishery").prefetch_related("catches__species")


def interviews_csv(fishery: Fishery, interviews: QuerySet[Interview]) -> StreamingHttpResponse:
    species = list(Species.objects.filter(fishery=fishery))
    header = [_("Date"), _("Time"), _("Place"), _("Anglers"), _("Hours fished"), _("Licence")]
    header += [_("Questionnaire done"), _("Finished fishing"), _("Ticket or sheet number"), _("Notes")]
    header += [f"{each.name} {fate}" for each in species for fate in (_("kept"), _("released"))]
    header += [_("Measured fish")]
    rows = _rows(interviews.prefetch_related("fish__species").iterator(2000), species, fishery.length_unit)
    return csv_response(f"{fishery.slug}-interviews", header, rows)


def _rows(interviews: Iterable[Interview], species: list[Species], unit: str) -> Iterator[list[object]]:
    answer = {True: _("Yes"), False: _("No"), None: None}
    for each in interviews:
        caught = {line.species_id: (line.kept, line.released) for line in each.catches.all()}
        measured = [
            f"{fish.species} {units.length_text(fish.length_mm, unit) if fish.length_mm else '–'} "
            f"{f'{fish.weight_g:g} g' if fish.weight_g else '–'}"
            for fish in each.fish.all()
        ]
        yield [
            *(each.date, each.time, each.site, each.anglers, each.hours, each.get_licence_display()),
            *(answer[each.questionnaire], answer[each.is_complete], each.reference, each.notes),
            *(count for one in species for count in caught.get(one.pk, (0, 0))),
            "; ".join(measured),
        ]
