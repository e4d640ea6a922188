"""The registry of what can be imported and exported. A higher app adds to it from its `imports` module."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Model

from reporting.accounts.models import User
from reporting.fishery.ledger import LEDGERS, Shelf
from reporting.fishery.models import Fishery, Role
from reporting.imports.fields import Field, column_name

Values = dict[str, Any]
UUID_DIGITS = 32


@dataclass(slots=True)
class Entry:
    """The rows that make one record. A sheet has a line for each part of its catch. Blanks are left out."""

    rows: list[int]
    values: Values
    lines: list[Values] = field(default_factory=list)


class AlreadyStoredError(Exception):
    """The fishery has this very record."""


class Kind(ABC):
    key: str
    title: Any
    intro: Any
    shelf = Shelf.DAILY
    role = Role.STAFF
    # Kinds are listed, and a whole fishery is imported, in rising order.
    order = 50
    # Where several rows make one record: the columns that may tie them, and the columns of each line.
    tied_by: tuple[str, ...] = ()
    line_fields: tuple[str, ...] = ()
    # Counts that a file may spread over one column for each species.
    counts: tuple[str, ...] = ()
    # In such a file, whether a blank count means that none were caught, or that nothing is known.
    blank_is_zero = False
    # Attributes whose column has another name.
    renamed: Mapping[str, str] = {}
    # Whether its dates should fall in a season.
    seasonal = True

    @abstractmethod
    def fields(self) -> list[Field]: ...

    @abstractmethod
    def builder(self, fishery: Fishery) -> Callable[[Entry], Any]:
        """Makes each entry's draft in turn, or None. Raises ValidationError or AlreadyStoredError."""

    @abstractmethod
    def store(self, fishery: Fishery, drafts: Sequence[Any], actor: User | None) -> list[int]:
        """Store the drafts, and return the ids that `remove` will need."""

    @abstractmethod
    def remove(self, fishery: Fishery, ids: Sequence[int], actor: User | None) -> None: ...

    @abstractmethod
    def export(self, fishery: Fishery) -> Iterator[Mapping[str, Any]]:
        """Each row's stored values by column name, with ids for lookups."""

    def column(self, attribute: str) -> str:
        """The column that a ValidationError means by this name."""
        return self.renamed.get(attribute) or column_name(attribute)

    def filled_in(self, values: Values, lines: list[Values]) -> Values:
        """An entry's values, with those that follow from the rest."""
        return values

    def adopt(self, drafts: Sequence[Any], real: Mapping[int, int]) -> None:
        """Replace the stand-in ids of new species, zones and studies, where drafts hold ids."""
        for draft in drafts:
            if isinstance(draft, Model):
                adopt_ids(draft, real)

    def notes(self, entries: Sequence[Entry]) -> list[str]:
        """What the preview should point out."""
        return []


def adopt_ids(record: Model, real: Mapping[int, int]) -> None:
    for name, value in list(vars(record).items()):
        if name.endswith("_id") and value in real:
            setattr(record, name, real[value])


_KINDS: dict[str, Kind] = {}


def register(kind: Kind) -> None:
    _KINDS[kind.key] = kind


def all_kinds() -> dict[str, Kind]:
    """Every ledger is a kind, unless one was registered under its key."""
    from reporting.imports.kinds.ledgers import LedgerKind

    kinds = {key: LedgerKind(ledger) for key, ledger in LEDGERS.items()} | _KINDS
    return dict(sorted(kinds.items(), key=lambda item: item[1].order))
