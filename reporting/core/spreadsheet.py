"""CSV that Excel opens correctly."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from datetime import datetime
from itertools import chain, islice

from django.http import StreamingHttpResponse
from django.utils import timezone, translation
from django.utils.functional import Promise
from django.utils.http import content_disposition_header

FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r']")
# Text that Excel would turn into a number or a date: 00123, 12345678901234, 1E5, 3-4.
LOOKS_NUMERIC = re.compile(r"0\d+|\d{12,}|\d+[Ee]\d+|\d{1,2}[-/]\d{1,2}")


def cell(value: object) -> object:
    """Numbers and dates stay as they are. Text is guarded so that it stays text."""
    if isinstance(value, str | Promise):
        text = str(value)
        if LOOKS_NUMERIC.fullmatch(text):
            return f'="{text}"'
        return f"'{text}" if FORMULA.match(text) else text
    if isinstance(value, datetime):
        return timezone.localtime(value).strftime("%Y-%m-%d %H:%M:%S")
    return value


def csv_chunks(header: Sequence[object], rows: Iterable[Sequence[object]]) -> Iterator[bytes]:
    # Without the byte-order mark Excel reads Japanese in the machine's own code page.
    yield b"\xef\xbb\xbf"
    lines = chain([header], rows)
    while batch := list(islice(lines, 1000)):
        buffer = io.StringIO()
        csv.writer(buffer).writerows([cell(value) for value in row] for row in batch)
        yield buffer.getvalue().encode()


def csv_response(
    name: str, header: Sequence[object], rows: Iterable[Sequence[object]]
) -> StreamingHttpResponse:
    language, zone = translation.get_language(), timezone.get_current_timezone()

    def stream() -> Iterator[bytes]:
        # The body is written after the view has returned and left its time zone.
        with translation.override(language), timezone.override(zone):
            yield from csv_chunks(header, rows)

    response = StreamingHttpResponse(stream(), content_type="text/csv; charset=utf-8")
    response["Content-Disposition"] = content_disposition_header(True, f"{name}.csv") or "attachment"
    return response
