"""One look for every form, and inputs that take numbers as people type them."""

import re
from collections.abc import Mapping
from datetime import date
from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting
from django.utils.translation import gettext as _

from reporting.core.text import half_width

THOUSANDS = re.compile(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?")


def without_thousands(text: str) -> str:
    return text.replace(",", "") if THOUSANDS.fullmatch(text) else text


def validate_year(day: date, earliest: int = 1800) -> None:
    """A browser's date box makes the year 0026 of a typed 26."""
    if not earliest <= day.year <= 2200:
        raise forms.ValidationError(_("Check the year."))


class Renderer(TemplatesSetting):
    form_template_name = "components/form.html"
    field_template_name = "components/field.html"


class HalfWidthInput(forms.TextInput):
    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Any:
        value = data.get(name)
        return half_width(value) if isinstance(value, str) else value


class DigitsInput(HalfWidthInput):
    """A text box, because browsers empty a number box that is given full-width digits."""

    def format_value(self, value: Any) -> str | None:
        return super().format_value(int(value) if isinstance(value, float) and value.is_integer() else value)

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Any:
        value = super().value_from_datadict(data, files, name)
        return without_thousands(value) if isinstance(value, str) else value


class DayInput(HalfWidthInput):
    input_type = "date"

    def format_value(self, value: Any) -> str | None:
        return None if value in ("", None) else str(value)


class ClockInput(HalfWidthInput):
    input_type = "time"

    def format_value(self, value: Any) -> str | None:
        return value.strftime("%H:%M") if hasattr(value, "strftime") else value or None


def fit_widget(field: forms.Field) -> None:
    """Replace Django's default widget with ours, leaving any that a form chose for itself."""
    kind = type(field.widget)
    if kind is forms.NumberInput and isinstance(field, forms.IntegerField):
        whole = not isinstance(field, forms.FloatField | forms.DecimalField)
        kept = {
            name: value for name, value in field.widget.attrs.items() if name not in ("min", "max", "step")
        }
        mode = "numeric" if whole else "decimal"
        field.widget = DigitsInput({"inputmode": mode, "autocomplete": "off", "class": "number", **kept})
    elif kind is forms.DateInput:
        field.widget = DayInput(field.widget.attrs)
    elif kind is forms.TimeInput:
        field.widget = ClockInput(field.widget.attrs)
    elif kind is forms.Textarea and field.widget.attrs.get("rows") == "10":
        field.widget.attrs["rows"] = 3
    field.widget.is_required = field.required


class Form(forms.Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            fit_widget(field)
