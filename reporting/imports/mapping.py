"""How a file's columns become a kind's. docs/imports.md describes its JSON form."""

from dataclasses import asdict, dataclass, field, replace
from typing import Any

from django.utils.translation import gettext_noop

from reporting.imports.kind import Kind
from reporting.imports.reader import DATE_ORDERS, DECIMAL_MARKS, TableError

# Under `names`: add this name to the fishery; any name that is not known.
ADD, ANY = "+", "*"
# These belong to one file, so a saved mapping does not carry them to the next.
_OF_ONE_FILE = ("corrections", "header_row", "worksheet", "encoding", "leave_out", "keep_repeats")


@dataclass
class Mapping:
    # Field to heading. An empty heading stops a guess.
    columns: dict[str, str] = field(default_factory=dict)
    # Heading to {"species": name, "count": field}. None has them guessed.
    species_columns: dict[str, dict[str, str]] | None = None
    constants: dict[str, str] = field(default_factory=dict)
    # Row number to heading to text.
    corrections: dict[str, dict[str, str]] = field(default_factory=dict)
    # Field to the file's word to the fishery's.
    names: dict[str, dict[str, str]] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)
    date_order: str = ""
    decimal: str = ""
    encoding: str = ""
    worksheet: str = ""
    header_row: int = 0
    add_seasons: bool = False
    leave_out: bool = False
    keep_repeats: bool = False

    def as_json(self) -> dict[str, Any]:
        blank = asdict(Mapping())
        return {key: value for key, value in asdict(self).items() if value != blank[key]}

    def for_reuse(self) -> dict[str, Any]:
        names = {
            name: {word: meaning for word, meaning in words.items() if meaning != ADD}
            for name, words in self.names.items()
        }
        # What was added is known by now, and the next file may come from someone who may not add.
        reusable = replace(self, names=names, add_seasons=False).as_json()
        return {key: value for key, value in reusable.items() if key not in _OF_ONE_FILE}


def checked_mapping(data: Any, kind: Kind) -> Mapping:
    """A mapping from a file that someone wrote."""
    if not isinstance(data, dict):
        raise _wrong("{}")
    blank = asdict(Mapping())
    depths = {"columns": 1, "constants": 1, "units": 1, "species_columns": 2, "corrections": 2, "names": 2}
    settings = {}
    for key, value in data.items():
        if key in depths:
            value = _texts(value, depths[key], key)
        elif key not in blank or type(value) is not type(blank[key]):
            raise _wrong(key)
        settings[key] = value
    mapping = Mapping(**settings)
    names = [field.name for field in kind.fields()]
    for name in (*mapping.columns, *mapping.constants, *mapping.names, *mapping.units):
        if name not in names:
            template = gettext_noop("The mapping names “%(value)s”, which is not one of: %(names)s.")
            raise TableError("mapping", template, value=name, names=", ".join(names))
    spread = (mapping.species_columns or {}).values()
    sound = {
        "species_columns": all(one.get("species") and one.get("count") in kind.counts for one in spread),
        "corrections": all(row.isdecimal() and len(row) < 9 for row in mapping.corrections),
        "date_order": mapping.date_order in ("", *DATE_ORDERS),
        "decimal": mapping.decimal in ("", *DECIMAL_MARKS),
        "header_row": mapping.header_row >= 0,
    }
    if wrong := [key for key, is_sound in sound.items() if not is_sound]:
        raise _wrong(wrong[0])
    return mapping


def _texts(value: Any, depth: int, key: str) -> Any:
    if isinstance(value, dict) != (depth > 0) or isinstance(value, list):
        raise _wrong(key)
    if depth:
        return {name: _texts(item, depth - 1, key) for name, item in value.items()}
    return "" if value is None else str(value)


def _wrong(key: str) -> TableError:
    return TableError(
        "mapping", gettext_noop("The mapping's “%(key)s” is unknown or wrongly written."), key=key
    )
