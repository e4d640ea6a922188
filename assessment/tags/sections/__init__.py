"""The tag dashboard, built from stored results alone."""

from assessment.display.blocks import Section
from assessment.runs.results import Results
from assessment.tags.estimates import StudyResults, studies_in
from assessment.tags.sections.assumptions import assumptions
from assessment.tags.sections.deaths import death_sections
from assessment.tags.sections.population import cross_checks, estimate, tag_table
from reporting.fishery.models import Season, Species

__all__ = ["death_sections", "sections", "study_sections"]


def study_sections(study: StudyResults) -> list[Section]:
    parts = (estimate, assumptions, tag_table, cross_checks)
    return [section for part in parts if (section := part(study))]


def sections(results: Results, species: Species, season: Season) -> list[Section]:
    """All that the run says of one species in one season: its studies, then its deaths."""
    studies = [section for study in studies_in(results, species, season) for section in study_sections(study)]
    return studies + death_sections(results, species, season)
