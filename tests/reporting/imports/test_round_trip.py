"""Records exported from one fishery and imported into an empty one."""

import csv
import io

import pytest

from reporting.fishery.models import Fishery
from reporting.imports.kind import all_kinds
from reporting.sheets.models import Sheet
from tests.support.importing import exported, import_file

RECORDS = {
    "zones": 'name,outline\n1-1,\n11,"{""type"": ""Polygon"", ""coordinates"": [[[0,0],[0,1],[1,1],[0,0]]]}"\n',
    "limits": "season,species,bag_limit,min_length_mm\n2024-1,charr,0,253\n",
    "products": "name,price\nDay,1200\n",
    "studies": "name,species,starts_on,ends_on\nJune,charr,2024-06-01,2024-06-30\nJune,trout,2024-06-01,2024-06-30\n",
    "releases": "study,date,tag,colour,length_mm\nJune,2024-06-01,007,red,271\nJune (2),2024-06-01,3-4,,\n",
    "sheets": """date,sheet,anglers,start,end,species,zone,length_mm,kept,released,tag,channel,did_not_fish,note
2024-06-02,001,2,23:00,0:20,charr,1-1,273,0,1,007,mail,,"=SUM(A1), ""釣果""
second line"
2024-06-02,001,2,,,trout,11,,3,4,,,,
2024-06-02,,1,,,,,,,,,,,'tis
2024-06-02,,1,,,,,,,,,,,-
2024-06-02,X9,1,,,,,,,,,,yes,
""",
    "interviews": """date,id,time,anglers,licence,questionnaire,species,kept,length_mm,weight_g
2024-06-03,1,9:30,2,none,no,charr,2,250,180.5
2024-06-03,1,,,,,charr,,260,
2024-06-04,2,,0,,,,,,
""",
    "examined": "date,species,fish,tagged\n2024-06-05,charr,40,2\n",
    "outside-sales": "date,product,quantity,amount\n2024-06-02,day,3,3000\n",
    "landings": "date,species,weight_kg\n2024-06-02,charr,1.234\n",
}


@pytest.fixture
def recorded(fishery, charr, trout, season):
    for key, text in RECORDS.items():
        upload = import_file(fishery, key, text)
        assert upload.pk, (key, upload.preview, upload.faults)
    return fishery


def test_every_export_reads_back_to_the_same_records_in_other_units(recorded):
    copy = Fishery.objects.create(slug="copy", name_en="Copy", length_unit="mm")
    recorded.length_unit = "in"
    for key in all_kinds():
        import_file(copy, key, exported(recorded, key))
    recorded.length_unit = "mm"
    for key in all_kinds():
        theirs, ours = (sorted(csv.reader(io.StringIO(exported(each, key)))) for each in (copy, recorded))
        assert theirs == ours, key
    assert Sheet.objects.filter(fishery=copy).count() == 4
    assert Sheet.objects.get(fishery=copy, reference="001").note == '=SUM(A1), "釣果"\nsecond line'


@pytest.mark.parametrize("key", ["species", "studies", "sheets", "interviews", "landings"])
def test_an_export_imported_into_its_own_fishery_changes_nothing(recorded, key):
    again = import_file(recorded, key, exported(recorded, key), keep_repeats=True)
    assert (again.preview["records"], again.preview["left_out"]) == (0, 0)
