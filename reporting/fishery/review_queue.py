"""The one review queue. An app adds its flagged records from a `review` module."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet
from django.utils.functional import Promise

from reporting.fishery.models import Fishery


@dataclass(frozen=True)
class ReviewSource:
    key: str
    title: str | Promise
    # The records that wait, in order, with all that the template needs already joined.
    waiting: Callable[[Fishery], QuerySet[Any]]
    # Shows one `item`, why it was flagged, and the buttons that settle it.
    template: str


SOURCES: dict[str, ReviewSource] = {}


def register(source: ReviewSource) -> None:
    SOURCES[source.key] = source
