"""Records exported from one fishery and imported into an empty one."""

import csv
import io

import pytest

from assessment.runs.results import Results
from assessment.runs.running import run_now
from reporting.fishery.models import Fishery, Role, Season
from reporting.imports.kind import all_kinds
from reporting.licences.models import DayState, OutsideSale, Product, TicketDay
from reporting.licences.selling import Order, sell
from reporting.sheets.models import Sheet
from reporting.surveys.models import Interview
from reporting.surveys.services import settle_matches
from tagging.models import Recapture
from tagging.services import decide_recapture
from tests.support.importing import exported, import_file
from tests.support.people import member

RECORDS = {
    "zones": 'name,outline\n1-1,\n11,"{""type"":""Polygon"",""coordinates"":[[[0,0],[0,1],[1,1],[0,0]]]}"\n',
    "limits": "season,species,bag_limit,min_length_mm\n2024-1,charr,0,253\n",
    "products": "name,price\nDay,1200\n",
    "studies": """name,species,starts_on,ends_on
June,charr,2024-06-01,2024-06-30
June,trout,2024-06-01,2024-06-30
""",
    "releases": "study,date,tag,colour,length_mm\nJune,2024-06-01,007,red,271\nJune (2),2024-06-01,3-4,,\n",
    "sheets": """date,sheet,anglers,start,end,species,zone,length,kept,released,tag,channel,did_not_fish,note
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
2024-06-02,3,,1,,yes,,,,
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


def assessment_of(fishery):
    results = Results.of(run_now(fishery))
    return {
        (fit.method, fit.species and fit.species.slug, fit.year, fit.key): fit.result
        for fit in results.fits()
    }


def test_a_full_export_imported_into_an_empty_fishery_gives_the_same_assessment(recorded, season, staff):
    Season.objects.update(coverage="sample")
    days = "".join(
        f"2024-06-{day},{anglers},charr,{40 - day},mail\n" for day in range(10, 20) for anglers in (1, 2)
    )
    import_file(recorded, "sheets", "date,anglers,species,kept,channel\n" + days)
    import_file(recorded, "interviews", "date,anglers,licence,species,kept\n2024-06-10,1,day,charr,30\n")
    import_file(recorded, "licence-counts", "season,day_licences\n2024-1,90\n")
    import_file(recorded, "tag-returns", "date,species,tag,colour\n2024-06-11,charr,999,red\n")
    decide_recapture(recapture=Recapture.objects.get(key="999"), decision="count", actor=staff)
    assert settle_matches(fishery=recorded, interviews=Interview.objects.all(), same_trip=False, actor=staff)

    copy = Fishery.objects.create(slug="copy", name_en="Copy", length_unit="in")
    for key in all_kinds():
        import_file(copy, key, exported(recorded, key))

    original = assessment_of(recorded)
    assert {"schnabel", "survey", "delury"} <= {
        key[0] for key, fit in original.items() if fit["status"] == "ok"
    }
    assert assessment_of(copy) == original


def test_tickets_that_nobody_fished_do_not_become_effort_elsewhere(fishery, open_season):
    product = Product.objects.create(fishery=fishery, slug="day", name_en="Day", price_minor=1200)
    manager = member(fishery, Role.MANAGER)
    for party in (3, 2):
        sell(
            fishery=fishery,
            order=Order(date=fishery.today(), quantities={product: party}, name="A"),
            actor=manager,
        )
    TicketDay.objects.filter(anglers=2).update(state=DayState.NO_SHOW)
    copy = Fishery.objects.create(slug="copy", name_en="Copy")
    for key in ("products", "ticket-sales"):
        import_file(copy, key, exported(fishery, key))
    assert OutsideSale.objects.values_list("fishery", "quantity", "amount_minor").get() == (copy.pk, 3, 3600)
    assert import_file(fishery, "ticket-sales", exported(fishery, "ticket-sales")).preview["repeats"] == 2


@pytest.mark.parametrize("key", ["species", "studies", "sheets", "interviews", "landings"])
def test_an_export_imported_into_its_own_fishery_changes_nothing(recorded, key):
    again = import_file(recorded, key, exported(recorded, key), keep_repeats=True)
    assert (again.preview["records"], again.preview["left_out"]) == (0, 0)
