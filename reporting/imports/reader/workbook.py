"""XLSX and XLS workbooks as rows of cells."""

import datetime as dt
import io
import re
import zipfile
import zlib
from collections.abc import Iterator

from . import limits
from .encodings import not_a_table
from .errors import TableError, gettext_noop
from .numbers import Exact

_ZIP = b"PK\x03\x04"
_OLE = b"\xd0\xcf\x11\xe0"
_ERROR_CELL = b' t="e"'
_FILLED_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?\br=["']([A-Za-z]+)(\d+)["'][^>]*(?<!/)>""")


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE))


def worksheets(data: bytes) -> Iterator[tuple[str, list[list[str]]]]:
    """Each visible worksheet's name and rows, from row 1 and column A."""
    import python_calamine as calamine

    try:
        if data.startswith(_ZIP):
            data = _with_errors_as_text(data) if _check_archive(data) else data
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in book.sheets_metadata:
            if (
                about.typ != calamine.SheetTypeEnum.WorkSheet
                or about.visible != calamine.SheetVisibleEnum.Visible
            ):
                continue
            sheet = book.get_sheet_by_name(about.name)
            if sheet.end:
                limits.check_shape(sheet.end[0] + 1, sheet.end[1] + 1)
                yield (
                    about.name,
                    [[_text(cell) for cell in row] for row in sheet.to_python(skip_empty_area=False)],
                )
    except calamine.PasswordError:
        raise TableError(
            "password", gettext_noop("The workbook has a password. Save it without one.")
        ) from None
    except (calamine.CalamineError, zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError):
        raise not_a_table() from None


def _check_archive(data: bytes) -> bool:
    """Calamine lays a sheet out in full, so one far-off cell in a small file could fill the memory.

    Returns whether any cell holds an error.
    """
    has_errors = False
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        limits.check_unpacked(sum(member.file_size for member in archive.infolist()))
        if not any(name.lower().endswith("workbook.xml") for name in archive.namelist()):
            raise not_a_table()
        for member in archive.infolist():
            rows = columns = 0
            with archive.open(member) as stream:
                tail = b""
                while chunk := stream.read(limits.MEGABYTE):
                    if cells := _FILLED_CELL.findall(tail + chunk):
                        letters, numbers = zip(*cells, strict=True)
                        rows = max(rows, *(int(number[:12]) for number in set(numbers)))
                        columns = max(columns, *map(_column_number, set(letters)))
                        limits.check_shape(rows, columns)
                    has_errors = has_errors or _ERROR_CELL in tail + chunk
                    tail = chunk[-300:]
    return has_errors


def _with_errors_as_text(data: bytes) -> bytes:
    """Calamine reads #DIV/0! as a blank, which would pass for "no fish"."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as archive, zipfile.ZipFile(copy, "w") as changed:
        for name in archive.namelist():
            content = archive.read(name)
            changed.writestr(
                name, content.replace(_ERROR_CELL, b' t="str"') if "worksheets/" in name else content
            )
    return copy.getvalue()


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters[:4].upper())))


def _text(cell: object) -> str:
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, bool):
        return str(cell).lower()
    if isinstance(cell, int | float):
        return Exact(f"{cell:.15g}")
    if isinstance(cell, dt.timedelta):
        minutes = round(cell.total_seconds() / 60)
        return f"{minutes // 60}:{minutes % 60:02}"
    return str(cell)
