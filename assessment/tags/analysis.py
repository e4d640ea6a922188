"""The nightly run's tag estimates, trials and season deaths."""

from collections.abc import Iterator
from typing import Any

from django.utils.translation import gettext_lazy as _

from assessment.methods import catalogue
from assessment.runs.jobs import Analysis, Facts, Job, register
from assessment.runs.results import Results
from assessment.tags.counts import StudyCounts
from assessment.tags.estimates import STUDY, tag_estimate
from assessment.tags.mortality import mortality_inputs
from reporting.fishery.models import Coverage, Fishery, Season, Species
from reporting.sheets.daily import Day, daily_catch
from tagging.maps import moves_among
from tagging.models import HookingCount, PenTrial, Recapture, Study
from tagging.models.recaptures import WAITING


def tag_jobs(fishery: Fishery, results: Results) -> Iterator[Job | Facts]:
    species = {each.pk: each for each in results.species}
    taken = set()
    for study in Study.objects.filter(fishery=fishery, species__in=species).order_by("starts_on", "pk"):
        study.fishery = fishery
        season = _season_of(study, results)
        # A season's first study of a species stands for it; others are told apart by their ids.
        key = "" if season and (study.species_id, season.pk) not in taken else str(study.pk)
        taken.add((study.species_id, season and season.pk))
        yield from _study_jobs(
            study, results, {"species": species[study.species_id], "season": season, "key": key}
        )
    for each in results.species:
        yield from _trial_jobs(fishery, results, each)


def _season_of(study: Study, results: Results) -> Season | None:
    overlapping = (
        season
        for first, last in filter(None, (study.window, study.check_window))
        for season in results.seasons
        if season.starts_on <= last and first <= season.ends_on
    )
    return next(overlapping, None)


def _study_jobs(study: Study, results: Results, about: dict[str, Any]) -> Iterator[Job | Facts]:
    counts = StudyCounts(study)
    options = {
        "tag_loss": study.tag_loss_percent / 100,
        "tagging_mortality": study.tagging_mortality_percent / 100,
        "reporting_share": study.reporting_percent / 100,
        "repeat_captures": True,
    }
    occasions = counts.occasions()
    yield Job("schnabel", {"main": occasions}, options, **about)
    fished = [row["occasion"] for row in occasions if row["caught"]]
    if study.check_window:
        if sample := counts.later_sample(study.check_window):
            yield Job("petersen", {"main": sample}, options, **about)
    elif fished and counts.tagged and max(counts.tagged) < fished[0]:
        # Every tag was out before the first catch, which is Petersen's own design.
        sample = [row | {"marked": counts.at_large(fished[0])} for row in occasions if row["caught"]]
        rows = [{name: row[name] for name in ("marked", "caught", "recaptured")} for row in sample]
        yield Job("petersen", {"main": rows}, options, **about)
    yield Facts(STUDY, _evidence(study, counts, results), **about)


def _evidence(study: Study, counts: StudyCounts, results: Results) -> dict[str, Any]:
    first, last = study.window
    in_window = Recapture.objects.filter(
        fishery=study.fishery, date__range=(first, study.check_ends_on or last)
    )
    moves = moves_among(Recapture.objects.filter(study=study, date__range=study.window), results.zones)
    sampled = [each for each in counts.recaptures if first <= each.day <= last]
    return {
        "id": study.pk,
        "name_en": study.name_en,
        "name_ja": study.name_ja,
        "window": study.window,
        "check_window": study.check_window,
        "first_release": min(counts.tagged, default=None),
        "counts_sheets": study.counts_sheets,
        "counts_examined": study.counts_examined,
        "from_totals": counts.from_totals,
        "only_examined": not counts.on_sheets,
        "smallest_length_mm": study.smallest_length_mm,
        "length_unit": study.fishery.length_unit,
        "tagged": len(counts.releases),
        "removed": sum(fish for day, fish in counts.removed.items() if day <= last),
        "unread": sum(each.release is None for each in sampled),
        "held": in_window.filter(WAITING, species=study.species_id, study=None).count(),
        "left_out": dict(sorted(counts.left_out.items())),
        "moves": [
            {"from": move.start.pk, "to": move.end.pk, "fish": move.fish, "distance_m": move.distance_m}
            for move in moves
        ],
    }


def _trial_jobs(fishery: Fishery, results: Results, species: Species) -> Iterator[Job | Facts]:
    tables, options = mortality_inputs(fishery, species)
    for method, model in (("hooking", HookingCount), ("pens", PenTrial)):
        if method in tables:
            # The pooled trials are filed under the season of the latest.
            day = model.objects.filter(fishery=fishery, species=species.pk).latest("date").date
            season = next((each for each in results.seasons if each.starts_on <= day <= each.ends_on), None)
            yield Job(method, {"main": tables[method]}, species=species, season=season)
    if tables or options:
        one_fish = catalogue.run("deaths", {"main": [{"caught": 1, "kept": 0}], **tables}, options)
        rate = one_fish.estimates["release_mortality"]
        figures = {"value": rate.value, "lower": rate.lower, "upper": rate.upper}
        yield Facts(
            "release-mortality", figures | {"source": one_fish.details["rate_source"]}, species=species
        )


def death_jobs(fishery: Fishery, results: Results) -> Iterator[Job]:
    seasons = results.seasons_to_assess
    days = daily_catch(fishery, (seasons[0].starts_on, seasons[-1].ends_on)) if seasons else []
    for species in results.species:
        tables, options = mortality_inputs(fishery, species)
        for season in seasons:
            caught, kept = _catch(days, species, season)
            if not caught:
                continue
            basis, scale, error = _expansion(results, species, season, caught)
            population = {} if basis == "sample" else _population(results, species, season)
            main = [{"caught": caught * scale, "kept": kept * scale}]
            inputs = {"main": main, **tables}
            yield Job(
                "deaths",
                inputs,
                options | error | population,
                {"basis": basis},
                species=species,
                season=season,
            )


def _catch(days: list[Day], species: Species, season: Season) -> tuple[int, int]:
    catches = [
        catch
        for day in days
        if season.starts_on <= day.date <= season.ends_on and (catch := day.of(species.pk))
    ]
    return sum(catch.caught for catch in catches), sum(catch.kept for catch in catches)


def _expansion(
    results: Results, species: Species, season: Season, reported: int
) -> tuple[str, float, dict[str, float]]:
    """Where only a sample reports, its catch is raised to the survey's total if there is one."""
    if season.coverage == Coverage.FULL:
        return "reported", 1, {}
    survey = results.get("survey", species=species, season=season)
    if not (survey and survey.ok and (total := survey.estimates["total_catch"])["value"]):
        return "sample", 1, {}
    basis = "minimum" if survey.details["minimum"] else "expanded"
    return basis, max(total["value"] / reported, 1), {"catch_se": total["se"] or 0.0}


def _population(results: Results, species: Species, season: Season) -> dict[str, float]:
    fit = tag_estimate(results, species, season) or results.get("delury", species=species, season=season)
    # A depletion estimate with no upper limit runs far too low, which would make the share far too high.
    if fit is None or not fit.ok or fit.estimates["population"]["upper"] is None:
        return {}
    figures = fit.estimates["population"]
    names = {"population": "value", "population_lower": "lower", "population_upper": "upper"}
    options = {option: figures[part] for option, part in names.items() if figures[part] is not None}
    return options | ({"depletion_stock": True} if fit.method == "delury" else {})


register(Analysis("tags", _("Tag estimates and trials"), 20, tag_jobs, daily="nothing"))
register(Analysis("deaths", _("Deaths from angling"), 50, death_jobs, daily="open seasons"))
