"""What an import would do, worked out without storing anything."""

import hashlib
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from itertools import repeat
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Model
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from reporting.fishery.models import Fishery
from reporting.imports.entries import EntryReader, Problem, corrected
from reporting.imports.fields import Field
from reporting.imports.kind import AlreadyStoredError, Entry, Kind, Values
from reporting.imports.mapping import Mapping
from reporting.imports.names import Names
from reporting.imports.reader import Table, TableError

Progress = Callable[[float], None]


@dataclass(frozen=True)
class Earlier:
    """What earlier imports stored: the keys of their entries, and the rows they took from this same file."""

    keys: Collection[str] = ()
    rows: Collection[int] = ()


@dataclass
class Plan:
    kind: Kind
    table: Table
    names: Names
    read: list[Entry] = field(default_factory=list)
    # One of each for every record to be stored.
    entries: list[Entry] = field(default_factory=list)
    drafts: list[Any] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    # Row numbers.
    left_out: set[int] = field(default_factory=set)
    repeats: set[int] = field(default_factory=set)
    fillers: list[int] = field(default_factory=list)

    @property
    def additions(self) -> list[Any]:
        """The new species, zones and studies that the sound rows name, each after those it depends on."""
        if not self.names.new:
            return []
        parts = (values for entry in self.entries for values in (entry.values, *entry.lines))
        named = {id(value) for values in parts for value in values.values()}
        used = [record for record in self.names.new.values() if id(record) in named]
        return sorted(used, key=lambda record: sum(field.is_relation for field in record._meta.fields))

    def keys(self) -> list[str]:
        """Of the entries to be stored. Ask once the additions have their real ids."""
        taken = {entry.rows[0] for entry in self.entries}
        return [key for entry, key in zip(self.read, _keys(self.read), strict=True) if entry.rows[0] in taken]


def make_plan(
    *, fishery: Fishery, kind: Kind, table: Table, mapping: Mapping, earlier: Earlier, progress: Progress
) -> Plan:
    """`mapping` is complete. Raises TableError for what stops the whole file."""
    required = [field for field in kind.fields() if field.required]
    _check_columns(required, kind, mapping)
    plan = Plan(kind, corrected(table, mapping.corrections), Names(fishery, mapping))
    reader = EntryReader(kind, plan.table, plan.names)
    entries = reader.entries()
    plan.problems, plan.fillers = reader.problems, reader.fillers
    bad = {problem.row for problem in plan.problems}
    build = kind.builder(fishery)
    plan.read = entries
    keys = _keys(entries) if earlier.keys else repeat("")
    for done, (entry, key) in enumerate(zip(entries, keys, strict=False)):
        if done % 2000 == 0:
            progress(0.4 + 0.6 * done / len(entries))
        if key in earlier.keys or entry.rows[0] in earlier.rows:
            plan.repeats.update(entry.rows)
        elif not bad.isdisjoint(entry.rows):
            plan.left_out.update(entry.rows)
        else:
            _add(plan, entry, build, required)
    plan.left_out |= bad - plan.repeats
    plan.problems = sorted({problem for problem in plan.problems if problem.row in plan.left_out})
    _leave_out_whole_rows(plan)
    return plan


def _check_columns(required: list[Field], kind: Kind, mapping: Mapping) -> None:
    given = {name for name, text in (*mapping.columns.items(), *mapping.constants.items()) if text}
    if mapping.species_columns:
        given |= {"species", *kind.counts}
    if missing := [field.title for field in required if field.name not in given]:
        template = gettext_noop("Choose a column, or one value for every row, for: %(names)s.")
        raise TableError("unmapped", template, names=", ".join(missing))
    if kind.line_fields and given.isdisjoint(("species", *kind.counts)):
        # Without this, a file whose catch columns were not recognised would come in as blank trips.
        template = gettext_noop("Choose the columns that hold the catch.")
        raise TableError("unmapped", template)


def _add(plan: Plan, entry: Entry, build: Callable[[Entry], Any], required: list[Field]) -> None:
    # Keys describe what the file said, so the kind completes a copy.
    lines = [dict(line) for line in entry.lines]
    try:
        entry = Entry(entry.rows, plan.kind.filled_in(dict(entry.values), lines), lines)
        if blank := [field.name for field in required if field.name not in entry.values]:
            raise ValidationError(dict.fromkeys(blank, _("This cell is blank, and needs a value.")))
        draft = build(entry)
    except AlreadyStoredError:
        plan.repeats.update(entry.rows)
    except ValidationError as error:
        plan.left_out.update(entry.rows)
        causes = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
        for name, messages in causes.items():
            heading = plan.names.mapping.columns.get(plan.kind.column(name), "")
            plan.problems.append(Problem(entry.rows[0], heading, "", " ".join(messages)))
    else:
        if draft is None:
            plan.fillers += entry.rows
            return
        plan.drafts.append(draft)
        plan.entries.append(entry)


def _leave_out_whole_rows(plan: Plan) -> None:
    """A row with a column for each species holds several records, and goes in whole or not at all."""
    whole = [index for index, entry in enumerate(plan.entries) if entry.rows[0] not in plan.left_out]
    if len(whole) < len(plan.entries):
        plan.entries = [plan.entries[index] for index in whole]
        plan.drafts = [plan.drafts[index] for index in whole]


def _keys(entries: list[Entry]) -> Iterator[str]:
    """A short name for each entry's content. Identical entries are numbered, so that each is kept."""
    seen: Counter[bytes] = Counter()
    for entry in entries:
        content = repr([_plain(values) for values in (entry.values, *entry.lines)]).encode()
        seen[content] += 1
        yield hashlib.blake2b(b"%d %b" % (seen[content], content), digest_size=8).hexdigest()


def _plain(values: Values) -> list[tuple[str, Any]]:
    return sorted((name, value.pk if isinstance(value, Model) else value) for name, value in values.items())
