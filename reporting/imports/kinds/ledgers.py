"""Every ledger as a kind, with the columns of its entry form."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.functional import lazy
from django.utils.translation import gettext as _

from reporting.accounts.models import User
from reporting.fishery.ledger import SETTINGS_SHELVES, Ledger, Shelf
from reporting.fishery.models import Fishery
from reporting.fishery.records import add_records, save_record
from reporting.imports.fields import Field, field_of
from reporting.imports.kind import AlreadyStoredError, Entry, Kind

COUNTS = ("number", "weight", "catch", "caught", "kept", "released", "died", "fish")
OTHER_SUMS = ("quantity", "tagged", "day_licences", "season_licences", "angler_days")
BATCH = 2000
_ORDER = {Shelf.WATER: 10, Shelf.LICENCES: 20, Shelf.ASSESSMENT: 30}


def in_batches(ids: Sequence[Any]) -> Iterator[Sequence[Any]]:
    return (ids[start : start + BATCH] for start in range(0, len(ids), BATCH))


class LedgerKind(Kind):
    """One row is one record."""

    def __init__(self, ledger: Ledger) -> None:
        self.key, self.intro, self.role = ledger.key, ledger.intro, ledger.role
        # Some kinds are made at start-up, before any reader's language is known.
        self.title = lazy(lambda: ledger.title, str)()
        self.model: Any = ledger.model
        self.single, self.shelf = ledger.single, ledger.shelf
        self.is_setting = ledger.shelf in SETTINGS_SHELVES
        self.order = _ORDER.get(ledger.shelf, Kind.order)
        self.seasonal = ledger.shelf in (Shelf.DAILY, Shelf.SURVEYS, Shelf.TAGGING)
        stored = {field.name for field in self.model._meta.fields}
        self.attributes = [name for name in ledger.form.base_fields if name in stored]
        if "species" in self.attributes:
            self.counts = tuple(name for name in map(self.column, self.attributes) if name in COUNTS)

    def fields(self) -> list[Field]:
        sums = () if self.is_setting else COUNTS + OTHER_SUMS
        columns = {attribute: self.column(attribute) for attribute in self.attributes}
        return [
            field_of(self.model, attribute, name=name, totalled=name in sums)
            for attribute, name in columns.items()
        ]

    def records(self, fishery: Fishery) -> models.QuerySet[Any]:
        return self.model._default_manager.filter(fishery=fishery)

    def builder(self, fishery: Fishery) -> Callable[[Entry], Any]:
        attributes = {self.column(name): name for name in self.attributes}
        twins = _Twins(self, fishery)

        def build(entry: Entry) -> Any:
            given = {attributes[name]: value for name, value in entry.values.items() if name in attributes}
            record = self.model(fishery=fishery, **given)
            twins.check_stored(record, given)
            record.clean()
            twins.check_file(record, entry.rows[0])
            return record

        return build

    def remove(self, fishery: Fishery, ids: Sequence[int], actor: User | None) -> None:
        for batch in in_batches(ids):
            self.records(fishery).filter(pk__in=batch).delete()

    def export(self, fishery: Fishery) -> Iterator[Mapping[str, Any]]:
        names = [self.column(name) for name in self.attributes]
        rows = self.records(fishery).order_by("pk").values_list(*self.attributes)
        return (dict(zip(names, row, strict=True)) for row in rows.iterator(BATCH))

    def store(self, fishery: Fishery, drafts: Sequence[Any], actor: User | None) -> list[int]:
        if self.is_setting:
            self._store_each(drafts, actor)
        else:
            add_records(records=drafts, actor=actor)
        return [record.pk for record in drafts]

    def _store_each(self, drafts: Sequence[Any], actor: User | None) -> None:
        for record in drafts:
            # Settings are few, and can clash with earlier rows of the same file, as seasons do.
            try:
                record.clean()
            except ValidationError as error:
                raise ValidationError(f"{record}: {' '.join(error.messages)}") from None
            save_record(record=record, actor=actor)


class _Twins:
    """A model's unique constraints, checked in memory so that a file costs one query and not one a row."""

    def __init__(self, kind: LedgerKind, fishery: Fishery) -> None:
        meta = kind.model._meta
        self.columns = {field.name: field.attname for field in meta.fields}
        self.keys = [
            [self.columns[name] for name in constraint.fields]
            for constraint in meta.constraints
            if isinstance(constraint, models.UniqueConstraint)
            and constraint.fields
            and not constraint.condition
        ] + [["fishery_id"]] * kind.single
        records = list(kind.records(fishery).values()) if self.keys or kind.is_setting else []
        # Two settings that say the same are one, whether or not a constraint says so.
        self.settings = records if kind.is_setting else []
        self.stored = {key: values for values in records for key in self._keys(values)}
        self.rows: dict[tuple[Any, ...], int] = {}

    def _keys(self, values: Mapping[str, Any]) -> list[tuple[Any, ...]]:
        keys = [tuple((name, values[name]) for name in names) for names in self.keys]
        # The database lets nulls repeat, and a blank code is made unique when it is saved.
        return [
            key
            for key in keys
            if not any(value is None or (name, value) == ("slug", "") for name, value in key)
        ]

    def check_stored(self, record: models.Model, given: Mapping[str, Any]) -> None:
        values = vars(record)
        clashes = [self.stored[key] for key in self._keys(values) if key in self.stored]
        columns = [self.columns[name] for name in given]
        if any(all(stored[name] == values[name] for name in columns) for stored in clashes or self.settings):
            raise AlreadyStoredError
        if clashes:
            raise ValidationError(_("The fishery already has this record, with other values."))

    def check_file(self, record: models.Model, row: int) -> None:
        for key in set(self._keys(vars(record))):
            if key in self.rows:
                raise ValidationError(_("Row %(row)s already gives this record.") % {"row": self.rows[key]})
            self.rows[key] = row
