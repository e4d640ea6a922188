"""What to export. The page and the command both check their choices here."""

from typing import Any

from babel import Locale
from babel.core import get_global
from django import forms
from django.conf import settings
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from assessment.dashboard.frame import season_code
from assessment.reports.darwin_core.dataset import LICENCES, Dataset
from assessment.reports.models import Kind
from assessment.runs.results import Results
from reporting.core.text import half_width
from reporting.fishery.forms.base import FisheryForm
from reporting.fishery.models import Season, Species

LICENCE_LABELS = {
    "cc0": _("CC0: anyone may use the records for anything"),
    "cc-by": _("CC BY: users must credit you"),
    "cc-by-nc": _("CC BY-NC: users must credit you, and may make no commercial use"),
}


def reported_seasons(results: Results) -> list[Season]:
    """Those that had begun at the run, with the latest real one first."""
    run = results.run
    today = run.finished_at.astimezone(results.fishery.tz).date() if run and run.finished_at else None
    begun = [season for season in reversed(results.seasons) if today and season.starts_on <= today]
    return sorted(begun, key=lambda season: season.is_practice)


class ReportForm(FisheryForm):
    season = forms.ChoiceField(label=_("Season"))
    language = forms.ChoiceField(label=_("Language"), choices=settings.LANGUAGES)
    kind = forms.ChoiceField(label=_("Format"), choices=Kind.choices)

    def __init__(self, *args: Any, results: Results, **kwargs: Any) -> None:
        super().__init__(*args, fishery=results.fishery, **kwargs)
        self.seasons = {season_code(season): season for season in reported_seasons(results)}
        self.fields["language"].initial = self.fishery.language
        if self.seasons:
            self.fields["season"] = forms.ChoiceField(label=_("Season"), choices=list(self.seasons.items()))
        else:
            del self.fields["season"]

    def chosen(self) -> dict[str, Any]:
        data = self.cleaned_data
        season = self.seasons.get(data.get("season", ""))
        return {"season": season, "language": data["language"], "kind": Kind(data["kind"])}


class ArchiveForm(FisheryForm):
    publisher = forms.CharField(label=_("Publishing organisation"), max_length=200)
    email = forms.EmailField(
        label=_("Contact email"), required=False, help_text=_("It will be public, so use the office's.")
    )
    country = forms.CharField(
        label=_("Country code"), required=False, help_text=_("Two letters, such as JP.")
    )
    season = forms.ModelChoiceField(
        Season.objects.filter(is_practice=False),
        label=_("Season"),
        required=False,
        empty_label=_("All seasons"),
    )
    licence = forms.ChoiceField(
        label=_("Terms of use"),
        choices=list(LICENCE_LABELS.items()),
        widget=forms.RadioSelect,
        help_text=_(
            "GBIF takes only these three. Once records are published, their terms cannot be taken back."
        ),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["publisher"].initial = self.fishery.name_en or self.fishery.name_ja
        country = get_global("zone_territories").get(self.fishery.time_zone, "")
        self.fields["country"].initial = country if _is_country(country) else ""

    def clean_country(self) -> str:
        code = half_width(self.cleaned_data["country"]).upper()
        if code and not _is_country(code):
            raise ValidationError(_("Give the country's two-letter code, such as JP or GB."))
        return code

    def clean(self) -> None:
        if self.errors:
            return
        if not Species.objects.filter(fishery=self.fishery).exclude(scientific_name="").exists():
            raise ValidationError(_("GBIF needs scientific names. Give your species theirs in the settings."))
        if not self.dataset().trips().exists():
            raise ValidationError(_("There are no catch sheets to export. Practice seasons are left out."))

    def dataset(self) -> Dataset:
        data = self.cleaned_data
        return Dataset(fishery=self.fishery, **{**data, "licence": LICENCES[data["licence"]]})


def _is_country(code: str) -> bool:
    return code.isalpha() and code != "ZZ" and code in Locale("en").territories
