"""A sheet is an event, and each species on it, caught or not, is an occurrence."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any
from uuid import NAMESPACE_URL, uuid5

from django.db.models import Sum

from assessment.reports.darwin_core.dataset import Dataset
from reporting.sheets.models import CatchLine

Row = dict[str, object]
# Kept and released, by species and then by zone.
Catch = dict[int, dict[int | None, tuple[int, int]]]

BATCH = 2000
PLACE = (
    "locationID",
    "locality",
    "decimalLatitude",
    "decimalLongitude",
    "geodeticDatum",
    "coordinateUncertaintyInMeters",
)
EVENT = (
    "eventID",
    "eventDate",
    "samplingProtocol",
    "sampleSizeValue",
    "sampleSizeUnit",
    "samplingEffort",
    "waterBody",
    "countryCode",
    *PLACE,
    "datasetName",
    "license",
    "dataGeneralizations",
    "informationWithheld",
)
OCCURRENCE = (
    "eventID",
    "occurrenceID",
    "basisOfRecord",
    "occurrenceStatus",
    "individualCount",
    "organismQuantity",
    "organismQuantityType",
    "scientificName",
    "kingdom",
    "vernacularName",
    "establishmentMeans",
    "occurrenceRemarks",
    *PLACE,
)


def batches(dataset: Dataset) -> Iterator[tuple[list[Row], list[Row]]]:
    """Events with their occurrences. Only the fields named here are read from a sheet."""
    trips = (
        dataset.trips().order_by("pk").values("pk", "uuid", "date", "anglers", "hours", "gear", "platform")
    )
    last = 0
    while batch := list(trips.filter(pk__gt=last)[:BATCH]):
        last = batch[-1]["pk"]
        catches = _catches([trip["pk"] for trip in batch])
        events: list[Row] = []
        occurrences: list[Row] = []
        for trip in batch:
            catch = catches[trip["pk"]]
            zones = {zone for by_zone in catch.values() for zone in by_zone}
            zone = zones.pop() if len(zones) == 1 else None
            events.append(_event(dataset, trip, zone))
            occurrences += _occurrences(dataset, events[-1]["eventID"], catch, zone)
        yield events, occurrences


def _catches(sheets: list[int]) -> dict[int, Catch]:
    lines = (
        CatchLine.objects.filter(sheet__in=sheets).values_list("sheet", "species", "zone").order_by("zone_id")
    )
    catches: dict[int, Catch] = defaultdict(dict)
    for sheet, species, zone, kept, released in lines.annotate(k=Sum("kept"), r=Sum("released")):
        catches[sheet].setdefault(species, {})[zone] = kept, released
    return catches


def _event(dataset: Dataset, trip: Any, zone: int | None) -> Row:
    how = ", ".join(word for word in (trip["gear"], trip["platform"]) if word not in ("", "other"))
    hours = f" for {trip['hours']:.3g} hours" if trip["hours"] else ""
    return {
        # The same at every export, and no way back to the sheet's own address.
        "eventID": uuid5(NAMESPACE_URL, f"creelbook:{dataset.fishery.pk}:{trip['uuid']}"),
        "eventDate": trip["date"].isoformat(),
        "samplingProtocol": f"rod and line angling ({how})" if how else "rod and line angling",
        "sampleSizeValue": trip["anglers"],
        "sampleSizeUnit": "angler-day",
        "samplingEffort": f"{trip['anglers']} angler{'s' if trip['anglers'] > 1 else ''}{hours}",
        "waterBody": dataset.water,
        "countryCode": dataset.country,
        **_place(dataset, zone),
        "datasetName": dataset.title,
        "license": dataset.licence.address,
        "dataGeneralizations": "Located at the centre of the fishing zone, or of the whole water",
        "informationWithheld": "Anglers' identities, notes and times of day",
    }


def _occurrences(dataset: Dataset, event: object, catch: Catch, trip_zone: int | None) -> Iterator[Row]:
    for species in dataset.species:
        caught = {zone: fish for zone, fish in catch.get(species.pk, {}).items() if sum(fish)}
        for zone, (kept, released) in (caught or {trip_zone: (0, 0)}).items():
            yield {
                "eventID": event,
                "occurrenceID": f"{event}:{species.pk}:{zone or 0}",
                "basisOfRecord": "HumanObservation",
                # GBIF has read the other usual word, notDetected, as present.
                "occurrenceStatus": "present" if caught else "absent",
                "individualCount": kept + released,
                "organismQuantity": kept + released,
                "organismQuantityType": "individuals",
                "scientificName": species.scientific_name,
                "kingdom": "Animalia",
                "vernacularName": species.name_en or species.name_ja,
                "establishmentMeans": species.origin if caught else "",
                "occurrenceRemarks": f"{kept} kept, {released} released"
                if caught
                else "Not caught on this trip",
                **_place(dataset, zone),
            }


def _place(dataset: Dataset, zone: int | None) -> Row:
    # A zone may be added while the archive is being written.
    return dataset.places.get(zone, dataset.places[None]).terms()
