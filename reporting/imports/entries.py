"""A mapped table as entries: one for each record, with every bad cell named."""

import re
from dataclasses import replace
from functools import cache
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from reporting.imports.cells import Converter, converter, explain, name_converter
from reporting.imports.kind import UUID_DIGITS, Entry, Kind, Values
from reporting.imports.names import Names
from reporting.imports.reader import AmbiguousError, Row, Table, TableError
from reporting.imports.reader.layout import Heading
from reporting.imports.reader.records import overlong_row
from reporting.imports.reader.words import narrow

_SOME_FIGURE = re.compile(r"[1-9１-９]")


class Problem(NamedTuple):
    """`column` is a heading when correcting that one cell could mend the row."""

    row: int
    column: str
    text: str
    cause: str


def corrected(table: Table, corrections: dict[str, dict[str, str]]) -> Table:
    rows = {row.number: row for row in table.rows}
    for number, cells in corrections.items():
        for heading, text in cells.items():
            if int(number) not in rows or heading not in table.names:
                template = gettext_noop(
                    "The mapping corrects “%(column)s” in row %(row)s, but there is no such cell."
                )
                raise TableError("mapping", template, column=heading, row=number)
            row = rows[int(number)] = Row(int(number), list(rows[int(number)].cells))
            row.cells[table.names.index(heading)] = text.strip()
    return replace(table, rows=list(rows.values()))


class EntryReader:
    def __init__(self, kind: Kind, table: Table, names: Names) -> None:
        self.kind, self.table, self.names = kind, table, names
        self.problems: list[Problem] = []
        self.fillers: list[int] = []
        self.fields = {field.name: field for field in kind.fields()}
        self.headings = table.names
        mapping = names.mapping
        self.columns = [
            (name, *self._column(name, heading)) for name, heading in mapping.columns.items() if heading
        ]
        self.constants = {
            name: self._constant(name, text) for name, text in mapping.constants.items() if text
        }
        self.spread = [
            (one["species"], one["count"], *self._column(one["count"], heading))
            for heading, one in (mapping.species_columns or {}).items()
        ]
        self.species = cache(name_converter(self.fields["species"], names)) if self.spread else str
        self.essential = [
            index for name, index, _convert in self.columns if self.fields[name].required or name == "species"
        ]
        self.mapped = [column[1] for column in self.columns] + [column[2] for column in self.spread]

    def _column(self, name: str, heading: str) -> tuple[int, Converter]:
        index = self.headings.index(heading)
        return index, converter(self.fields[name], self.table, index, self.names)

    def _constant(self, name: str, text: str) -> Converter:
        alone = Table([Heading(name, ())], [Row(1, [text])], 0, separator=",")
        return converter(self.fields[name], alone, 0, self.names)

    def entries(self) -> list[Entry]:
        """Raises AmbiguousError when the user must say how dates or numbers are written."""
        found: list[Entry] = []
        tied: dict[tuple[Any, Any], Entry] = {}
        for number, cells in self.table.rows:
            if self._is_filler(cells):
                self.fillers.append(number)
                continue
            values = self._values(number, cells)
            lines = self._lines(number, cells) if self.spread else [{}]
            if not self.kind.line_fields:
                found += [Entry([number], values | line) for line in lines]
                self.fillers += [] if lines else [number]
                continue
            shared = {name: values.pop(name) for name in self.kind.line_fields if name in values}
            entry = self._earlier(found, tied, values, cells)
            if entry is None:
                found.append(entry := Entry([], values))
                if (tie := self._tie(values)) is not None:
                    tied[tie, values.get("date")] = entry
            else:
                self._merge(entry, values, number, cells)
            entry.rows.append(number)
            entry.lines += [shared | line for line in lines if shared or line]
        return found

    def _is_filler(self, cells: list[str]) -> bool:
        """Nothing in the columns we read, or only what a formula dragged down an empty sheet leaves."""
        if any(cells[index] for index in self.essential):
            return False
        texts = [cells[index] for index in self.mapped if cells[index]]
        return not texts or (bool(self.essential) and not any(map(_SOME_FIGURE.search, texts)))

    def _read(self, convert: Converter, text: str, number: int, name: str, heading: str) -> Any:
        try:
            return convert(text)
        except AmbiguousError:
            raise
        except (TableError, ValidationError) as error:
            if error.__dict__.get("code") == "unknown_name":
                self.names.unknown[name].setdefault(text, set()).add(number)
                heading = ""
            elif not heading:
                template = gettext_noop("The value given for every row's “%(column)s” is wrong. %(cause)s")
                raise TableError(
                    "mapping", template, column=self.fields[name].title, cause=explain(error)
                ) from None
            self.problems.append(Problem(number, heading, text, explain(error)))
            return None

    def _values(self, number: int, cells: list[str]) -> Values:
        if number in self.table.overlong:
            self.problems.append(Problem(number, "", "", explain(overlong_row())))
        values = {}
        for name, index, convert in self.columns:
            if cells[index]:
                value = self._read(convert, cells[index], number, name, self.headings[index])
                if value is not None:
                    values[name] = value
        for name, convert in self.constants.items():
            if name not in values:
                value = self._read(convert, self.names.mapping.constants[name], number, name, "")
                if value is not None:
                    values[name] = value
        return values

    def _lines(self, number: int, cells: list[str]) -> list[Values]:
        """A line for each species that has a count in this row."""
        lines: dict[Any, Values] = {}
        for name, count, index, convert in self.spread:
            value = self._read(convert, cells[index], number, count, self.headings[index])
            # A sheet needs no line of zeros, but a landing of 0 is a record.
            is_record = not self.kind.line_fields and (value is not None or self.kind.blank_is_zero)
            if (value or is_record) and (species := self._read(self.species, name, number, "species", "")):
                line = lines.setdefault(species, {"species": species})
                line[count] = line.get(count, 0) + (value or 0)
        return list(lines.values())

    def _tie(self, values: Values) -> str | None:
        # An export's ID is a UUID. A shorter one may only number the rows, so it comes last.
        if len(values.get("id", "")) >= UUID_DIGITS:
            return str(values["id"])
        return next((narrow(values[name]) for name in self.kind.tied_by if name in values), None)

    def _earlier(
        self, found: list[Entry], tied: dict[tuple[Any, Any], Entry], values: Values, cells: list[str]
    ) -> Entry | None:
        """The record that this row continues. Merged cells leave a later row's date and number blank."""
        tie, last = self._tie(values), found[-1] if found else None
        if "date" in values:
            return tied.get((tie, values["date"]))
        if tie is not None:
            return last if last and self._tie(last.values) == tie else None
        heads = (index for name, index, _convert in self.columns if name not in self.kind.line_fields)
        return None if any(cells[index] for index in heads) else last

    def _merge(self, entry: Entry, values: Values, number: int, cells: list[str]) -> None:
        for name, value in values.items():
            if entry.values.setdefault(name, value) == value:
                continue
            heading = self.names.mapping.columns[name]
            if name in ("note", "notes"):
                entry.values[name] += "" if value in entry.values[name] else f"\n{value}"
            elif name not in self.kind.tied_by and heading and (text := cells[self.headings.index(heading)]):
                cause = _("This differs from row %(row)s of the same record.") % {"row": entry.rows[0]}
                self.problems.append(Problem(number, heading, text, cause))
