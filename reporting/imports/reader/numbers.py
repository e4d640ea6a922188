"""Numbers, with either decimal mark and any thousands separator."""

import math
import re
from collections.abc import Iterable

from .errors import AmbiguousError, TableError, gettext_noop
from .words import narrow

DECIMAL_MARKS = (".", ",")
_SPACED_GROUP = re.compile(r"(?<=\d)[ '’](?=\d{3}(?!\d))")
_WRITTEN_WITH = {
    ".": re.compile(r"[+-]?(?:\d+|[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}|(?=\.\d))(?:\.\d*)?(?:[eE][+-]?\d{1,3})?"),
    ",": re.compile(r"[+-]?(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+|(?=,\d))(?:,\d+)?(?:[eE][+-]?\d{1,3})?"),
}
# Words that count or price a thing and cannot change its size, as "cm" or "kg" could.
_COUNTER = re.compile(r"^[$€£¥\\]\s*|\s*(?:[€円尾匹人名本枚個回件日歳年]|fish|yen)$")
_LARGEST = 1e15


class Exact(str):
    """A number that a workbook stored as a number, so its point is a decimal point."""

    __slots__ = ()


def _readings(text: str) -> dict[str, float]:
    """The cell's value under each decimal mark with which it makes sense."""
    if isinstance(text, Exact):
        return dict.fromkeys(DECIMAL_MARKS, float(text))
    bare = _SPACED_GROUP.sub("", _COUNTER.sub("", narrow(text))).replace("−", "-")
    return {
        mark: float(bare.replace("," if mark == "." else ".", "").replace(",", "."))
        for mark, pattern in _WRITTEN_WITH.items()
        if len(bare) < 40 and pattern.fullmatch(bare)
    }


def decimal_mark(cells: Iterable[str]) -> str | None:
    """The mark shown by cells that can be read only one way, if they agree."""
    shown = {next(iter(found)) for found in map(_readings, set(cells)) if len(found) == 1}
    return shown.pop() if len(shown) == 1 else None


def parse_number(text: str, decimal: str | None = None) -> float:
    found = _readings(text)
    if len(set(found.values())) > 1 and decimal not in found:
        template = gettext_noop(
            "“%(value)s” could be %(small)s or %(large)s. Say which mark is the decimal one."
        )
        small, large = (f"{value:.15g}" for value in sorted(found.values(), key=abs))
        raise AmbiguousError("decimal", template, DECIMAL_MARKS, value=text, small=small, large=large)
    value = found.get(decimal or ".", next(iter(found.values()), math.nan))
    if not abs(value) < _LARGEST:
        raise TableError("not_a_number", gettext_noop("“%(value)s” is not a number."), value=text)
    return value


def parse_integer(text: str, decimal: str | None = None) -> int:
    if text.isascii() and text.isdigit() and len(text) < 15:
        return int(text)
    whole = {value for value in _readings(text).values() if abs(value) < _LARGEST and value.is_integer()}
    value = whole.pop() if len(whole) == 1 and decimal is None else parse_number(text, decimal)
    if not value.is_integer():
        raise TableError("not_whole", gettext_noop("“%(value)s” is not a whole number."), value=text)
    return int(value)
