"""What other rules would have done to a season's deaths, replayed over its real trips.

Anglers' behaviour is held fixed: the same people come and catch the same fish, and put back those that
the rule no longer lets them keep. The limits come from drawing every uncertain input many times.
"""

from collections import Counter
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from assessment.methods.intervals import Floats
from assessment.methods.planning.sizes import Sizes, sort_by_size
from assessment.methods.planning.uncertainty import DRAWS, draw_amount, draw_rate, summarise
from assessment.methods.result import InputError, Notice, Result, Table, gettext_noop

SEED = 2014


@dataclass(frozen=True)
class Trips:
    """`of_row` is the trip of each catch line. The other arrays have one entry for each trip."""

    of_row: NDArray[np.int_]
    anglers: Floats
    caught: Floats
    anglers_that_day: Floats


def replay(
    rows: Table,
    *,
    bag_limit: int | None,
    minimum_length: float | None,
    release_all: bool,
    daily_cap: int | None,
    current_cap: int | None,
    **season: Any,
) -> Result:
    kept = np.array([row["kept"] for row in rows], dtype=np.int64)
    if not any(row["kept"] or row["released"] for row in rows):
        template = gettext_noop("No trip of this season caught this species, so there is nothing to replay.")
        return Result("replay", reason=Notice("no_catch", template))
    trips = _trips(rows)
    bag_limit = 0 if release_all else bag_limit
    sizes = sort_by_size(rows, minimum_length) if minimum_length and bag_limit != 0 else None
    if sizes and sizes.guessed == kept.sum() > 0:
        template = gettext_noop(
            "No kept fish has a length or size class that tells which side of this minimum it was on. "
            "Ask anglers for lengths, or try a minimum at the edge of a size class."
        )
        return Result("replay", reason=Notice("no_lengths", template))

    rng = np.random.default_rng(SEED)
    weight, extra = _effort(trips, daily_cap, current_cap)
    # How many more would have come on a full day is not known: anything from none to the new cap.
    filled = np.array([0.5, *rng.uniform(size=DRAWS)])
    new_caught = trips.caught @ weight + filled * (trips.caught @ extra)
    new_kept = _kept(trips, kept, sizes, bag_limit, np.array([weight, extra]), rng)
    outcome = _outcome(
        (trips.caught.sum(), float(kept.sum())),
        (new_caught, new_kept[:, 0] + filled * new_kept[:, 1]),
        season,
        rng,
    )
    details = {
        "trips": len(trips.anglers),
        "anglers": trips.anglers.sum(),
        "reported_caught": trips.caught.sum(),
        "reported_kept": kept.sum(),
    }
    warnings = [*_size_warnings(sizes), *_season_warnings(season, outcome, more_places=bool(extra.any()))]
    return Result(
        "replay", {name: summarise(draws) for name, draws in outcome.items()}, {}, details, warnings
    )


def _trips(rows: Table) -> Trips:
    first: dict[Any, int] = {}
    for index, row in enumerate(rows):
        start = rows[first.setdefault(row["trip"], index)]
        if not row["anglers"] or (row["anglers"], row["day"]) != (start["anglers"], start["day"]):
            template = gettext_noop("A trip needs one day and one number of anglers, of at least 1.")
            raise InputError(Notice("bad_trip", template), row=index)
    place = {trip: number for number, trip in enumerate(first)}
    starts = [rows[index] for index in first.values()]
    reported: Counter[Any] = Counter()
    for row in starts:
        reported[row["day"]] += row["anglers"]
    of_row = np.array([place[row["trip"]] for row in rows])
    return Trips(
        of_row,
        np.array([row["anglers"] for row in starts], dtype=float),
        np.bincount(of_row, [float(row["kept"] + row["released"]) for row in rows]).astype(float),
        np.array([max(row["day_anglers"] or 0, reported[row["day"]]) for row in starts], dtype=float),
    )


