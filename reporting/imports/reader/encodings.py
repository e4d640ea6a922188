"""Finding the encoding of a text file."""

import codecs
import re
from contextlib import suppress

from .errors import AmbiguousError, TableError, gettext_noop

CODE_PAGES = ("utf-8", "cp932", "cp1252", "cp1250", "cp1251", "gbk", "cp949", "cp950")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE = 200_000
# Those code pages decode as half-width kana that spell nothing: small or voiced in the wrong place.
_KOREAN_OR_CHINESE = re.compile(
    r"[｡｢｣､\ue000-\uf8ff]|^[ｦ-ｰ]|(?<![ｳｶ-ﾄﾊ-ﾎ])ﾞ|(?<![ﾊ-ﾎ])ﾟ|(?<![ｷｼﾁﾃﾆﾋﾌﾐﾘﾞﾟ])[ｬｭｮ]|(?<![ｲｳｸｼﾁ-ﾄﾌﾞ])[ｧ-ｫ]"
)
_NON_ASCII_RUN = re.compile(r"([A-Za-z]?)([^\x00-\x7f]+)(?=([A-Za-z]?))")


def decode(data: bytes, encoding: str | None = None) -> str:
    """A byte-order mark wins, then the encoding asked for, then UTF-8, CP932 and Windows-1252."""
    name = next((name for mark, name in _MARKS if data.startswith(mark)), None) or encoding or _guess(data)
    try:
        text = data.decode(name)
    except LookupError:
        template = gettext_noop("“%(value)s” is not the name of a text encoding.")
        raise TableError("unknown_encoding", template, value=name) from None
    except UnicodeDecodeError as error:
        template = gettext_noop("Line %(line)s is not %(encoding)s text. Save the file again as CSV UTF-8.")
        line = data.count(b"\n", 0, error.start) + 1
        raise AmbiguousError("encoding", template, CODE_PAGES, line=line, encoding=name) from None
    if text.count("\x00") > 1 + len(text) / 100:
        raise not_a_table()
    return text.replace("\x00", "")


def not_a_table() -> TableError:
    return TableError(
        "not_a_table", gettext_noop("This is not a CSV, TSV, XLSX or XLS file, or it is damaged.")
    )


def _guess(data: bytes) -> str:
    head = data[:2000]
    if head.count(0) > len(head) / 8:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if len(re.findall(rb"[\x00-\x08]", head)) > 1 + len(head) / 100 or head.startswith(b"%PDF"):
        raise not_a_table()
    lenient = data.decode("utf-8", "replace")
    faults = lenient.count("\ufffd") - data.count("\ufffd".encode())
    sound = len(lenient) - len(lenient.encode("ascii", "ignore")) - faults
    if not faults or sound > 2 * faults:
        return "utf-8"
    is_unclear = _may_be_korean_or_chinese(data)
    if not is_unclear and _is_japanese(data):
        return "cp932"
    if is_unclear or re.search(rb"[\xa1-\xff]{4}", data):
        template = gettext_noop(
            "The file's text encoding is not clear. Choose it, or save the file as CSV UTF-8."
        )
        raise AmbiguousError("encoding", template, CODE_PAGES)
    return "cp1252"


def _may_be_korean_or_chinese(data: bytes) -> bool:
    """A word or two of these can pass for half-width kana, or for Western accents.

    Full-width Japanese is not valid in their code pages, and an accent stands beside Latin letters.
    """
    if not re.search(rb"[\xa1-\xfe]{2}", data):
        return False
    for name in ("euc-kr", "gb2312", "big5"):
        with suppress(UnicodeDecodeError):
            runs = _NON_ASCII_RUN.findall(data.decode(name)[:_SAMPLE])
            if not any(before or after for before, _run, after in runs):
                return True
    return False


def _is_japanese(data: bytes) -> bool:
    """Western accents often decode as CP932 too, but as rare characters inside Latin words."""
    try:
        text = data.decode("cp932")
    except UnicodeDecodeError:
        return False
    lines = "\n".join(line for line in text.split("\n") if not line.isascii())
    score = 0
    for before, run, after in _NON_ASCII_RUN.findall(lines[:_SAMPLE]):
        if _KOREAN_OR_CHINESE.search(run):
            score -= len(run)
            continue
        common = len(run) > 1 or b"\x81\x40" <= run.encode("cp932", "replace") <= b"\x98\x72"
        score += len(run) if common and (len(run) > 2 or not (before or after)) else -1
    return score > 0
