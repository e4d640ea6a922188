"""A depletion table as arrays: what each occasion caught, and what had been removed before it."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from assessment.methods.bounds import check_within
from assessment.methods.intervals import Floats
from assessment.methods.result import InputError, Notice, Row, Table, gettext_noop

CATCH_WITHOUT_EFFORT = Notice(
    "catch_without_effort", gettext_noop("Fish were caught but effort is 0 or blank. Enter the effort.")
)


@dataclass(frozen=True)
class Samples:
    """Catches that give a catch rate, each with the fish removed before it."""

    catch: Floats
    effort: Floats
    removed_before: Floats

    @property
    def rate(self) -> Floats:
        return self.catch / self.effort


@dataclass(frozen=True)
class Season:
    """Arrays have one place for each occasion. `removed` is the anglers', scaled up by `scale`."""

    labels: list[Any]
    catch: Floats
    effort: Floats
    removed: Floats
    commercial: Floats
    removed_before: Floats
    scale: float
    reports: Samples

    @cached_property
    def occasions(self) -> Samples:
        fished = self.effort > 0
        return Samples(self.catch[fished], self.effort[fished], self.removed_before[fished])

    @cached_property
    def total_removed(self) -> float:
        return float(self.removed.sum() + self.commercial.sum())

    @cached_property
    def known_removed(self) -> float:
        return min(float(self.removed.sum() / self.scale + self.commercial.sum()), self.total_removed)


def read_season(rows: Table, total_catch: float | None) -> Season:
    check_within(rows, "removed", "catch")
    has_effort = any(row["effort"] is not None for row in rows)
    cells = [_figures(row, index, has_effort) for index, row in enumerate(rows)]
    catch, effort, removed, commercial = np.array(cells, dtype=float).reshape(-1, 4).T

    keys = _in_order([row["occasion"] for row in rows])
    labels = dict(zip(keys, (row["occasion"] for row in rows), strict=True))
    order = {key: place for place, key in enumerate(sorted(labels))}
    places = np.array([order[key] for key in keys], dtype=int)

    def by_occasion(values: Floats) -> Floats:
        return np.bincount(places, values, len(order)).astype(float)

    scale = max(total_catch / float(catch.sum()), 1.0) if total_catch and catch.any() else 1.0
    gone = by_occasion(removed * scale + commercial)
    before = np.concatenate(([0.0], np.cumsum(gone)))[:-1]
    fished = effort > 0
    return Season(
        labels=[labels[key] for key in order],
        catch=by_occasion(catch),
        effort=by_occasion(effort),
        removed=by_occasion(removed * scale),
        commercial=by_occasion(commercial),
        removed_before=before,
        scale=scale,
        reports=Samples(catch[fished], effort[fished], before[places][fished]),
    )


def _figures(row: Row, index: int, has_effort: bool) -> tuple[float, float, float, float]:
    if row["catch"] is None:
        return 0.0, 0.0, 0.0, row["commercial"]
    effort = (row["effort"] or 0.0) if has_effort else 1.0
    if row["catch"] and not effort:
        raise InputError(CATCH_WITHOUT_EFFORT, row=index)
    return row["catch"], effort, row["catch"] if row["removed"] is None else row["removed"], row["commercial"]


def _in_order(labels: list[Any]) -> list[Any]:
    """A sortable key for each label: its number, its date, or else where it first appears."""
    for parse in (float, date.fromisoformat):
        try:
            keys = [parse(str(label)) for label in labels]
        except ValueError:
            continue
        if all(key == key for key in keys):  # "nan" reads as a number, but has no place in an order
            return keys
    first: dict[str, int] = {}
    return [first.setdefault(str(label), len(first)) for label in labels]
