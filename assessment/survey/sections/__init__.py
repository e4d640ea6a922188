"""The effort and depletion page, from stored results alone."""

from assessment.display.blocks import Section
from assessment.runs.results import Results
from assessment.survey.sections.beside import published_section, tags_section
from assessment.survey.sections.catch import catch_section
from assessment.survey.sections.depletion import depletion_section
from assessment.survey.sections.sizes import sizes_section
from assessment.survey.sections.years import years_section
from reporting.fishery.models import Season, Species


def survey_sections(results: Results, species: Species, season: Season) -> list[Section]:
    survey, delury = (results.get(method, species=species, season=season) for method in ("survey", "delury"))
    if not (survey or delury):
        return []
    sections = [
        delury and depletion_section(delury, results.fishery),
        survey and catch_section(survey),
        tags_section(results, species, season),
        years_section(results, species, season.stage),
        published_section(results, species, season.stage),
        sizes_section(results, species, season),
    ]
    return [section for section in sections if section]
