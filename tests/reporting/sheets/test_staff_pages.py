import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from reporting.sheets.models import Sheet
from tests.support.sheets import fish, form_data, store

ENTER, LIST, REVIEW = "/f/lake/paper/", "/f/lake/sheets/", "/f/lake/review/"

pytestmark = pytest.mark.usefixtures("season")


def test_save_and_next_keeps_the_date_and_the_channel(as_staff, charr):
    data = form_data({"species": charr.pk, "size": "２００-２５０", "released": "３"}, {}, anglers="２")
    page = as_staff.post(f"{ENTER}?channel=mail", data, follow=True)
    sheet = Sheet.objects.get()
    assert (sheet.channel, sheet.anglers) == ("mail", 2)
    assert list(sheet.lines.values_list("length_from_mm", "length_below_mm", "released")) == [(200, 250, 3)]
    assert 'value="2024-06-02"' in page.text
    assert "conditions/?date=2024-06-02" in page.text
    assert page.context["channel"] == "mail"


def test_an_unusual_length_is_asked_about_and_flagged_if_it_stands(as_staff, charr):
    data = form_data({"species": charr.pk, "size": "27", "released": 1})
    assert "27 mm is an unusual length for Charr" in as_staff.post(ENTER, data).text
    assert not Sheet.objects.exists()
    as_staff.post(ENTER, data | {"lengths_checked": "on"})
    assert Sheet.objects.get().flags == ["unusual_length"]


def test_a_wrong_line_is_named_and_nothing_typed_is_lost(as_staff, charr):
    page = as_staff.post(ENTER, form_data({"species": charr.pk, "tag_number": "0042"}, note="by the inlet"))
    assert all(text in page.text for text in ("Say how many", "0042", "by the inlet"))


def test_a_double_click_saves_once_and_a_reused_form_never_overwrites(as_staff, charr):
    data = form_data()
    assert [as_staff.post(ENTER, data).status_code for _ in range(2)] == [302, 302]
    page = as_staff.post(ENTER, data | {"anglers": 4})
    assert Sheet.objects.get().anglers == 1
    as_staff.post(ENTER, data | {"anglers": 4, "uuid": page.context["form"]["uuid"].value()})
    assert Sheet.objects.count() == 2


def test_a_correction_keeps_the_earlier_version(as_staff, fishery, charr):
    sheet = store(fishery, fish(charr, length_mm=271), fish(charr, tagged=True))
    url = f"{sheet.get_absolute_url()}correct/"
    shown = [line.initial for line in as_staff.get(url).context["form"].lines]
    assert shown[1]["tag_number"] == "?"
    unread = {name: value or "" for name, value in shown[1].items()}
    page = as_staff.post(url, form_data({}, unread, replaces=sheet.version), follow=True)
    assert list(sheet.lines.values_list("tagged", "tag_number")) == [(True, "")]
    assert "271 mm" in page.text.partition("Earlier versions")[2]


def test_two_people_correcting_one_sheet_are_told(as_staff, fishery, charr):
    sheet = store(fishery)
    url = f"{sheet.get_absolute_url()}correct/"
    as_staff.post(url, form_data(replaces=sheet.version, anglers=2))
    assert "has been changed since" in as_staff.post(url, form_data(replaces=sheet.version, anglers=3)).text
    assert Sheet.objects.get().anglers == 2


def test_the_review_queue_shows_a_match_and_settles_it(as_staff, fishery):
    first, second = store(fishery, reference="7", channel="phone"), store(fishery, reference="7")
    assert first.get_absolute_url() in as_staff.get(REVIEW).text
    as_staff.post(f"{second.get_absolute_url()}settle/", {"decision": "match"})
    assert first.get_absolute_url() not in as_staff.get(REVIEW).text
    assert list(Sheet.objects.counted()) == [first]


def test_accepting_all_leaves_duplicates_and_other_fisheries_waiting(as_staff, fishery, other_fishery, charr):
    store(fishery, fish(charr, length_mm=27), reference="7")
    waiting = {store(fishery, reference="7"), store(other_fishery)}
    as_staff.post(f"{LIST}accept/?state=needs_review")
    assert set(Sheet.objects.filter(needs_review=True)) == waiting


def test_only_this_fisherys_staff_void_a_sheet(as_staff, as_angler, fishery, other_fishery):
    ours, theirs = store(fishery), store(other_fishery)
    assert as_angler.post(f"{LIST}{ours.uuid}/settle/", {"decision": "void"}).status_code == 403
    assert as_staff.post(f"{LIST}{theirs.uuid}/settle/", {"decision": "void"}).status_code == 404
    as_staff.post(f"{LIST}{ours.uuid}/settle/", {"decision": "void"})
    assert list(Sheet.objects.counted()) == [theirs]


def test_a_manager_downloads_what_the_search_finds(as_manager, as_staff, fishery, charr):
    store(fishery, fish(charr, tag_number="0042"), name="Angler 3")
    store(fishery, name="Angler 4")
    rows = as_manager.get(f"{LIST}?download=csv&search=angler 3").getvalue().decode().splitlines()
    assert len(rows) == 2
    assert "2024-06-02" in rows[1]
    assert "0042" in rows[1]
    assert as_staff.get(f"{LIST}?download=csv").status_code == 403


@pytest.mark.parametrize("url", [LIST, REVIEW, f"{ENTER}?date=2024-06-02"])
def test_queries_do_not_grow_with_the_sheets(as_staff, fishery, charr, zone, url):
    counts = []
    for _ in range(2):
        for _ in range(3):
            store(fishery, fish(charr, zone_id=zone.pk), reference="7")
        with CaptureQueriesContext(connection) as queries:
            as_staff.get(url)
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_the_poster_warns_until_its_code_will_work(as_staff, fishery):
    assert "will not work" in as_staff.get(f"{LIST}poster/").text
    fishery.takes_voluntary_reports = True
    fishery.save()
    page = as_staff.get(f"{LIST}poster/")
    assert "will not work" not in page.text
    assert page.context["link"].endswith("/f/lake/voluntary/")
