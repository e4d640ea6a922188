"""The dashboards that a report draws on, and how much of each it prints."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from django.utils.functional import Promise
from django.utils.translation import gettext_lazy as _

from assessment.display.blocks import Section
from assessment.hatchery.sections import hatchery_sections
from assessment.reports.report import Chapter
from assessment.runs.results import Results
from assessment.tags.estimates import studies_in
from assessment.tags.sections import death_sections, study_sections
from reporting.fishery.models import Season, Species

Builder = Callable[[Results, Species, Season | None], Sequence[Section]]


@dataclass(frozen=True)
class Topic:
    title: str | Promise
    build: Builder
    # How many of the main species' sections are printed. The rest are working, for the workbook.
    printed: int


def _hatchery(results: Results, species: Species, season: Season | None) -> Sequence[Section]:
    return hatchery_sections(results, species)


def _tags(results: Results, species: Species, season: Season | None) -> Sequence[Section]:
    return [section for study in studies_in(results, species, season) for section in study_sections(study)]


TOPICS = (
    Topic(_("Tag estimate"), _tags, 4),
    Topic(_("Deaths from angling"), death_sections, 2),
    Topic(_("Stocking and wild fish"), _hatchery, 4),
)


def estimate_chapters(results: Results, season: Season | None) -> Iterator[Chapter]:
    """The first species with results is printed in full, and the others as their headline."""
    for topic in TOPICS:
        built = [(species, topic.build(results, species, season)) for species in results.species]
        found = [_named(sections, species) for species, sections in built if sections]
        if found:
            others = [replace(sections[0], blocks=()) for sections in found[1:]]
            whole = [section for sections in found for section in sections]
            yield Chapter(str(topic.title), whole, [*found[0][: topic.printed], *others])


def _named(sections: Sequence[Section], species: Species) -> list[Section]:
    """A dashboard names its species in a picker, which paper lacks."""
    first, *rest = sections
    if species.name not in first.title:
        first = replace(first, title=f"{species.name}: {first.title}")
    return [first, *rest]
