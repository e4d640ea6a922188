"""What sheets and interviews share: a party's catch in lines, and an id that survives an export."""

from collections.abc import Sequence
from typing import Any
from uuid import UUID, uuid4

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from reporting.imports.fields import Field
from reporting.imports.kind import UUID_DIGITS, AlreadyStoredError, Entry, Values

ID = Field("id", _("record ID"), aliases=("uuid", "party id", "interview id", "interview no"))
CAUGHT = Field(
    "caught", _("caught, kept or not"), "integer", validators=[MinValueValidator(0)], read_only=True
)


def as_uuid(text: str | None) -> UUID | None:
    try:
        return UUID(text) if text and len(text) >= UUID_DIGITS else None
    except ValueError:
        return None


class Identities:
    """An exported id is kept, so the record is known if it comes back. Any other only ties rows together."""

    def __init__(self, records: QuerySet[Any]) -> None:
        self.records = records
        self.stored: set[UUID] | None = None
        self.given: set[UUID] = set()

    def of(self, entry: Entry) -> UUID:
        if (uuid := as_uuid(entry.values.get("id"))) is None:
            return uuid4()
        if self.stored is None:
            self.stored = set(self.records.order_by().values_list("uuid", flat=True))
        if uuid in self.stored:
            raise AlreadyStoredError
        if uuid in self.given:
            raise ValidationError({"id": _("An earlier row has this ID with another date.")})
        self.given.add(uuid)
        return uuid


def split_catch(line: Values) -> None:
    """Work out kept and released where the file gives the whole catch."""
    if (caught := line.get("caught")) is None:
        return
    if "released" in line:
        line.setdefault("kept", caught - line["released"])
    line.setdefault("released", caught - line.setdefault("kept", 0))
    if line["kept"] + line["released"] != caught or min(line["kept"], line["released"]) < 0:
        raise ValidationError({"caught": _("Kept and released do not add up to the fish caught.")})


def need_species(line: Values) -> None:
    if "species" not in line:
        raise ValidationError(_("Fish are listed with no species."))


def catch_notes(entries: Sequence[Entry]) -> list[str]:
    parts = [values for entry in entries for values in (entry.values, *entry.lines) if "caught" in values]
    if parts and not any(values.get("kept") for values in parts):
        return [str(_("The file gives only the whole catch, so every fish counts as released."))]
    return []
