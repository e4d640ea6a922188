"""A run keeps the fishery's lists as they were, so that renaming or removing one changes no old report."""

import json
from collections.abc import Mapping
from typing import Any, TypeVar

from django.core.serializers.json import DjangoJSONEncoder

from reporting.fishery.models import Fishery, Season, Species, Zone

Kept = TypeVar("Kept", Species, Zone, Season)
# Long, and no result depends on them.
LEFT_OUT = ("fishery", "outline", "rules_en", "rules_ja")


def freeze(fishery: Fishery) -> dict[str, Any]:
    setup = {}
    for model in (Species, Zone, Season):
        names = [field.name for field in model._meta.fields if field.name not in LEFT_OUT]
        setup[model.__name__] = list(model.objects.filter(fishery=fishery).values(*names))
    return json.loads(json.dumps(setup, cls=DjangoJSONEncoder))


def thaw(model: type[Kept], setup: Mapping[str, Any], fishery: Fishery) -> list[Kept]:
    fields = model._meta.fields
    return [
        model(fishery=fishery, **{f.name: f.to_python(row[f.name]) for f in fields if f.name in row})
        for row in setup.get(model.__name__, ())
    ]
