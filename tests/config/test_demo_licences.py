from config.demo import licences, practice_week
from config.demo.waters import create_waters, open_demo
from reporting.licences.figures import season_returns
from reporting.licences.places import places_by_day


def test_the_practice_week_is_sold_once_under_the_cap_and_coming_days_are_empty(db):
    create_waters()
    demo = open_demo()
    licences.load(demo)
    for _start in range(2):
        practice_week.fill(demo)
    days = places_by_day(demo.shikaribetsu.fishery, *demo.practice.dates)
    assert [0 < day.taken <= 50 for day in days if day.status == "past"] == [True] * 7
    assert {day.left for day in days if day.status != "past"} == {50}
    assert 0.8 < season_returns(demo.practice).rate < 1
    assert demo.angler.sheets.count() == 3
