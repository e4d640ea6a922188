"""Reads CSV, TSV, XLSX and XLS files as people save them. Needs no Django.

`read_records` gives typed rows or the first fault. `read_table` and `cell_parser` are its two halves,
for callers that map columns themselves and want every fault.
"""

from .dates import DATE_ORDERS
from .errors import AmbiguousError, TableError
from .numbers import DECIMAL_MARKS
from .records import CellType, Column, Record, cell_parser, find_column, read_records
from .table import Row, Table, read_table
from .words import fold

__all__ = [
    "DATE_ORDERS",
    "DECIMAL_MARKS",
    "AmbiguousError",
    "CellType",
    "Column",
    "Record",
    "Row",
    "Table",
    "TableError",
    "cell_parser",
    "find_column",
    "fold",
    "read_records",
    "read_table",
]
