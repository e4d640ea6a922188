from argparse import ArgumentParser
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError
from django.utils import translation

from assessment.dashboard.frame import season_code
from assessment.reports.bundle import bundle_chunks
from assessment.reports.darwin_core.archive import archive_chunks
from assessment.reports.darwin_core.dataset import LICENCES
from assessment.reports.forms import ArchiveForm, reported_seasons
from assessment.reports.issuing import issue_report
from assessment.reports.models import Kind
from assessment.runs.models import Run
from assessment.runs.results import Results
from reporting.fishery.management.choosing import chosen_fisheries
from reporting.fishery.models import Fishery, Season

OF_REPORTS = ("year", "stage", "run", "language")
OF_ARCHIVES = ("year", "stage", "licence", "publisher", "email", "country")
TAKES = {"pdf": OF_REPORTS, "xlsx": OF_REPORTS, "bundle": ("run", "language"), "dwca": OF_ARCHIVES}


class Command(BaseCommand):
    help = "Write a season report, a run's research bundle or a Darwin Core Archive."

    def add_arguments(self, parser: ArgumentParser) -> None:
        add = parser.add_argument
        add("--fishery", metavar="SLUG", required=True)
        add("--format", choices=TAKES, default="pdf")
        add("-o", "--output", metavar="FILE", type=Path, required=True)
        add("--year", type=int, help="the latest season by default; for dwca, all seasons")
        add("--stage", type=int, help="needed where the year has several")
        add("--run", type=int, metavar="NUMBER", help="the latest by default")
        add("--language", choices=dict(settings.LANGUAGES), help="the fishery's own by default")
        add("--licence", choices=LICENCES, help="needed for dwca")
        add("--publisher", metavar="NAME", help="for dwca; the fishery's name by default")
        add("--email", metavar="ADDRESS", help="for dwca; a public contact address")
        add("--country", metavar="CODE", help="for dwca; that of the fishery's time zone by default")

    def handle(self, *args: Any, output: Path, **options: Any) -> None:
        kind = options["format"]
        for name in (*OF_REPORTS, *OF_ARCHIVES):
            if options[name] is not None and name not in TAKES[kind]:
                raise CommandError(f"--{name} does not apply to --format {kind}.")
        (fishery,) = chosen_fisheries(options["fishery"])
        chunks = _archive(fishery, options) if kind == "dwca" else _of_run(fishery, options)
        try:
            with output.open("wb") as file:
                file.writelines(chunks)
        except OSError as error:
            raise CommandError(f"Cannot write {output}: {error.strerror}.") from None
        self.stdout.write(f"Wrote {output}")


def _of_run(fishery: Fishery, options: dict[str, Any]) -> Iterable[bytes]:
    runs, number = Run.objects.filter(fishery=fishery).done(), options["run"]
    run = (runs if number is None else runs.filter(pk=number)).first()
    if run is None and number is None:
        raise CommandError("There has been no run yet. `creelbook nightly` makes one.")
    if run is None:
        raise CommandError(f"'{fishery.slug}' has no run {number} with results.")
    language = options["language"] or fishery.language
    if options["format"] == "bundle":
        with translation.override(language):
            return bundle_chunks(run)
    seasons = reported_seasons(Results.of(run))
    season = _season(seasons, options) or next(iter(seasons), None)
    return [issue_report(run=run, season=season, language=language, kind=Kind(options["format"])).content]


def _archive(fishery: Fishery, options: dict[str, Any]) -> Iterable[bytes]:
    season = _season(list(Season.objects.filter(fishery=fishery, is_practice=False)), options)
    fields = ArchiveForm(fishery=fishery).fields
    data = {
        name: field.initial if options.get(name) is None else options[name] for name, field in fields.items()
    }
    form = ArchiveForm({**data, "season": season and season.pk}, fishery=fishery)
    for name, errors in form.errors.items():
        raise CommandError(f"--{name}: {errors[0]}" if name in fields else errors[0])
    return archive_chunks(form.dataset())


def _season(seasons: list[Season], options: dict[str, Any]) -> Season | None:
    """The one that was asked for, if any was."""
    year, stage = options["year"], options["stage"]
    if year is None and stage is None:
        return None
    found = [season for season in seasons if season.year == year and stage in (None, season.stage)]
    if len(found) == 1:
        return found[0]
    known = ", ".join(map(season_code, found or seasons)) or "none"
    raise CommandError(f"Choose one season with --year and --stage. Seasons, as year-stage: {known}.")
