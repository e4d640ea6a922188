"""Forms that belong to a fishery: its own choices, and its own units."""

import re
from decimal import Decimal
from typing import Any

from babel.numbers import get_currency_precision, get_currency_symbol
from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import format_lazy
from django.utils.translation import gettext as _

from reporting.core.forms import fit_widget, validate_year, without_thousands
from reporting.fishery import units
from reporting.fishery.models import Fishery


class LengthField(forms.FloatField):
    """Typed in the fishery's unit, cleaned to millimetres."""

    def __init__(self, *, unit: str, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self.unit = unit
        self.label = format_lazy("{} ({})", self.label, unit)

    def prepare_value(self, value: Any) -> Any:
        return units.from_mm(value, self.unit) if isinstance(value, int) else value

    def clean(self, value: Any) -> int | None:
        length = super().clean(value)
        if length is None:
            return None
        if not 1 <= length * units.MM_IN[self.unit] <= units.LONGEST_FISH_MM:
            longest = units.length_text(units.LONGEST_FISH_MM, self.unit)
            raise ValidationError(_("Give a length above 0 and up to %(longest)s.") % {"longest": longest})
        return units.to_mm(length, self.unit)


class CelsiusField(forms.FloatField):
    """Degrees Celsius, or Fahrenheit when an F follows the number."""

    # Liquid water in Fahrenheit is never below this, and a fishery's in Celsius seldom reaches it.
    DOUBTFUL = 32
    expects_fahrenheit = False

    def to_python(self, value: Any) -> Any:
        typed = isinstance(value, str) and re.fullmatch(r"(.*\d) ?°? ?([CF])", value.upper())
        degrees = super().to_python(typed[1] if typed else value)
        if degrees is None:
            return None
        if typed:
            return units.to_celsius(degrees) if typed[2] == "F" else degrees
        if self.expects_fahrenheit and degrees >= self.DOUBTFUL:
            raise ValidationError(
                _("Type F after a Fahrenheit reading, as in 48F, or C after a Celsius one.")
            )
        return degrees


class MoneyField(forms.DecimalField):
    """Typed in the fishery's currency, cleaned to minor units."""

    def __init__(self, *, currency: str, **kwargs: Any) -> None:
        places = get_currency_precision(currency)
        super().__init__(min_value=0, max_digits=9, decimal_places=places, **kwargs)
        self.currency = currency
        self.label = format_lazy("{} ({})", self.label, currency)

    def prepare_value(self, value: Any) -> Any:
        return units.from_minor(value, self.currency) if isinstance(value, int) else value

    def to_python(self, value: Any) -> Any:
        if isinstance(value, str):
            # The last character, because the sign of a Canadian dollar is "CA$".
            signs = "¥円" if self.currency == "JPY" else get_currency_symbol(self.currency, "en")[-1]
            value = without_thousands(value.strip(signs + " "))
        return super().to_python(value)

    def clean(self, value: Any) -> int | None:
        amount: Decimal | None = super().clean(value)
        return None if amount is None else units.to_minor(amount, self.currency)


def fit_to_fishery(form: forms.BaseForm, fishery: Fishery) -> None:
    """Limit choices to this fishery's records. Fields named `*_mm` and `*_minor` take its units."""
    for name, field in form.fields.items():
        same = {
            "label": field.label,
            "required": field.required,
            "help_text": field.help_text,
            "initial": field.initial,
        }
        if name.endswith("_mm"):
            form.fields[name] = LengthField(unit=fishery.length_unit, **same)
        elif name.endswith("_minor"):
            form.fields[name] = MoneyField(currency=fishery.currency, **same)
        elif isinstance(field, forms.ModelChoiceField):
            choices = field.queryset
            if choices is not None and hasattr(choices.model, "fishery"):
                field.queryset = choices.filter(fishery=fishery)
        fit_widget(form.fields[name])


class FisheryForm(forms.Form):
    def __init__(self, *args: Any, fishery: Fishery, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fishery = fishery
        fit_to_fishery(self, fishery)


class RecordForm(forms.ModelForm[Any]):
    """A form for a `Record`. Store `form.instance` with `save_record`."""

    def __init__(self, *args: Any, fishery: Fishery, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fishery = self.instance.fishery = fishery
        fit_to_fishery(self, fishery)
        if "date" in self.fields:
            self.fields["date"].validators.append(validate_year)

    def clean(self) -> dict[str, Any]:
        super().clean()
        for name, value in self.cleaned_data.items():
            stored = getattr(self.instance, name, None)
            # A length shown in inches and sent back untouched keeps its exact millimetres.
            if name.endswith("_mm") and value and stored:
                unit = self.fishery.length_unit
                if units.from_mm(value, unit) == units.from_mm(stored, unit):
                    self.cleaned_data[name] = stored
        for field in self.instance._meta.fields:
            # It may be left blank, but cannot be stored so.
            left_blank = self.cleaned_data.get(field.name, 0) in (None, "")
            if left_blank and field.has_default() and not field.null:
                self.cleaned_data[field.name] = field.get_default()
        return self.cleaned_data

    def _get_validation_exclusions(self) -> set[str]:
        # Django skips a constraint that names a field outside the form, and ours name the fishery.
        exclusions: set[str] = super()._get_validation_exclusions()  # type: ignore[misc]
        return exclusions - {"fishery"}
