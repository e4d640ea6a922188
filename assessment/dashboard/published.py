"""Earlier and published estimates, as a run kept them."""

from typing import Any

from assessment.runs.results import Results
from reporting.fishery.models import Season, Species


def published_series(results: Results, quantity: str, species: Species) -> list[dict[str, Any]]:
    """Rows of `year`, `stage`, `value`, `se`, `lower`, `upper` and `source`, oldest first."""
    rows = results.data("published").get("rows", ())
    return [row for row in rows if (row["quantity"], row["species"]) == (quantity, species.pk)]


def published(results: Results, quantity: str, species: Species, season: Season) -> dict[str, Any] | None:
    rows = published_series(results, quantity, species)
    return next((row for row in rows if (row["year"], row["stage"]) == (season.year, season.stage)), None)
