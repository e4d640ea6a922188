from django.utils import timezone, translation

from assessment.dashboard.frame import season_code
from assessment.reports.compose import compose
from assessment.reports.letterhead import results_as_issued
from assessment.reports.models import IssuedReport, Kind
from assessment.reports.pdf import report_pdf
from assessment.reports.workbook import report_workbook
from assessment.runs.models import Run
from reporting.fishery.models import Season


def issue_report(*, run: Run, season: Season | None, language: str, kind: Kind) -> IssuedReport:
    """`season` is one of the run's own. Asking again gives the file that was made the first time."""
    code = season_code(season) if season else ""
    same = {"fishery": run.fishery, "run": run, "season": code, "language": language, "kind": kind}
    if issued := IssuedReport.objects.filter(**same).first():
        return issued
    results = results_as_issued(run)
    with translation.override(language), timezone.override(results.fishery.tz):
        report = compose(results, season)
        content = report_pdf(report) if kind == Kind.PDF else report_workbook(report)
    stem = "-".join(filter(None, [results.fishery.slug, code, f"run{run.pk}", language]))
    made = {"title": report.title, "filename": f"{stem}.{kind}", "content": content}
    return IssuedReport.objects.get_or_create(**same, defaults=made)[0]
