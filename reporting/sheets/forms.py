"""One form for a sheet, whether an angler sends it or staff type it from paper."""

from collections.abc import Collection
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import capfirst, format_lazy
from django.utils.translation import gettext_lazy as _

from reporting.core.forms import Form, HalfWidthInput
from reporting.fishery.units import length_text
from reporting.sheets.drafts import (
    LINE_FIELDS,
    MOST_LINES,
    TEXT_LIMITS,
    TRIP_FIELDS,
    LineDraft,
    SheetDraft,
    hours_between,
    values_of,
)
from reporting.sheets.flags import Rulebook
from reporting.sheets.models import Gear, Platform
from reporting.sheets.photos import check_photo_count, clean_photo
from reporting.sheets.services import SheetConflictError
from reporting.sheets.sizes import Size, parse_size
from reporting.sheets.tags import LONGEST_TAG_NUMBER, TagColour

BLANK = [("", "–")]
SPARE_LINES = 4
COUNTS = ("kept", "released", "dead")
UNREAD = "?"


class LineForm(Form):
    species = forms.TypedChoiceField(label=_("Species"), coerce=int)
    size = forms.CharField(required=False, max_length=20, widget=HalfWidthInput({"autocomplete": "off"}))
    kept = forms.IntegerField(label=_("Kept"), required=False)
    released = forms.IntegerField(label=_("Released"), required=False)
    dead = forms.IntegerField(label=_("Of those, dead"), required=False)
    zone = forms.TypedChoiceField(label=_("Zone"), required=False, coerce=int, empty_value=None)
    tag_colour = forms.ChoiceField(
        label=_("Tag colour"), required=False, choices=[*BLANK, *TagColour.choices]
    )
    tag_number = forms.CharField(
        label=_("Tag number"),
        required=False,
        max_length=LONGEST_TAG_NUMBER,
        widget=HalfWidthInput({"autocomplete": "off"}),
    )

    def __init__(self, *args: Any, rulebook: Rulebook, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.unit = rulebook.fishery.length_unit
        self.fields["size"].label = format_lazy("{} ({})", _("Size"), self.unit)
        for name, listed in (("species", rulebook.species), ("zone", rulebook.zones)):
            field = self.fields[name]
            assert isinstance(field, forms.ChoiceField)
            field.choices = [*BLANK, *((pk, each.name) for pk, each in listed.items())]
        self.draft: LineDraft | None = None

    def clean_size(self) -> Size:
        try:
            return parse_size(self.cleaned_data["size"], self.unit)
        except ValueError:
            raise ValidationError(_("Give a length such as 27, or a class such as 20-30 or 40+.")) from None

    def clean(self) -> None:
        if self.errors:
            return
        data = self.cleaned_data
        self.draft = LineDraft(
            species_id=data["species"],
            zone_id=data["zone"],
            tagged=bool(data["tag_number"]),
            tag_colour=data["tag_colour"],
            tag_number="" if data["tag_number"] == UNREAD else data["tag_number"],
            **data["size"]._asdict(),
            **{name: data[name] or 0 for name in COUNTS},
        )
        if all(data[name] is None for name in COUNTS):
            raise ValidationError({"released": _("Say how many were kept or released.")})
        for name, cause in self.draft.problems():
            self.add_error(name if name in self.fields else "size", cause)


def line_initial(line: LineDraft, unit: str) -> dict[str, Any]:
    values = {name.removesuffix("_id"): value or None for name, value in values_of(line, LINE_FIELDS).items()}
    values["size"] = Size(line.length_mm, line.length_from_mm, line.length_below_mm).text(unit)
    if line.tagged and not line.tag_number:
        values["tag_number"] = UNREAD
    return {name: values[name] for name in LineForm.base_fields}


LineSet = forms.formset_factory(
    LineForm, extra=SPARE_LINES, max_num=MOST_LINES, absolute_max=MOST_LINES, validate_max=True
)


class PhotosInput(forms.FileInput):
    allow_multiple_selected = True


class PhotosField(forms.Field):
    widget = PhotosInput({"accept": "image/jpeg,image/png,image/webp"})

    def clean(self, value: Any) -> list[bytes]:
        check_photo_count(len(value or ()))
        return [clean_photo(upload) for upload in value or ()]


class SheetForm(Form):
    """The trip's fields, and its `lines`. After validation `draft` is what to store."""

    uuid = forms.UUIDField(widget=forms.HiddenInput)
    version = forms.UUIDField(widget=forms.HiddenInput, required=False)
    replaces = forms.UUIDField(widget=forms.HiddenInput, required=False)
    date = forms.DateField(label=_("Date"))
    reference = forms.CharField(
        label=_("Ticket or sheet number"),
        required=False,
        max_length=TEXT_LIMITS["reference"],
        widget=HalfWidthInput({"autocomplete": "off"}),
    )
    name = forms.CharField(label=_("Angler's name"), required=False, max_length=TEXT_LIMITS["name"])
    anglers = forms.IntegerField(label=_("Anglers"))
    hours = forms.FloatField(label=_("Hours fished"), required=False)
    start = forms.TimeField(label=_("Start time"), required=False)
    end = forms.TimeField(label=_("End time"), required=False)
    rods = forms.IntegerField(label=_("Rods"), required=False)
    platform = forms.ChoiceField(
        label=_("Boat or shore"), required=False, choices=[*BLANK, *Platform.choices]
    )
    gear = forms.ChoiceField(label=_("Gear"), required=False, choices=[*BLANK, *Gear.choices])
    note = forms.CharField(label=_("Note"), required=False, max_length=TEXT_LIMITS["note"])
    did_not_fish = forms.BooleanField(label=_("Did not fish"), required=False)
    photos = PhotosField(label=_("Photos of a fish or its tag"), required=False)
    lengths_checked = forms.BooleanField(label=_("The lengths are right as written"), required=False)

    def __init__(
        self,
        data: Any = None,
        files: Any = None,
        *,
        rulebook: Rulebook,
        start: SheetDraft,
        fixed: Collection[str] = (),
    ) -> None:
        """`start` fills the form in. Its `fixed` fields are not the sender's to change."""
        initial = values_of(start, ["uuid", "replaces", *TRIP_FIELDS])
        if start.hours is not None:
            is_derived = start.start and start.end and hours_between(start.start, start.end) == start.hours
            initial["hours"] = None if is_derived else f"{start.hours:g}"
        super().__init__(data, files, initial=initial)
        self.rulebook, self.draft = rulebook, start
        for name in fixed:
            self.fields[name].disabled = True
        lines = [line_initial(line, rulebook.fishery.length_unit) for line in start.lines]
        # A bound set gets no initial lines, so that a line which has been emptied is simply dropped.
        self.lines = LineSet(
            data, prefix="lines", initial=lines if data is None else None, form_kwargs={"rulebook": rulebook}
        )
        self.asks_about_lengths = False

    def clean(self) -> None:
        if not self.lines.is_valid():
            causes = [str(cause) for cause in self.lines.non_form_errors()]
            raise ValidationError(causes or _("Check the fish marked below."))
        if self.errors:
            return
        data = self.cleaned_data
        known = {name: data[name] for name in ["uuid", "version", "replaces", *TRIP_FIELDS]}
        self.draft = SheetDraft(lines=[line.draft for line in self.lines if line.draft], **known)
        for name, cause in self.draft.problems():
            self.add_error(None if name == "did_not_fish" else name, cause)
        if not data["lengths_checked"]:
            self._ask_about_lengths()

    def _ask_about_lengths(self) -> None:
        unit = self.rulebook.fishery.length_unit
        question = _("%(length)s is an unusual length for %(species)s. Correct it, or confirm it below.")
        for line in self.draft.lines:
            species = self.rulebook.species[line.species_id]
            if line.length_mm and not species.is_usual_length(line.length_mm):
                self.asks_about_lengths = True
                said = {"length": length_text(line.length_mm, unit), "species": species.name}
                self.add_error(None, question % said)

    def show_conflict(self, conflict: SheetConflictError) -> None:
        """Say what happened, and let a second press of the button replace the stored sheet."""
        self.add_error(None, str(conflict))
        if not conflict.sheet.voided:
            self.add_error(None, _("Send it again to replace the stored sheet with this one."))
            self.data = {**dict(self.data.items()), "replaces": conflict.sheet.version, "version": ""}

    def problems(self) -> list[str]:
        """Every error as a sentence, for a reader who does not have the form before them."""
        found = []
        for form in (self, *self.lines):
            for name, causes in form.errors.items():
                label = form.fields[name].label if name in form.fields else None
                found += [f"{capfirst(label)}: {cause}" if label else str(cause) for cause in causes]
        return found


def posted(post: Any) -> Any:
    """A copy of a posted sheet to bind, with more blank lines if that is the button that was pressed."""
    data = post.copy()
    data["lines-INITIAL_FORMS"] = "0"
    total = data.get("lines-TOTAL_FORMS", "")[:4]
    if "more" in data and total.isdecimal():
        data["lines-TOTAL_FORMS"] = str(min(int(total) + SPARE_LINES, MOST_LINES))
    return data
