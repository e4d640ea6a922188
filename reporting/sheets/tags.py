"""What an angler writes about a tag."""

import re

from django.db import models
from django.utils.translation import gettext_lazy as _

from reporting.core.text import half_width

LONGEST_TAG_NUMBER = 20


class TagColour(models.TextChoices):
    RED = "red", _("Red")
    ORANGE = "orange", _("Orange")
    YELLOW = "yellow", _("Yellow")
    GREEN = "green", _("Green")
    BLUE = "blue", _("Blue")
    PURPLE = "purple", _("Purple")
    PINK = "pink", _("Pink")
    WHITE = "white", _("White")
    GREY = "grey", _("Grey")
    BLACK = "black", _("Black")


def tag_key(number: str) -> str:
    """What tags are compared by: `0042`, `42` and `００４２` are one tag, as are `a-07` and `A7`."""
    if number.isascii() and number.isdecimal():
        return number.lstrip("0") or "0"
    parts = re.findall(r"[0-9]+|[^\W0-9_]+", half_width(number).upper())
    # A separator between two runs of digits matters: 1-23 is not 12-3.
    return re.sub(r"(?<![0-9])-|-(?![0-9])", "", "-".join(part.lstrip("0") or "0" for part in parts))
