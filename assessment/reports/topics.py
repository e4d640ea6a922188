"""The dashboards that a report draws on, and how much of each it prints."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from datetime import date

from django.utils.functional import Promise
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from assessment.cpue.sections import index_sections
from assessment.display.blocks import Column, Section, Table
from assessment.hatchery.sections import hatchery_sections
from assessment.reports.report import Chapter, labelled
from assessment.runs.results import Results
from assessment.survey.sections import survey_sections
from assessment.survey.sections.catch import catch_section
from assessment.tags.estimates import StudyResults, studies_in
from assessment.tags.sections import death_sections, study_sections
from reporting.fishery.models import Season, Species


@dataclass(frozen=True)
class Topic:
    title: str | Promise
    build: Callable[[Results, Species, Season | None], Sequence[Section]]
    # How many of the main species' sections are printed. The rest are working, for the workbook.
    printed: int
    # Its headline is about the latest year, whichever season the report is for.
    spans_years: bool = False


@dataclass(frozen=True)
class Covered:
    """A topic that has results. `species` is the main one, and `headline` its first section."""

    topic: Topic
    species: Species
    headline: Section
    chapter: Chapter


def _survey(results: Results, species: Species, season: Season | None) -> Sequence[Section]:
    survey = season and results.get("survey", species=species, season=season)
    return [catch_section(survey)] if survey else []


def _tags(results: Results, species: Species, season: Season | None) -> Sequence[Section]:
    studies = [study for study in studies_in(results, species) if season is None or _bears_on(study, season)]
    return [section for study in studies for section in study_sections(study)]


def _bears_on(study: StudyResults, season: Season) -> bool:
    """A study is reported with its own season and that of its later check, or else with its year."""
    if check := study.facts["check_window"]:
        first, last = map(date.fromisoformat, check)
        if first <= season.ends_on and season.starts_on <= last:
            return True
    if study.about.season is None:
        return date.fromisoformat(study.facts["window"][0]).year == season.year
    return study.about.season == season


def _depletion(results: Results, species: Species, season: Season | None) -> Sequence[Section]:
    told = {section.title for section in _survey(results, species, season)}
    sections = survey_sections(results, species, season) if season else []
    return [section for section in sections if section.title not in told]


def _index(results: Results, species: Species, season: Season | None) -> Sequence[Section]:
    return index_sections(results, species, season.stage) if season and not season.is_practice else []


def _hatchery(results: Results, species: Species, season: Season | None) -> Sequence[Section]:
    return hatchery_sections(results, species, season.stage if season else None)


TOPICS = (
    Topic(_("Effort and total catch"), _survey, 1),
    Topic(_("Tag estimate"), _tags, 4),
    Topic(_("Depletion estimate"), _depletion, 2),
    Topic(_("Catch-rate index"), _index, 3, spans_years=True),
    Topic(_("Deaths from angling"), death_sections, 2),
    Topic(_("Stocking and wild fish"), _hatchery, 4, spans_years=True),
)


def covered_topics(results: Results, season: Season | None) -> list[Covered]:
    covered = []
    for topic in TOPICS:
        built = {species: topic.build(results, species, season) for species in results.species}
        if found := {species: sections for species, sections in built.items() if sections}:
            covered.append(_cover(topic, found))
    return covered


def _cover(topic: Topic, found: dict[Species, Sequence[Section]]) -> Covered:
    """The first species is printed in full, and each of the others as one line."""
    (main, (headline, *rest)), *others = found.items()
    printed = [_named(headline, main, topic), *(rest[: topic.printed - 1] if headline.figures else ())]
    if others:
        printed.append(Section("", blocks=[_one_line_each(others)]))
    whole = [_named(section, species, topic) for species, sections in found.items() for section in sections]
    # With no estimate there is only a reason to give, and that is not worth a chapter.
    is_estimated = any(sections[0].figures for sections in found.values())
    return Covered(topic, main, headline, Chapter(str(topic.title), whole, printed if is_estimated else []))


def _named(section: Section, species: Species, topic: Topic) -> Section:
    """A dashboard names its species in a picker, which paper lacks."""
    if species.name in section.title:
        return section
    if section.title == str(topic.title):
        return replace(section, title=species.name)
    return replace(section, title=labelled(species, section.title))


def _one_line_each(others: Sequence[tuple[Species, Sequence[Section]]]) -> Table:
    rows = [
        {"species": species.name, "finding": " ".join([sections[0].sentence, *sections[0].warnings])}
        for species, sections in others
    ]
    columns = [Column.text("species", gettext("Species")), Column.text("finding", gettext("Finding"))]
    return Table("other-species", gettext("Other species"), columns, rows)
