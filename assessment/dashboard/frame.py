"""What every dashboard shares: the pickers, the results' age, the return rate and "Run now".

frame = Frame(request, fishery, methods=("schnabel",))
stored = frame.results.get("schnabel", species=frame.species, season=frame.season)
return frame.render("assessment/tags/estimate.html", sections)

The template extends assessment/dashboard/frame.html. `?run=` shows an earlier run.
"""

from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any, Literal
from urllib.parse import urlencode

from django.db.models import Min
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404

from assessment.dashboard.returns import return_rate
from assessment.display.blocks import Section
from assessment.display.pages import render_sections
from assessment.runs.labels import problem_text
from assessment.runs.models import Fit, Run
from assessment.runs.results import Results
from assessment.runs.status import status_of
from reporting.fishery.models import Fishery, Season, Species


def season_code(season: Season) -> str:
    """A season in an address: `?season=2014-1`."""
    return f"{season.year}-{season.stage}"


def query_of(choices: Mapping[str, object]) -> str:
    given = urlencode({name: value for name, value in choices.items() if value})
    return f"?{given}" if given else ""


def done_run(fishery: Fishery, number: str) -> Run:
    if not (number.isdecimal() and len(number) < 18):
        raise Http404
    run = get_object_or_404(Run.objects.done(), fishery=fishery, pk=int(number))
    run.fishery = fishery
    return run


def results_asked_for(request: HttpRequest, fishery: Fishery) -> Results:
    number = request.GET.get("run")
    return Results.of(done_run(fishery, number)) if number else Results.latest(fishery)


class Frame:
    """The pickers offer what `methods` have results for. `species`, `season` and `stage` may be None."""

    def __init__(
        self,
        request: HttpRequest,
        fishery: Fishery,
        *,
        methods: Sequence[str],
        by: Literal["season", "stage"] | None = "season",
    ) -> None:
        self.request, self.fishery, self.methods = request, fishery, methods
        self.pinned = bool(request.GET.get("run"))
        self.results = results_asked_for(request, fishery)
        entries = [entry for entry in self.results.entries if entry.method in methods]

        species = {entry.species for entry in entries}
        self.species_choices = [each for each in self.results.species if each.pk in species]
        self.species = self._chosen_species()
        entries = [entry for entry in entries if not self.species or entry.species in (None, self.species.pk)]

        seasons = {entry.season for entry in entries} if by == "season" else set()
        self.season_choices = [each for each in reversed(self.results.seasons) if each.pk in seasons]
        self.season = self._chosen_season()

        self.stage_choices = (
            sorted({entry.stage for entry in entries if entry.stage}) if by == "stage" else []
        )
        asked = [stage for stage in self.stage_choices if str(stage) == request.GET.get("stage")]
        self.stage = self.season.stage if self.season else next(iter(asked + self.stage_choices), None)

    @property
    def query(self) -> str:
        """Keeps another tab of the page on the same run, species and season."""
        chosen = {
            "run": self.request.GET.get("run"),
            "species": self.species and self.species.slug,
            "season": self.season and season_code(self.season),
            "stage": self.stage,
        }
        return query_of(chosen)

    def offer_every_species(self) -> None:
        """For results that cover all species at once."""
        self.species_choices = self.results.species
        self.species = self._chosen_species()

    def _chosen_species(self) -> Species | None:
        asked = [each for each in self.species_choices if each.slug == self.request.GET.get("species")]
        return next(iter(asked + self.species_choices), None)

    def _chosen_season(self) -> Season | None:
        asked = [each for each in self.season_choices if season_code(each) == self.request.GET.get("season")]
        real = [each for each in self.season_choices if not each.is_practice]
        return next(iter(asked + real + self.season_choices), None)

    def render(
        self, template: str, sections: Sequence[Section], context: Mapping[str, Any] | None = None
    ) -> HttpResponseBase:
        run = self.results.run
        shared = {
            "frame": self,
            "run": run,
            "status": None if self.pinned else status_of(self.fishery.pk, run),
            "return_rate": self._return_rate(),
            "problems": [problem_text(problem, self.results) for problem in self._problems()],
            "stale_since": self._stale_since(),
        }
        return render_sections(self.request, template, sections, {**shared, **(context or {})})

    def _return_rate(self) -> dict[str, Any] | None:
        """Of the chosen season, or else of the chosen stage's latest."""
        summarised = {entry.season for entry in self.results.entries if entry.method == "season"}
        covered = [
            season
            for season in self.results.seasons
            if season.pk in summarised and season.stage == self.stage and not season.is_practice
        ]
        season = self.season or next(reversed(covered), None)
        return {"season": season, "figure": return_rate(self.results, season)} if season else None

    def _concerns(self, species: int | None, season: int | None) -> bool:
        """Unless it is on another choice's page. A model that has never worked is on none."""
        elsewhere = (
            (species, [each.pk for each in self.species_choices if self.species not in (None, each)]),
            (season, [each.pk for each in self.season_choices if each != self.season]),
        )
        return not any(pk in others for pk, others in elsewhere)

    def _problems(self) -> list[Mapping[str, Any]]:
        return [
            problem
            for problem in (self.results.run.problems if self.results.run else ())
            if problem["method"] in (None, *self.methods)
            and self._concerns(problem["species"], problem["season"])
        ]

    def _stale_since(self) -> datetime | None:
        fits = [
            entry.fit
            for entry in self.results.entries
            if entry.stale and entry.method in self.methods and self._concerns(entry.species, entry.season)
        ]
        return Fit.objects.filter(pk__in=fits).aggregate(at=Min("fitted_at"))["at"] if fits else None
