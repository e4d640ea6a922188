"""The largest table that is read. Anything beyond is refused before it is held in memory."""

from .errors import TableError, gettext_noop

MEGABYTE = 1024 * 1024
MAX_BYTES = 50 * MEGABYTE
MAX_UNPACKED_BYTES = 250 * MEGABYTE
MAX_ROWS = 500_000
MAX_COLUMNS = 500
MAX_CELLS = 15_000_000


def too_large() -> TableError:
    template = gettext_noop("The file is larger than %(limit)s MB. Split it into smaller files.")
    return TableError("too_large", template, limit=MAX_BYTES // MEGABYTE)


def check_bytes(size: int) -> None:
    if size > MAX_BYTES:
        raise too_large()


def check_unpacked(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        template = gettext_noop(
            "The workbook unpacks to more than %(limit)s MB. Save the sheet that you need as CSV."
        )
        raise TableError("too_large_unpacked", template, limit=MAX_UNPACKED_BYTES // MEGABYTE)


def check_shape(rows: int, columns: int) -> None:
    if rows > MAX_ROWS:
        template = gettext_noop("The table has more than %(limit)s rows. Split it into smaller files.")
        raise TableError("too_many_rows", template, limit=f"{MAX_ROWS:,}")
    if columns > MAX_COLUMNS:
        template = gettext_noop("The table has more than %(limit)s columns. Remove those you do not need.")
        raise TableError("too_many_columns", template, limit=MAX_COLUMNS)
    if rows * columns > MAX_CELLS:
        template = gettext_noop("The table has more than %(limit)s cells. Split it into smaller files.")
        raise TableError("too_many_cells", template, limit=f"{MAX_CELLS:,}")
