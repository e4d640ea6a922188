"""The three conditions, answered for one species by the fishery's rules."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from statistics import median

from assessment.dashboard.published import published_series
from assessment.methods.decline import index_falls
from assessment.runs.results import Results
from assessment.verdict import evidence
from assessment.verdict.evidence import Figures
from assessment.verdict.models import Answer, Standing, VerdictRules
from reporting.fishery.models import Season, Species

EFFORT_FIGURES = ("return_rate", "effort_error", "cap_use", "unlicensed_share")
# An index that swings so much that chance could explain a fall this deep cannot show that a stock is holding.
DEEP_FALL = 0.5


def judge(results: Results, species: Species, rules: VerdictRules) -> Figures:
    assessed = evidence.assessed_seasons(results)
    years = sorted({season.year for season in assessed})[-rules.seasons :]
    seasons = [
        {**_when(season), "share": evidence.death_share(results, species, season)}
        | {"is_open": season.ends_on >= results.fishery.today()}
        | evidence.effort_figures(results, season)
        for season in assessed
        if season.year in years
    ]
    conditions = {
        "impact": _impact(seasons, rules),
        "effort": _effort(seasons, rules),
        "trend": _trend(results, species, rules),
    }
    return {
        "standing": standing_of([condition["answer"] for condition in conditions.values()]),
        **conditions,
        "seasons": seasons,
        **_abundance(results, species, assessed),
        "rules": {
            "seasons": rules.seasons,
            "impact_limit": rules.impact_limit / 100,
            "least_return_rate": rules.least_return_rate / 100,
            "most_effort_error": rules.most_effort_error / 100,
        },
    }


def standing_of(answers: Sequence[str]) -> Standing:
    if Answer.NO in answers:
        return Standing.NEEDS_ACTION
    return Standing.UNCERTAIN if Answer.UNKNOWN in answers else Standing.SOUND


def _when(season: Season) -> Figures:
    return {"year": season.year, "stage": season.stage}


def _median(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return median(known) if known else None


def _answer(tests: Sequence[bool], *, passed: bool) -> Answer:
    if not tests:
        return Answer.UNKNOWN
    return Answer.YES if passed else Answer.NO


def _impact(seasons: Sequence[Figures], rules: VerdictRules) -> Figures:
    shares = [season["share"] for season in seasons if season["share"]]
    middle = _median(share["value"] for share in shares)
    tests = [] if middle is None else [middle <= rules.impact_limit / 100]
    method = shares[-1]["method"] if shares else None
    return {
        "answer": _answer(tests, passed=all(tests)),
        "share": middle,
        "seasons": len(shares),
        "method": method,
        "is_raised": any(share.get("is_raised") for share in shares),
    }


def _effort(seasons: Sequence[Figures], rules: VerdictRules) -> Figures:
    figures = {name: _median(season[name] for season in seasons) for name in EFFORT_FIGURES}
    tests = []
    if (rate := figures["return_rate"]) is not None:
        tests.append(rate >= rules.least_return_rate / 100)
    if (error := figures["effort_error"]) is not None:
        tests.append(error <= rules.most_effort_error / 100)
    return {"answer": _answer(tests, passed=any(tests)), **figures}


def _trend(results: Results, species: Species, rules: VerdictRules) -> Figures:
    indices = evidence.closed_indices(results, species)
    changes = [
        {"stage": stage, **asdict(change)}
        for stage, index in sorted(indices.items())
        if (change := index_falls(index, seasons=rules.seasons))
    ]
    tests = [not change["beyond_chance"] for change in changes]
    answer = _answer(tests, passed=all(tests))
    if answer == Answer.YES and any(change["change"] <= -DEEP_FALL for change in changes):
        answer = Answer.UNKNOWN
    return {"answer": answer, "changes": changes}


def _abundance(results: Results, species: Species, assessed: Sequence[Season]) -> Figures:
    own = [
        _when(season) | estimate
        for season in assessed
        if (estimate := evidence.abundance(results, species, season))
    ]
    years = {row["year"] for row in own}
    earlier = [row for row in published_series(results, "population", species) if row["year"] not in years]
    return {"abundance": own, "earlier": earlier}
