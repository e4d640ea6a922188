"""Tag records as kinds of import."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from reporting.accounts.models import User
from reporting.fishery.ledger import LEDGERS, Shelf
from reporting.fishery.models import Fishery, Season
from reporting.imports.fields import Field, field_of
from reporting.imports.kind import AlreadyStoredError, Entry, Kind, Values, register
from reporting.imports.kinds.ledgers import LedgerKind, in_batches
from reporting.sheets.tags import tag_key
from tagging.models import Recapture, Study
from tagging.services import add_tag_records, decide_recapture, remove_records

# How long a study made on the spot takes recaptures, where no season says.
DEFAULT_WINDOW = timedelta(days=180)
MOST_LISTED = 12
TAG_COLUMNS = {"number": "tag_number", "colour": "tag_colour"}


class TagKind(LedgerKind):
    renamed = TAG_COLUMNS

    def fields(self) -> list[Field]:
        aliases = {"fish": ("examined", "調査尾数"), "tagged": ("recap", "recaptured", "marked", "再捕")}
        return [replace(field, aliases=aliases.get(field.name, ())) for field in super().fields()]

    def store(self, fishery: Fishery, drafts: Sequence[Any], actor: User | None) -> list[int]:
        return [record.pk for record in add_tag_records(records=drafts, actor=actor)]

    def remove(self, fishery: Fishery, ids: Sequence[int], actor: User | None) -> None:
        for batch in in_batches(ids):
            remove_records(fishery=fishery, records=self.records(fishery).filter(pk__in=batch), actor=actor)


class Examined(TagKind):
    def filled_in(self, values: Values, lines: list[Values]) -> Values:
        has_tag = not values.keys().isdisjoint(TAG_COLUMNS.values())
        return {"fish": 1} | values | {"tagged": values.get("tagged") or int(has_tag)}


class Releases(TagKind):
    # Before the sheets, so that their tags are known as they come in.
    order = 35

    def fields(self) -> list[Field]:
        fields = [replace(field, addable=field.name == "study") for field in super().fields()]
        return [*fields, field_of(Study, "species", required=False, read_only=True)]

    def builder(self, fishery: Fishery) -> Callable[[Entry], Any]:
        build = super().builder(fishery)
        stored = set(self.records(fishery).exclude(key="").values_list("study", "colour", "key", "date"))
        seasons = list(Season.objects.filter(fishery=fishery))

        def build_release(entry: Entry) -> Any:
            release, species = build(entry), entry.values.get("species")
            study = release.study
            if (study.pk, release.colour, tag_key(release.number), release.date) in stored:
                raise AlreadyStoredError
            if study.pk < 0:
                _shape_new_study(study, entry, seasons)
            if species and species.pk != study.species_id:
                raise ValidationError({"species": _("This study is of another species.")})
            return release

        return build_release

    def notes(self, entries: Sequence[Entry]) -> list[str]:
        tags = [entry.values for entry in entries if not entry.values.get("is_reused")]
        uses = Counter(
            (tag["study"].pk, tag.get("tag_colour"), tag_key(tag.get("tag_number", ""))) for tag in tags
        )
        notes = []
        if twice := [key for (_study, _colour, key), count in uses.items() if key and count > 1]:
            text = _("These tags are on more than one row, and each row counts as a fish: %(tags)s.")
            notes.append(text % {"tags": ", ".join(twice[:MOST_LISTED]) + " …" * (len(twice) > MOST_LISTED)})
        if any(entry.values["study"].pk < 0 for entry in entries):
            notes.append(
                str(_("A new study's dates for recaptures are a guess. Check them in the settings."))
            )
        return notes


def _shape_new_study(study: Study, entry: Entry, seasons: Sequence[Season]) -> None:
    day = entry.values["date"]
    if not study.species_id:
        if "species" not in entry.values:
            raise ValidationError(
                _("A new study needs a species. Choose its column, or give one for every row.")
            )
        study.species = entry.values["species"]
    if not study.starts_on or day < study.starts_on:
        ends = (season.ends_on for season in seasons if season.starts_on <= day <= season.ends_on)
        study.starts_on, study.ends_on = day, next(ends, day + DEFAULT_WINDOW)


class Decisions(Kind):
    """Recaptures are made from other records, so only what staff decided about them needs carrying."""

    key = "recapture-decisions"
    title = _("Decisions on doubtful recaptures")
    intro = _("What staff decided in the review queue. Import these last, when you move a fishery's records.")
    shelf = Shelf.TAGGING
    order = 90
    seasonal = False
    renamed = TAG_COLUMNS
    attributes = ("date", "source", "colour", "number", "decision")

    def fields(self) -> list[Field]:
        return [
            field_of(Recapture, "date"),
            field_of(Recapture, "source", label=_("where it turned up")),
            field_of(Recapture, "colour", name="tag_colour"),
            field_of(Recapture, "number", name="tag_number"),
            Field("report", _("which report of the tag that day"), "integer"),
            field_of(Recapture, "decision", required=True),
        ]

    def builder(self, fishery: Fishery) -> Callable[[Entry], Any]:
        recaptures = {(*_sighting(each), report): each for each, report in _numbered(fishery)}

        def build(entry: Entry) -> tuple[Recapture, str]:
            given = entry.values
            tag = given.get("tag_colour", ""), tag_key(given.get("tag_number", ""))
            found = recaptures.get((given["date"], given["source"], *tag, given.get("report", 1)))
            if found is None:
                raise ValidationError(_("No such recapture is recorded."))
            if found.decision == given["decision"]:
                raise AlreadyStoredError
            return found, given["decision"]

        return build

    def store(self, fishery: Fishery, drafts: Sequence[Any], actor: User | None) -> list[int]:
        for recapture, decision in drafts:
            decide_recapture(recapture=recapture, decision=decision, actor=actor)
        return [recapture.pk for recapture, _decision in drafts]

    def remove(self, fishery: Fishery, ids: Sequence[int], actor: User | None) -> None:
        for batch in in_batches(ids):
            for recapture in Recapture.objects.filter(fishery=fishery, pk__in=batch):
                decide_recapture(recapture=recapture, decision="", actor=actor)

    def export(self, fishery: Fishery) -> Iterator[Mapping[str, Any]]:
        for each, report in _numbered(fishery):
            if each.decision:
                yield {self.column(name): getattr(each, name) for name in self.attributes} | {
                    "report": report
                }


def _sighting(recapture: Recapture) -> tuple[Any, ...]:
    return recapture.date, recapture.source, recapture.colour, recapture.key


def _numbered(fishery: Fishery) -> Iterator[tuple[Recapture, int]]:
    """Each recapture, and its place among the like reports of its day."""
    seen: Counter[tuple[Any, ...]] = Counter()
    for each in Recapture.objects.filter(fishery=fishery).order_by("date", "pk").iterator():
        seen[_sighting(each)] += 1
        yield each, seen[_sighting(each)]


for ledger in LEDGERS.values():
    if ledger.shelf == Shelf.TAGGING:
        register({"releases": Releases, "examined": Examined}.get(ledger.key, TagKind)(ledger))
register(Decisions())
