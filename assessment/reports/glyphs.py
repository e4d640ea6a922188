"""An accessible PDF may hold no character that its fonts lack, and names may hold any."""

import unicodedata
from functools import cache, lru_cache

from PIL import ImageFont

from assessment.display.vega import FONT_DIR

# What Japanese printers set where they have no type for a character.
STAND_IN = "〓"
# Typst's own fonts have the European letters that Noto Sans JP lacks.
LAST_LATIN = "\u017f"


@cache
def _font() -> ImageFont.FreeTypeFont:
    return ImageFont.truetype(FONT_DIR / "NotoSansJP-Regular.ttf", 24, layout_engine=ImageFont.Layout.BASIC)


def _drawn(character: str) -> bytes:
    return bytes(_font().getmask(character))


@lru_cache(maxsize=8192)
def _printed(character: str) -> str:
    if character.isspace():
        return character if character in "\n\u00a0\u3000" else " "
    if unicodedata.category(character) in ("Cc", "Cf") or "VARIATION SELECTOR" in unicodedata.name(
        character, ""
    ):
        return ""
    return character if character <= LAST_LATIN or _drawn(character) != _drawn("\uffff") else STAND_IN


def printable(text: str) -> str:
    return "".join(map(_printed, unicodedata.normalize("NFC", text)))


def width_of(text: str) -> int:
    """In Latin letters. A Japanese character is as wide as two."""
    return sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in text)
