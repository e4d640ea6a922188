from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from assessment.methods.catalogue.decisions import PRECISIONS
from reporting.fishery.forms.base import FisheryForm


class RulesForm(FisheryForm):
    bag_limit = forms.IntegerField(
        label=_("Bag limit"),
        help_text=_("For each angler, each day."),
        required=False,
        min_value=0,
        max_value=10_000,
    )
    minimum_mm = forms.IntegerField(label=_("Minimum length"), required=False)
    daily_cap = forms.IntegerField(
        label=_("Daily cap"),
        help_text=_("Anglers admitted each day."),
        required=False,
        min_value=1,
        max_value=10**6,
    )
    mortality = forms.FloatField(
        label=_("Released fish that die (%)"),
        help_text=_("Leave it blank to use the measured rate."),
        required=False,
        min_value=0,
        max_value=100,
    )
    release_all = forms.BooleanField(label=_("Catch and release only"), required=False)

    def rules(self) -> dict[str, Any]:
        """The rules that were filled in, as options of the `replay` method."""
        given = self.cleaned_data
        rules = {
            "bag_limit": given["bag_limit"],
            "minimum_length": given["minimum_mm"],
            "daily_cap": given["daily_cap"],
            "release_all": given["release_all"] or None,
        }
        return {name: value for name, value in rules.items() if value is not None}


class TagsForm(FisheryForm):
    precision = forms.TypedChoiceField(
        label=_("Precision wanted"),
        help_text=_("How far the limits may lie from the estimate."),
        choices=[(share, f"±{share:.0%}") for share in PRECISIONS],
        coerce=float,
    )
    population = forms.IntegerField(
        label=_("Fish in the water"),
        help_text=_("A guess will do. Blank uses the latest estimate."),
        required=False,
        min_value=1,
        max_value=10**11,
    )
    catch = forms.IntegerField(
        label=_("Fish checked for tags"),
        help_text=_("Blank uses the usual reported catch."),
        required=False,
        min_value=1,
        max_value=10**11,
    )
    reporting = forms.IntegerField(label=_("Tags noticed and reported (%)"), min_value=1, max_value=100)
