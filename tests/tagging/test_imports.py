from datetime import date

import pytest

from reporting.imports.services import undo_import
from tagging.models import Examination, Recapture, Release, Study
from tests.support.importing import exported, import_file, problems_of

TAGGED = (
    "Spring marking,,,,,,Strata,\n"
    "Event,Date,Tag Number,Fork Length (mm),Area,All,All,Big\n"
    + "".join(f"1,3/{10 + number}/2024,{number:04},600,Weir,yes,,\n" for number in range(1, 10))
    + "1,,,,Weir,,,\n" * 30
    + "Formulas stop here,,,,Weir,,,\n"
)
EXAMINED = (
    "Date,Tag Number,Recap\n6/15/2024,3,1\n6/16/2024,0007,1\n6/16/2024,9999,0\n6/31/2024,,0\n"
    + "6/17/2024,,0\n" * 8
    + ",,\n" * 30
)
NEW = {"*": "+"}


@pytest.fixture
def tagged(fishery):
    constants = {"study": "Pike 2024", "species": "Pike"}
    return import_file(
        fishery, "releases", TAGGED, constants=constants, names={"study": NEW, "species": NEW, "zone": NEW}
    )


@pytest.fixture
def examined(fishery, tagged):
    return import_file(fishery, "examined", EXAMINED, constants={"species": "Pike"}, leave_out=True)


def test_releases_under_a_title_and_above_formula_rows_make_their_own_study(tagged):
    study = Study.objects.get()
    assert (study.species.name, study.starts_on, study.releases.count()) == ("Pike", date(2024, 3, 11), 9)
    assert Release.objects.get(key="7").number == "0007"


def test_examined_fish_give_recaptures_of_this_study_only(examined):
    assert problems_of(examined) == [(5, "Date", "There is no such date as “6/31/2024”.")]
    assert Examination.objects.count() == 11
    assert dict(Recapture.objects.values_list("key", "problem")) == {"3": "", "7": "", "9999": "unknown_tag"}


def test_undoing_the_releases_stops_their_recaptures_counting(tagged, examined):
    undo_import(upload=tagged, actor=None)
    assert (Release.objects.count(), Recapture.objects.filter(study__isnull=False).count()) == (0, 0)


def test_a_tag_on_two_rows_is_pointed_out(fishery, tagged):
    text = "study,date,tag\nPike 2024,2024-04-01,0042\nPike 2024,2024-04-02,42\n"
    assert "fish: 42." in import_file(fishery, "releases", text, dry_run=True).preview["notes"][0]


def test_exported_releases_are_known_when_they_come_back(fishery, tagged):
    again = import_file(fishery, "releases", exported(fishery, "releases"), keep_repeats=True)
    assert (again.preview["repeats"], Release.objects.count()) == (9, 9)


def test_a_decision_reaches_its_recapture_and_is_taken_back_by_undo(fishery, examined):
    text = "date,source,tag,decision\n2024-06-16,examined,9999,count\n"
    upload = import_file(fishery, "recapture-decisions", text)
    assert Recapture.objects.get(key="9999").counts
    assert exported(fishery, "recapture-decisions").splitlines()[1] == "2024-06-16,examined,,9999,1,count"
    undo_import(upload=upload, actor=None)
    assert not Recapture.objects.get(key="9999").counts
