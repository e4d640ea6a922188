"""Everything about one species' stocking, for the dashboard and the season report."""

from django.utils.translation import gettext as _

from assessment.dashboard.published import published_series
from assessment.display.blocks import Section
from assessment.hatchery.abundance import abundance_section
from assessment.hatchery.stocked import stocked_section
from assessment.hatchery.wild import FIGURES, wild_sections
from assessment.runs.results import Results, Stored
from reporting.fishery.models import Species

METHODS = ("hatchery", "stocking", "vpa")


def hatchery_sections(results: Results, species: Species, stage: int | None = None) -> list[Section]:
    """With a `stage`, the catch-rate indices of other stages are left out."""
    sections = []
    if wild := results.get("hatchery", species=species):
        published = {name: rows[-1] for name in FIGURES if (rows := published_series(results, name, species))}
        sections += wild_sections(wild.result, species.name, published)
    stocking = results.all("stocking", species=species)
    sections += [_stocked(each, species) for each in stocking if stage is None or each.stage in (None, stage)]
    if numbers := results.get("vpa", species=species):
        sections.append(abundance_section(numbers.result, species.name))
    return sections


def _stocked(stored: Stored, species: Species) -> Section:
    names = {"species": species.name, "stage": stored.stage}
    if stored.key == "index":
        title = _("Stocking and the catch-rate index: %(species)s, stage %(stage)s") % names
        return stocked_section(
            stored.result, key=f"stocking-index-{stored.stage}", title=title, measure=_("Catch-rate index")
        )
    measure = _("Kilograms landed") if stored.context["unit"] == "weight_kg" else _("Fish landed")
    title = _("Stocking and landings: %(species)s") % names
    return stocked_section(stored.result, key="stocking-landings", title=title, measure=measure)
