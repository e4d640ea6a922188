"""Length against weight, from the fish measured in interviews."""

import math
import statistics
from typing import Any

from reporting.fishery.models import Season, Species
from reporting.surveys.models import MeasuredFish

MOST_SHOWN = 400
FEWEST_FITTED = 5


def sizes(species: Species, season: Season) -> dict[str, Any] | None:
    """The curve is `grams = a × mm ** b`, by least squares on the logarithms."""
    measured = MeasuredFish.objects.filter(
        species=species, interview__is_removed=False, interview__date__range=season.dates
    )
    pairs = sorted((mm, grams) for mm, grams in measured.values_list("length_mm", "weight_g") if mm and grams)
    if not pairs:
        return None
    lengths, weights = zip(*pairs, strict=True)
    curve = None
    if len(pairs) >= FEWEST_FITTED and lengths[-1] >= 1.1 * lengths[0]:
        b, log_a = statistics.linear_regression(list(map(math.log, lengths)), list(map(math.log, weights)))
        curve = {"a": math.exp(log_a), "b": b}
    return {
        "fish": len(pairs),
        "mean_mm": statistics.fmean(lengths),
        "mean_g": statistics.fmean(weights),
        "curve": curve,
        "points": pairs[:: math.ceil(len(pairs) / MOST_SHOWN)],
    }
