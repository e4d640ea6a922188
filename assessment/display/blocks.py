"""The parts of a dashboard or a report. All text in them is already translated."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from typing import Any

from django.utils.formats import date_format
from django.utils.translation import get_language

from assessment.display.numbers import count


@lru_cache(maxsize=4096)
def _day(day: date, language: str) -> str:
    """Django is slow to format a date, and a season's tables repeat the same few."""
    return date_format(day)


@dataclass(frozen=True)
class Column:
    """Cells keep their real values for spreadsheets; `show` writes a number for people."""

    key: str
    label: str
    show: Callable[[Any], str] | None = count

    @classmethod
    def text(cls, key: str, label: str) -> "Column":
        """For words, dates and years."""
        return cls(key, label, None)

    @property
    def is_number(self) -> bool:
        return self.show is not None

    def written(self, value: Any) -> str:
        if value is None:
            return "–"
        if isinstance(value, date):
            return _day(value, get_language())
        return str(value) if self.show is None or isinstance(value, str) else self.show(value)


@dataclass(frozen=True)
class Table:
    """`key` names the download and is unique on its page. A row with `"strong": True` is stressed."""

    key: str
    title: str
    columns: Sequence[Column]
    rows: Sequence[Mapping[str, Any]]
    note: str = ""

    @property
    def headings(self) -> list[str]:
        return [column.label for column in self.columns]

    def values(self) -> list[list[Any]]:
        return [[row.get(column.key) for column in self.columns] for row in self.rows]


@dataclass(frozen=True)
class Chart:
    """A Vega-Lite `spec` drawn over its table's rows, so that every chart has its table.

    Tooltips come from the table too. A spec that brings its own `data` must bring its own `tooltip`.
    """

    table: Table
    spec: Mapping[str, Any]

    def or_table(self) -> "Chart | Table":
        """The table alone if it has one row, since a lone bar or point compares with nothing."""
        return self if len(self.table.rows) > 1 else self.table


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    note: str = ""


@dataclass(frozen=True)
class Section:
    """Shown in this order: a plain sentence, warnings, figures, charts and tables, then the method."""

    title: str
    sentence: str = ""
    warnings: Sequence[str] = ()
    figures: Sequence[Figure] = ()
    blocks: Sequence[Chart | Table] = ()
    method: Sequence[str] = ()
    # A link to where the reader can act, as (label, address). Reports leave it out.
    action: tuple[str, str] | None = None


def table_of(block: Chart | Table) -> Table:
    return block.table if isinstance(block, Chart) else block
