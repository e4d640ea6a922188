from datetime import date, time
from zipfile import ZipFile

import pytest
from dwca.darwincore.utils import qualname
from dwca.read import DwCAReader

from assessment.reports.darwin_core import rows
from assessment.reports.darwin_core.archive import archive_chunks
from assessment.reports.darwin_core.dataset import LICENCES, Dataset
from reporting.fishery.models import Season, Species, Zone
from reporting.sheets.models import Sheet
from tests.support.sheets import fish, store

SQUARE = [[143.0, 43.0], [143.01, 43.0], [143.01, 43.01], [143.0, 43.01], [143.0, 43.0]]


@pytest.fixture(autouse=True)
def _named(charr, trout):
    Species.objects.filter(pk=charr.pk).update(scientific_name="Salvelinus malma")
    Species.objects.filter(pk=trout.pk).update(scientific_name="Oncorhynchus mykiss")


@pytest.fixture
def export(fishery, tmp_path):
    def written(**options):
        dataset = Dataset(
            fishery=fishery, licence=LICENCES["cc-by"], **{"publisher": "Lake office"} | options
        )
        (path := tmp_path / "archive.zip").write_bytes(b"".join(archive_chunks(dataset)))
        return str(path)

    return written


def trips_in(path):
    """Each event's terms, with its occurrences' under `fish`."""

    def terms(row):
        return {term.rpartition("/")[2]: value for term, value in row.data.items()}

    with DwCAReader(path) as archive:
        assert archive.orphaned_extension_rows() == {"occurrence.txt": {}}
        return [terms(event) | {"fish": [terms(row) for row in event.extensions]} for event in archive]


def catch_of(trip):
    return [
        (each["scientificName"], each["occurrenceStatus"], each["individualCount"]) for each in trip["fish"]
    ]


def test_a_trip_is_an_event_with_its_effort_and_catch(export, fishery, charr, zone):
    lines = [fish(charr, kept=2, zone_id=zone.pk), fish(charr, released=3, zone_id=zone.pk)]
    store(fishery, *lines, anglers=3, hours=4, gear="fly")
    (trip,) = trips_in(export(country="JP"))
    assert (trip["eventDate"], trip["sampleSizeValue"], trip["countryCode"]) == ("2024-06-02", "3", "JP")
    assert trip["samplingEffort"] == "3 anglers for 4 hours"
    assert (trip["decimalLatitude"], trip["decimalLongitude"]) == ("43.28000", "143.11000")
    assert catch_of(trip) == [("Salvelinus malma", "present", "5"), ("Oncorhynchus mykiss", "absent", "0")]


def test_a_trip_with_no_catch_is_absent(export, fishery):
    store(fishery)
    (trip,) = trips_in(export())
    assert catch_of(trip) == [("Salvelinus malma", "absent", "0"), ("Oncorhynchus mykiss", "absent", "0")]


def test_fish_are_placed_at_their_own_zone_within_a_radius_that_holds_it(export, fishery, charr, zone):
    bay = Zone.objects.create(
        fishery=fishery, name_en="Bay", outline={"type": "Polygon", "coordinates": [SQUARE]}
    )
    store(fishery, fish(charr, zone_id=zone.pk), fish(charr, zone_id=bay.pk))
    (trip,) = trips_in(export())
    north, square, _trout = trip["fish"]
    assert trip["locality"] == "Test Lake"
    assert (north["locality"], north["coordinateUncertaintyInMeters"]) == ("Test Lake, North bay", "")
    # Half the diagonal of 1,112 m by 813 m.
    assert (square["decimalLatitude"], square["coordinateUncertaintyInMeters"]) == ("43.00500", "690")
    assert len({each["occurrenceID"] for each in trip["fish"]}) == 3


def test_only_real_trips_of_this_fishery_are_exported(export, fishery, other_fishery, season):
    Season.objects.create(
        fishery=fishery, year=2023, starts_on=date(2023, 6, 1), ends_on=date(2023, 6, 30), is_practice=True
    )
    store(fishery, date=date(2023, 6, 2))
    store(fishery, date=date(2022, 6, 2))
    store(other_fishery)
    store(fishery, did_not_fish=True)
    Sheet.objects.filter(pk=store(fishery, anglers=2).pk).update(voided=True)
    store(fishery, date=date(2024, 6, 9))
    assert [trip["eventDate"] for trip in trips_in(export())] == ["2022-06-02", "2024-06-09"]
    assert [trip["eventDate"] for trip in trips_in(export(season=season))] == ["2024-06-09"]


def test_nothing_personal_is_in_the_archive(export, fishery, charr, angler):
    private = {"name": "Angler 12", "note": "By the fallen tree", "reference": "T-7781"}
    sheet = store(fishery, fish(charr), start=time(5, 17), end=time(9, 17), **private)
    Sheet.objects.update(angler=angler)
    archive = ZipFile(export())
    text = b"".join(archive.read(name) for name in ("event.txt", "occurrence.txt")).decode()
    assert "Salvelinus" in text
    for secret in (*private.values(), "05:17", angler.email, str(sheet.uuid)):
        assert secret not in text


def test_identifiers_last_from_one_export_to_the_next_however_it_is_batched(
    export, fishery, charr, monkeypatch
):
    for day in range(1, 6):
        store(fishery, fish(charr, released=day), date=date(2024, 6, day))
    whole = trips_in(export())
    monkeypatch.setattr(rows, "BATCH", 2)
    assert trips_in(export()) == whole
    assert len({trip["eventID"] for trip in whole}) == 5


def test_the_metadata_holds_what_gbif_asks_for(export, fishery, zone):
    store(fishery)
    with DwCAReader(export(publisher="Fish & <Game>\x01", email="office@example.org")) as archive:
        eml = archive.metadata.find("dataset")
        assert archive.descriptor.core.type == qualname("Event")
        assert set(archive.descriptor.extensions[0].terms) > {
            qualname("basisOfRecord"),
            qualname("occurrenceID"),
        }
    for role in ("creator", "metadataProvider", "contact"):
        assert eml.findtext(f"{role}/organizationName").strip() == "Fish & <Game>"
    assert eml.find("intellectualRights/para/ulink").get("url").endswith("/licenses/by/4.0/legalcode")
    assert eml.findtext(".//beginDate/calendarDate") == "2024-06-02"
    assert eml.findtext(".//northBoundingCoordinate") == "43.28000"


def test_odd_names_stay_in_their_own_column_as_text(export, fishery, charr):
    Species.objects.filter(pk=charr.pk).update(name_en='=1+1\t"イワナ"\n')
    store(fishery, fish(charr))
    caught = trips_in(export())[0]["fish"][0]
    assert (caught["vernacularName"].strip(), caught["establishmentMeans"]) == ('\'=1+1 "イワナ"', "native")


def test_simulated_records_say_so(export, fishery):
    fishery.is_simulated = True
    store(fishery)
    assert trips_in(export())[0]["datasetName"].startswith("SIMULATED")
