"""What a report needs from a run that no dashboard keeps."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from assessment.reports.letterhead import LETTERHEAD
from assessment.runs.jobs import Analysis, Facts, register
from assessment.runs.results import Results
from reporting.fishery.models import Fishery


def letterhead(fishery: Fishery, results: Results) -> Iterator[Facts]:
    yield Facts("letterhead", {name: getattr(fishery, name) for name in LETTERHEAD})


register(Analysis("letterhead", _("Reports"), 1, letterhead))
