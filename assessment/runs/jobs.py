"""What an app's `analysis` module hands to the nightly run."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import KW_ONLY, dataclass, field
from functools import cache
from typing import Any, Literal

from django.utils.functional import Promise
from django.utils.module_loading import autodiscover_modules

from assessment.methods.result import Table
from assessment.runs.results import Results
from reporting.fishery.models import Fishery, Season, Species


@dataclass(frozen=True)
class Subject:
    """What a result is about. With its method, this names it within a run."""

    method: str
    _: KW_ONLY
    species: Species | None = None
    season: Season | None = None
    # For a result that spans the years of one stage. A season brings its own.
    stage: int | None = None
    # Tells apart results that are otherwise about the same thing, such as two studies in one season.
    key: str = ""


@dataclass(frozen=True)
class Job(Subject):
    """One fit of a catalogue method. Dates in its tables become ISO text."""

    tables: Mapping[str, Table]
    options: Mapping[str, Any] = field(default_factory=dict)
    # Kept beside the result for its dashboard, and not given to the method.
    context: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Facts(Subject):
    """Figures that need no model, stored as they are under a name that is not a catalogue method's."""

    data: Mapping[str, Any]


@dataclass(frozen=True)
class Analysis:
    """`jobs` is a generator. Each job is fitted as it is yielded, and is then in `results`."""

    name: str
    title: str | Promise
    # Lower runs first. Summaries are 10 and the verdict is 90.
    order: int
    jobs: Callable[[Fishery, Results], Iterable[Job | Facts]]
    # What it must work out again when the date is all that has changed within a year. With "open seasons",
    # `jobs` goes through `results.seasons_to_assess`.
    daily: Literal["everything", "open seasons", "nothing"] = "everything"


ANALYSES: dict[str, Analysis] = {}


def register(analysis: Analysis) -> None:
    ANALYSES[analysis.name] = analysis


@cache
def _discover() -> None:
    autodiscover_modules("analysis")


def analyses() -> list[Analysis]:
    """Found on first use, so that only the process that fits loads what they import."""
    _discover()
    return sorted(ANALYSES.values(), key=lambda analysis: (analysis.order, analysis.name))
