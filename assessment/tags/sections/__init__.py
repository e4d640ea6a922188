"""The tag dashboard, built from stored results alone."""

from assessment.display.blocks import Section
from assessment.tags.estimates import StudyResults
from assessment.tags.sections.assumptions import assumptions
from assessment.tags.sections.deaths import death_sections
from assessment.tags.sections.population import cross_checks, estimate, tag_table

__all__ = ["death_sections", "study_sections"]


def study_sections(study: StudyResults) -> list[Section]:
    parts = (estimate, assumptions, tag_table, cross_checks)
    return [section for part in parts if (section := part(study))]
