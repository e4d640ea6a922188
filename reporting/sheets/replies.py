"""What an angler is told in return for a sheet. A higher app registers an answer when it is ready."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from reporting.sheets.models import Sheet


@dataclass(frozen=True)
class Reply:
    title: str
    text: str
    # A page that the sheet's sender can open without signing in, if there is one.
    url: str = ""


Answer = Callable[[Sheet], Iterable[Reply]]
ANSWERS: list[Answer] = []


def register(answer: Answer) -> None:
    ANSWERS.append(answer)


def replies_to(sheet: Sheet) -> list[Reply]:
    """Asked afresh each time, so that a sheet sent again after a lost reply is answered too."""
    return [] if sheet.voided else [reply for answer in ANSWERS for reply in answer(sheet)]