def _effort(trips: Trips, daily_cap: int | None, current_cap: int | None) -> tuple[Floats, Floats]:
    """Each trip's chance of a place under the new cap, and the most trips like it that a higher cap adds."""
    if daily_cap is None:
        return np.ones_like(trips.anglers), np.zeros_like(trips.anglers)
    room = daily_cap / trips.anglers_that_day
    was_full = trips.anglers_that_day >= (current_cap or np.inf)
    return np.minimum(room, 1), np.maximum(room - 1, 0) * was_full


def _kept(
    trips: Trips,
    kept: NDArray[np.int64],
    sizes: Sizes | None,
    bag_limit: int | None,
    weights: Floats,
    rng: np.random.Generator,
) -> Floats:
    """Fish kept under the rules, by draw and weighting. A party shares its bags, as its sheet does."""
    bags = trips.anglers * (np.inf if bag_limit is None else bag_limit)

    def total(legal: NDArray[np.int64]) -> Floats:
        return weights @ np.minimum(np.bincount(trips.of_row, legal), bags)

    if sizes is None or not sizes.evidence:
        return np.tile(total(kept if sizes is None else kept * sizes.group), (DRAWS + 1, 1))
    draws = np.array([total(rng.binomial(kept, sizes.draw(rng))) for _ in range(DRAWS)])
    return np.vstack([draws.mean(axis=0), draws])


def _outcome(
    before: tuple[float, float],
    after: tuple[Floats, Floats],
    season: dict[str, Any],
    rng: np.random.Generator,
) -> dict[str, Floats]:
    """Both seasons share each draw, so their difference is better known than either."""
    reported = before[0]
    total = max(season["total_catch"] or 0, reported)
    spread = np.exp(1.96 * min(season["total_catch_se"] / total, 5))
    scale = np.maximum(draw_amount(rng, total, total / spread, total * spread) / reported, 1)
    dying = draw_rate(rng, *(season[f"release_mortality{end}"] for end in ("", "_lower", "_upper")))
    actual, deaths = (scale * (kept + (caught - kept) * dying) for caught, kept in (before, after))
    outcome = {
        "kept_actual": scale * before[1],
        "kept": scale * after[1],
        "deaths_actual": actual,
        "deaths": deaths,
        "deaths_change": deaths - actual,
    }
    if season["population"]:
        stock = draw_amount(rng, *(season[f"population{end}"] for end in ("", "_lower", "_upper")))
        stock = np.maximum(stock, actual + season["commercial"])
        outcome["exploitation_actual"] = (actual + season["commercial"]) / stock
        outcome["exploitation"] = np.minimum((deaths + season["commercial"]) / stock, 1)
    return outcome


def _size_warnings(sizes: Sizes | None) -> list[Notice]:
    found = []
    if sizes and sizes.inferred:
        template = gettext_noop(
            "%(count)s kept fish had no length, or a size class that spans the minimum. "
            "They were taken to be like the kept fish of known size, and the limits allow for that."
        )
        found.append(Notice("lengths_inferred", template, {"count": sizes.inferred}))
    if sizes and sizes.guessed:
        template = gettext_noop(
            "%(count)s kept fish are in a size class that spans the minimum and has no measured fish. "
            "The limits allow for anything from none to all of them being too short."
        )
        found.append(Notice("lengths_unknown", template, {"count": sizes.guessed}))
    return found


def _season_warnings(
    season: dict[str, Any], outcome: dict[str, Floats], *, more_places: bool
) -> list[Notice]:
    found = []
    if season["release_mortality"] is None:
        template = gettext_noop(
            "No hooking mortality is known, so every released fish was taken to live. "
            "This flatters any rule that puts fish back."
        )
        found.append(Notice("no_release_mortality", template))
    if "exploitation" not in outcome:
        template = gettext_noop(
            "This season has no stock estimate, so deaths cannot be given as a share of it."
        )
        found.append(Notice("no_population", template))
    if more_places:
        template = gettext_noop(
            "Nobody knows how many more would have come on the days that were full. "
            "The figure fills half of the new places, and the limits run from almost none to almost all."
        )
        found.append(Notice("demand_unknown", template))
    return found
