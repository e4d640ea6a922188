"""All that checking a sheet needs to know of its fishery. Every sheet reads it, so it is one query."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from django.db.models import DateField, IntegerField, QuerySet, Value
from django.db.models.functions import Cast

from reporting.core.compiled import Compiled, Slot
from reporting.fishery.models import Fishery, Season, Species, Zone


class Limits(NamedTuple):
    bag: int | None = None
    min_length_mm: int | None = None


@dataclass
class Terms:
    """Species and zones go by their ids."""

    species_codes: dict[int, str] = field(default_factory=dict)
    usual_lengths: dict[int, tuple[int | None, int | None]] = field(default_factory=dict)
    zone_codes: dict[int, str] = field(default_factory=dict)
    closed_zones: set[int] = field(default_factory=set)
    seasons: dict[tuple[date, date], dict[int, Limits]] = field(default_factory=dict)


def _rows() -> QuerySet[Any, Any]:
    """Each is a kind, an id, a code, two numbers and two dates."""

    def part(model: Any, *columns: Any) -> QuerySet[Any, Any]:
        return model.objects.filter(fishery=Slot("fishery")).values_list(*columns).order_by()

    rule = ["species_rules__bag_limit", "species_rules__min_length_mm"]
    closed = [Cast("is_closed", IntegerField()), Value(0)]
    no_dates = [Cast(Value(None), DateField()) for _end in range(2)]
    rules = part(Season, Value("rule"), "species_rules__species", Value(""), *rule, "starts_on", "ends_on")
    return rules.union(
        part(Species, Value("species"), "pk", "slug", "usual_min_mm", "usual_max_mm", *no_dates),
        part(Zone, Value("zone"), "pk", "slug", *closed, *no_dates),
        all=True,
    )


ROWS = Compiled(_rows)


def terms_of(fishery: Fishery) -> Terms:
    terms = Terms()
    for row in ROWS.rows(fishery=fishery.pk):
        match row:
            case "rule", species, _, bag, min_length, first, last:
                terms.seasons.setdefault((first, last), {})[species] = Limits(bag, min_length)
            case "species", pk, code, least, most, _, _:
                terms.species_codes[pk], terms.usual_lengths[pk] = code, (least, most)
            case "zone", pk, code, is_closed, _, _, _:
                terms.zone_codes[pk] = code
                if is_closed:
                    terms.closed_zones.add(pk)
    return terms
