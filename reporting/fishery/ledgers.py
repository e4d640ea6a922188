from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from reporting.fishery.forms.base import RecordForm
from reporting.fishery.geometry import bare_geometry
from reporting.fishery.ledger import Ledger, Shelf, register
from reporting.fishery.models import DailyConditions, Season, Species, SpeciesRule, Zone


class SpeciesForm(RecordForm):
    class Meta:
        model = Species
        fields = [
            "name_en",
            "name_ja",
            "scientific_name",
            "origin",
            "usual_min_mm",
            "usual_max_mm",
            "slug",
            "position",
        ]

    def clean_position(self) -> int:
        return self.cleaned_data["position"] or 0


class OutlineInput(forms.Textarea):
    def __init__(self) -> None:
        super().__init__({"rows": 3})

    def format_value(self, value: Any) -> str | None:
        # Django would show an empty outline as the word "null".
        return None if value == "null" else super().format_value(value)


class ZoneForm(RecordForm):
    class Meta:
        model = Zone
        fields = ["name_en", "name_ja", "latitude", "longitude", "slug", "position", "is_closed", "outline"]
        widgets = {"outline": OutlineInput}

    clean_position = SpeciesForm.clean_position

    def clean_outline(self) -> Any:
        return bare_geometry(self.cleaned_data["outline"])


class SeasonForm(RecordForm):
    class Meta:
        model = Season
        fields = ["year", "stage", "starts_on", "ends_on", "coverage", "is_practice", "rules_en", "rules_ja"]


class SpeciesRuleForm(RecordForm):
    class Meta:
        model = SpeciesRule
        fields = ["season", "species", "bag_limit", "min_length_mm"]


class ConditionsForm(RecordForm):
    class Meta:
        model = DailyConditions
        fields = ["date", "water_temp", "weather", "wind"]


register(
    Ledger(
        "species",
        SpeciesForm,
        Shelf.WATER,
        _("The fish that anglers may report. Put the one you care about most first."),
        ("name", "scientific_name", "origin", "usual_min_mm", "usual_max_mm", "slug"),
    )
)
register(
    Ledger(
        "zones",
        ZoneForm,
        Shelf.WATER,
        _("The parts of the water, as anglers know them. A handful is enough."),
        ("name", "is_closed", "latitude", "longitude", "slug"),
    )
)
register(
    Ledger(
        "seasons",
        SeasonForm,
        Shelf.WATER,
        _("When the water is open, and its rules. Each season is assessed on its own."),
        ("year", "stage", "starts_on", "ends_on", "coverage", "is_practice"),
        keep=("coverage",),
    )
)
register(
    Ledger(
        "limits",
        SpeciesRuleForm,
        Shelf.WATER,
        _("What an angler may keep. A sheet that breaks a limit is stored and flagged, never refused."),
        ("season", "species", "bag_limit", "min_length_mm"),
        keep=("season",),
    )
)
register(
    Ledger(
        "conditions",
        ConditionsForm,
        Shelf.DAILY,
        _("Water temperature, weather and wind, taken at the same time and place each day."),
        ("date", "water_temp", "weather", "wind"),
    )
)
