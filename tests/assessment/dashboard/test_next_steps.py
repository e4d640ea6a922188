from assessment.dashboard.next_steps import next_steps
from reporting.landings.models import Stocking
from reporting.licences.models import SellingRules

NO_SPECIES, NO_SEASON = "This water has no species yet", "This water has no season yet"


def done(fishery):
    return [step.title for step in next_steps(fishery) if step.is_done]


def test_set_up_ends_on_steps_that_all_open(as_manager, fishery):
    assert 'href="/f/lake/next-steps/"' in as_manager.get("/f/lake/setup/people/").text
    steps = as_manager.get("/f/lake/next-steps/").context["steps"]
    assert {as_manager.get(step.url).status_code for step in steps} == {200}


def test_a_step_is_done_only_by_the_waters_own_records(fishery, other_fishery, charr):
    SellingRules.objects.create(fishery=fishery)
    SellingRules.objects.create(fishery=other_fishery, daily_cap=12)
    assert done(fishery) == ["List the species"]
    assert done(other_fishery) == ["Set a daily cap"]


def test_every_menu_page_of_a_bare_water_leads_to_its_species(as_manager):
    menu = as_manager.get("/f/lake/settings/").context["menu"]
    addresses = {link["url"] for group in menu for link in group["links"]}
    assert len(addresses) > 20
    assert [url for url in addresses if "/f/lake/records/species/" not in as_manager.get(url).text] == []


def test_staff_are_told_whom_to_ask_and_anglers_are_told_nothing(as_staff, as_angler):
    assert "Ask a manager to finish the set-up." in as_staff.get("/f/lake/paper/").text
    assert NO_SPECIES not in as_angler.get("/f/lake/").text


def test_a_season_is_asked_for_unless_the_water_keeps_stocking_records(as_manager, fishery, charr):
    assert NO_SEASON in as_manager.get("/f/lake/desk/").text
    Stocking.objects.create(fishery=fishery, species=charr, year=2020, released=1000)
    assert NO_SEASON not in as_manager.get("/f/lake/desk/").text
