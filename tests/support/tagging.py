from datetime import date

from reporting.fishery.records import save_record
from tagging.models import Release, Study
from tagging.services import add_tag_records
from tests.support.sheets import fish, store


def june(day):
    return date(2024, 6, day)


def start_study(species, **settings):
    settings = {"name_en": "June study", "starts_on": june(1), "ends_on": june(30)} | settings
    return Study.objects.create(fishery=species.fishery, species=species, **settings)


def tag(study, number, day=None, colour="red", **details):
    release = Release(
        fishery=study.fishery, study=study, date=day or june(1), colour=colour, number=number, **details
    )
    return save_record(record=release, actor=None)


def tag_many(study, numbers, day=None, colour="red", **details):
    same = {"fishery": study.fishery, "study": study, "date": day or june(1), "colour": colour} | details
    return add_tag_records(records=[Release(number=f"{number:04}", **same) for number in numbers], actor=None)


def report(species, number, day=None, colour="red", trip=None, **line):
    """Send a sheet with one tagged fish on it, and return its recapture."""
    tagged = fish(species, tagged=True, tag_colour=colour, tag_number=number, **line)
    return store(species.fishery, tagged, date=day or june(10), **trip or {}).recaptures.get()
