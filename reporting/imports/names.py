"""Matching the words in a file to the fishery's species, zones and other lists."""

from collections import Counter, defaultdict
from collections.abc import Callable
from typing import Any

from django.utils.translation import gettext_noop

from reporting.fishery.models import Fishery, Season, Species, Zone
from reporting.imports.fields import Field, in_every_language
from reporting.imports.mapping import ADD, ANY, Mapping
from reporting.imports.reader import TableError, fold
from reporting.imports.reader.words import narrow
from reporting.imports.vocabulary import choice_words

LONGEST_NAME = 100


def may_add(field: Field) -> bool:
    return field.addable or field.model in (Species, Zone)


def names_of(record: Any) -> list[str]:
    """What a file may call a record. Exports use the first."""
    if isinstance(record, Season):
        return [
            f"{record.year} stage {record.stage}",
            f"{record.year}-{record.stage}",
            *in_every_language(record),
        ]
    attributes = ("slug", "name_en", "name_ja", "scientific_name")
    names = [name for attribute in attributes if (name := getattr(record, attribute, ""))]
    return names or in_every_language(record)


def options_of(field: Field, fishery: Fishery) -> list[tuple[Any, list[str]]]:
    """Each value that a choice or lookup may take, with its names."""
    if field.type == "lookup":
        records = list(field.model._default_manager.filter(fishery=fishery))
        names, uses = {}, Counter[str]()
        # Two studies may share a name, and an export must still tell them apart.
        for record in sorted(records, key=lambda record: record.pk):
            first = names_of(record)[0]
            uses[first] += 1
            names[record] = names_of(record) if uses[first] == 1 else [f"{first} ({uses[first]})"]
        return [(record, names[record]) for record in records]
    return [
        (value, [str(value), *in_every_language(label), *choice_words(value)])
        for value, label in field.choices
    ]


class Names:
    """Resolves words for one import, and remembers those it could not and those it was told to add."""

    def __init__(self, fishery: Fishery, mapping: Mapping) -> None:
        self.fishery = fishery
        self.mapping = mapping
        # Field to word to the rows that have it.
        self.unknown: dict[str, dict[str, set[int]]] = defaultdict(dict)
        self.new: dict[tuple[Any, str], Any] = {}

    def resolver(self, field: Field) -> Callable[[str], Any]:
        options = options_of(field, self.fishery)
        known: dict[str, Any] = {}
        # Exact spellings come first: zones "1-1" and "11" fold to the same.
        for spell in (str, fold):
            for value, names in options:
                known = {spell(name): value for name in names} | known
        told = {fold(word): meaning for word, meaning in self.mapping.names.get(field.name, {}).items()}

        def resolve(word: str) -> Any:
            meaning = told.get(fold(word), word)
            if not meaning:
                return None
            name = word if meaning == ADD else meaning
            if (found := known.get(name, known.get(fold(name)))) is not None:
                return found
            if ADD in (meaning, told.get(ANY)) and may_add(field) and len(narrow(name)) <= LONGEST_NAME:
                return self._new(field, narrow(name))
            template = gettext_noop("“%(value)s” is not known here. Say what it stands for.")
            raise TableError("unknown_name", template, value=word)

        return resolve

    def _new(self, field: Field, name: str) -> Any:
        key = field.model, fold(name)
        if key not in self.new:
            japanese = any(letter >= "\u3040" for letter in name)
            self.new[key] = field.model(fishery=self.fishery, **{"name_ja" if japanese else "name_en": name})
            # Nothing is stored during a preview, so a stand-in id tells the new entries apart.
            self.new[key].pk = -len(self.new)
        return self.new[key]
