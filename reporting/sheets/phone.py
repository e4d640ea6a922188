"""What the phone sheet's template and script are given."""

from typing import Any

from django.http import HttpRequest

from reporting.fishery import units
from reporting.fishery.models import Species
from reporting.sheets.drafts import MOST_ANGLERS, MOST_FISH, MOST_LINES, MOST_RODS
from reporting.sheets.forms import SheetForm, line_initial
from reporting.sheets.models import Sheet
from reporting.sheets.photos import LONGEST_SIDE, MOST_PHOTOS
from reporting.sheets.replies import replies_to
from reporting.sheets.sizes import size_classes
from reporting.sheets.tags import TagColour

HOUR_CHOICES = (1, 2, 3, 4, 5, 6, 8, 10)


def phone_context(request: HttpRequest, form: SheetForm, stored: Sheet | None) -> dict[str, Any]:
    rulebook = form.rulebook
    unit = rulebook.fishery.length_unit
    photos = list(stored.photos.values_list("pk", flat=True)) if stored else []
    return {
        "form": form,
        "stored": stored,
        "photos": photos,
        "replies": replies_to(stored) if stored else [],
        "shows_receipt": stored and not form.is_bound and (stored.voided or "edit" not in request.GET),
        "species": rulebook.species.values(),
        "zones": rulebook.zones.values(),
        "colours": TagColour.choices,
        "hour_choices": HOUR_CHOICES,
        "setup": {
            "unit": unit,
            "species": {pk: _species(each, unit) for pk, each in rulebook.species.items()},
            "zones": {pk: each.name for pk, each in rulebook.zones.items()},
            "colours": dict(TagColour.choices),
            "most": {
                "anglers": MOST_ANGLERS,
                "rods": MOST_RODS,
                "fish": MOST_FISH,
                "lines": MOST_LINES,
                "length": units.from_mm(units.LONGEST_FISH_MM, unit),
                "photos": MOST_PHOTOS,
                "photoSide": LONGEST_SIDE,
            },
            "stored": stored
            and {
                "version": stored.version,
                "didNotFish": stored.did_not_fish,
                "photos": len(photos),
                "lines": [line_initial(line, unit) for line in form.draft.lines],
            },
        },
    }


def _species(species: Species, unit: str) -> dict[str, Any]:
    usual = (species.usual_min_mm, species.usual_max_mm)
    return {
        "name": species.name,
        "sizes": size_classes(species, unit),
        "usual": [mm and mm / units.MM_IN[unit] for mm in usual],
    }
