"""Gathers a season report from one run's stored results. It reads no record."""

from collections.abc import Sequence
from dataclasses import replace

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from assessment.dashboard.sections import catch_section, licence_section, quality_section, season_sections
from assessment.display.blocks import Section, table_of
from assessment.reports.checks import estimates_section, provenance_section
from assessment.reports.letterhead import finished_at
from assessment.reports.report import Chapter, Report
from assessment.reports.summary import is_latest, summarise
from assessment.reports.topics import Covered, covered_topics
from assessment.runs.results import Results
from assessment.verdict.sections import verdict_sections
from reporting.fishery.models import Season


def compose(results: Results, season: Season | None) -> Report:
    """With no season, the report covers what spans the years, such as stocking."""
    made_at = finished_at(results)
    totals = results.data("season", season=season) if season else {}
    topics = covered_topics(results, season)
    counts, chapters = [], []
    if season and totals:
        counts.append(catch_section(totals, results.species))
        chapters.append(_catch_chapter(results, season, counts[0]))
        if licences := licence_section(totals):
            counts.append(licences)
            chapters.append(_licence_chapter(licences, priced=bool(totals["products"])))
    chapters += [each.chapter for each in topics]
    if season and is_latest(results, season) and (verdicts := verdict_sections(results)):
        chapters.append(_verdict_chapter(verdicts))
    chapters.append(_quality_chapter(results, season, quality_section(totals) if totals else None, topics))
    source = _("Creelbook · %(run)s · assessed on %(date)s") % {
        "run": results.run,
        "date": date_format(made_at),
    }
    return Report(
        fishery=results.fishery.name,
        title=_("Season report: %(season)s") % {"season": season} if season else _("Stock report"),
        period=_period(results, season),
        source=source,
        made_at=made_at,
        simulated=_("SIMULATED DATA, for demonstration only") if results.fishery.is_simulated else "",
        summary=summarise(results, season, counts, topics),
        chapters=chapters,
    )


def _period(results: Results, season: Season | None) -> str:
    today = finished_at(results).date()
    if season is None:
        return _("All records up to %(date)s") % {"date": date_format(today)}
    days = {"first": date_format(season.starts_on), "last": date_format(season.ends_on)}
    if today > season.ends_on:
        return _("%(first)s to %(last)s") % days
    return _("%(first)s to %(last)s. The season was still open, so these figures are provisional.") % days


def _catch_chapter(results: Results, season: Season, catch: Section) -> Chapter:
    """Days, zones and lengths are printed for the first species, and are in the workbook for all."""
    totals = results.data("season", season=season)
    elsewhere = [catch, licence_section(totals), quality_section(totals)]
    titles = {section.title for section in elsewhere if section}
    caught = {row["species"] for row in totals["species"] if row["caught"]}
    details = [
        [section for section in season_sections(results, season, species) if section.title not in titles]
        for species in results.species
        if species.pk in caught
    ] or [[]]
    whole = [catch]
    for section in (section for sections in details for section in sections):
        # The anglers of each day are the same for every species.
        seen = [table_of(block).title for each in whole for block in each.blocks]
        whole.append(replace(section, blocks=[b for b in section.blocks if table_of(b).title not in seen]))
    printed = replace(
        catch,
        warnings=[warning for section in details[0] for warning in section.warnings],
        blocks=[block for section in (catch, *details[0]) for block in section.blocks],
    )
    return Chapter(catch.title, whole, [printed])


def _licence_chapter(licences: Section, *, priced: bool) -> Chapter:
    if not priced:
        sentence = _("Only the numbers sold were entered for this season, so its income is not known.")
        licences = replace(licences, sentence=sentence, figures=())
    return Chapter(licences.title, [licences], [licences])


def _verdict_chapter(verdicts: Sequence[Section]) -> Chapter:
    others = [replace(section, blocks=()) for section in verdicts[1:]]
    return Chapter(_("Verdict"), verdicts, [verdicts[0], *others])


def _quality_chapter(
    results: Results, season: Season | None, sheets: Section | None, topics: Sequence[Covered]
) -> Chapter:
    unprinted = [
        Section(each.chapter.title, each.headline.sentence) for each in topics if not each.chapter.abridged
    ]
    printed = [section for section in (sheets, *unprinted, provenance_section(results, season)) if section]
    return Chapter(_("Data quality"), [*printed, estimates_section(results, season)], printed)
