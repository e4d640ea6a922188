"""The form on the preview: answers, unknown names, corrected cells, and what to do with the rest."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from reporting.core.forms import Form
from reporting.imports.entries import Problem
from reporting.imports.fields import Field
from reporting.imports.mapping import ADD, Mapping
from reporting.imports.models import Import
from reporting.imports.names import may_add, options_of
from reporting.imports.services import kind_of

MOST_PROBLEMS = 50
BLANK = "-"
ANSWERS = {
    "dmy": gettext_lazy("The day comes first"),
    "mdy": gettext_lazy("The month comes first"),
    "ymd": gettext_lazy("The year comes first"),
    ".": gettext_lazy("A point is the decimal mark: 1,234.5"),
    ",": gettext_lazy("A comma is the decimal mark: 1.234,5"),
}


class PreviewForm(Form):
    def __init__(self, *args: Any, upload: Import, may_set_up: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.upload, self.was, preview = upload, Mapping(**upload.mapping), upload.preview
        if question := preview.get("question"):
            self.fields[question["option"]] = forms.ChoiceField(
                label=_("How is it written in this file?"),
                choices=[(choice, ANSWERS[choice]) for choice in question["choices"]],
                widget=forms.RadioSelect,
            )
        self.words: list[tuple[str, str]] = []
        for field in kind_of(upload).fields():
            if unknown := preview.get("unknown", {}).get(field.name):
                self._ask_about(field, unknown, may_set_up)
        unknown_words = {word for _name, word in self.words}
        problems = (Problem(*problem) for problem in upload.faults.get("problems", ()))
        mendable = [one for one in problems if one.column or one.text not in unknown_words]
        self.problems, self.more_problems = mendable[:MOST_PROBLEMS], max(len(mendable) - MOST_PROBLEMS, 0)
        for place, problem in enumerate(self.problems):
            if problem.column:
                cell = forms.CharField(max_length=1000, required=False, initial=problem.text)
                cell.widget.attrs["aria-label"] = _("Row %(row)s, %(column)s") % problem._asdict()
                self.fields[f"cell_{place}"] = cell
        switches = [
            ("add_seasons", _("Add these seasons"), may_set_up and preview.get("seasons")),
            ("leave_out", _("Leave the bad rows out and import the rest"), preview.get("left_out")),
            (
                "keep_repeats",
                _("Rows that match an earlier file's are other records: import them too"),
                preview.get("repeats") or self.was.keep_repeats,
            ),
        ]
        for name, label, offered in switches:
            if offered:
                self.fields[name] = forms.BooleanField(
                    label=label, required=False, initial=getattr(self.was, name)
                )

    def _ask_about(self, field: Field, unknown: list[tuple[str, int]], may_set_up: bool) -> None:
        labels = dict(field.choices)
        choices = [
            ("", _("Choose…")),
            *([(ADD, _("Add it as new"))] if may_set_up and may_add(field) else []),
            *(
                (names[0], labels.get(value, value))
                for value, names in options_of(field, self.upload.fishery)
            ),
            *([] if field.required else [(BLANK, _("Read it as blank"))]),
        ]
        for word, rows in unknown:
            self.fields[f"name_{len(self.words)}"] = forms.ChoiceField(
                label=f"{field.title}: {word[:100]}",
                help_text=_("Rows: %(count)s") % {"count": f"{rows:,}"},
                choices=choices,
                required=False,
            )
            self.words.append((field.name, word))

    def question(self) -> list[forms.BoundField]:
        return [field for field in self if field.name in ("date_order", "decimal")]

    def names(self) -> list[forms.BoundField]:
        return [self[f"name_{place}"] for place in range(len(self.words))]

    def cells(self) -> Iterator[tuple[Problem, forms.BoundField | None]]:
        for place, problem in enumerate(self.problems):
            yield problem, self[f"cell_{place}"] if problem.column else None

    def mapping(self) -> Mapping:
        given, mapping = self.cleaned_data, Mapping(**self.was.as_json())
        for name in ("date_order", "decimal", "add_seasons", "leave_out", "keep_repeats"):
            setattr(mapping, name, given.get(name, getattr(mapping, name)))
        for place, (name, word) in enumerate(self.words):
            if meaning := given[f"name_{place}"]:
                mapping.names.setdefault(name, {})[word] = "" if meaning == BLANK else meaning
        for place, problem in enumerate(self.problems):
            if f"cell_{place}" in self.data and given.get(f"cell_{place}", problem.text) != problem.text:
                mapping.corrections.setdefault(str(problem.row), {})[problem.column] = given[f"cell_{place}"]
        return mapping
