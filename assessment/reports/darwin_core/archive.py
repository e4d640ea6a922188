"""Writes the archive: two tab-separated tables, meta.xml and eml.xml."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from tempfile import TemporaryFile
from typing import Any
from uuid import NAMESPACE_URL, uuid5

from django.db.models import Max, Min
from django.template.loader import render_to_string

from assessment.reports.darwin_core.dataset import Dataset
from assessment.reports.darwin_core.rows import EVENT, OCCURRENCE, Row, batches
from assessment.reports.zipping import Member, zip_chunks
from reporting.core.spreadsheet import FORMULA

DWC, DUBLIN_CORE = "http://rs.tdwg.org/dwc/terms/", "http://purl.org/dc/terms/"
BREAKS = re.compile(r"[\x00-\x1f\x7f\x85\u2028\u2029]+")
NOT_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
# The terms that hold a manager's own words.
TYPED = ("waterBody", "locality", "scientificName", "vernacularName")


def archive_chunks(dataset: Dataset) -> Iterator[bytes]:
    return zip_chunks(_members(dataset), dataset.fishery.now())


def _members(dataset: Dataset) -> Iterator[Member]:
    tables = {"events": _addresses(EVENT), "occurrences": _addresses(OCCURRENCE)}
    yield "meta.xml", [_xml("meta", tables)]
    yield "eml.xml", [_xml("eml", _metadata(dataset))]
    # One pass writes both tables, so that a sheet sent meanwhile leaves no occurrence without its event.
    with TemporaryFile() as waiting:

        def events() -> Iterator[bytes]:
            yield _header(EVENT)
            waiting.write(_header(OCCURRENCE))
            for event_rows, occurrence_rows in batches(dataset):
                waiting.write(_lines(OCCURRENCE, occurrence_rows))
                yield _lines(EVENT, event_rows)

        yield "event.txt", events()
        waiting.seek(0)
        yield "occurrence.txt", iter(partial(waiting.read, 1 << 20), b"")


def _addresses(terms: Sequence[str]) -> list[str]:
    return [(DUBLIN_CORE if term == "license" else DWC) + term for term in terms]


def _header(terms: Sequence[str]) -> bytes:
    return "\t".join(terms).encode() + b"\n"


def _lines(terms: Sequence[str], rows: Iterable[Row]) -> bytes:
    return "".join("\t".join(_cell(term, row.get(term)) for term in terms) + "\n" for row in rows).encode()


def _cell(term: str, value: object) -> str:
    text = "" if value is None else BREAKS.sub(" ", str(value))
    # People check these tables in a spreadsheet before they publish them.
    return f"'{text}" if term in TYPED and FORMULA.match(text) else text


def _xml(name: str, context: dict[str, Any]) -> bytes:
    return NOT_XML.sub(" ", render_to_string(f"assessment/reports/{name}.xml", context)).encode()


def _metadata(dataset: Dataset) -> dict[str, Any]:
    points, bounds = dataset.places[None].points, None
    if points:
        latitudes, longitudes = zip(*points, strict=True)
        sides = (min(longitudes), max(longitudes), max(latitudes), min(latitudes))
        bounds = dict(zip(("west", "east", "north", "south"), (f"{side:.5f}" for side in sides), strict=True))
    return {
        "dataset": dataset,
        "package": uuid5(NAMESPACE_URL, f"creelbook:{dataset.publisher}:{dataset.title}"),
        "now": dataset.fishery.now().replace(microsecond=0),
        "bounds": bounds,
        **dataset.trips().aggregate(first=Min("date"), last=Max("date")),
    }
