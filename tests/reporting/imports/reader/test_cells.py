import datetime as dt
from zoneinfo import ZoneInfo

import pytest

from reporting.imports.reader import TableError, fold
from reporting.imports.reader.dates import parse_date, parse_time
from reporting.imports.reader.numbers import parse_integer, parse_number

SECOND_OF_JUNE = (
    "2024/6/2|20240602|令和6年6月2日|R6.6.2|２０２４年６月２日（日）|45445|2 June 2024|Sun, Jun 2nd, 2024"
)


@pytest.mark.parametrize("text", [*SECOND_OF_JUNE.split("|"), "02-Jun-24", "2.6.2024", "2024-06-02 06:30:00"])
def test_dates_are_read_as_people_write_them(text):
    assert parse_date(text) == dt.date(2024, 6, 2)


def test_the_first_year_of_an_era_is_read():
    assert parse_date("令和元年5月1日") == dt.date(2019, 5, 1)


@pytest.mark.parametrize("text", ["6/31/2025", "2025-02-29", "6/33/2025"])
def test_an_impossible_date_is_never_rolled_into_the_next_month(text):
    with pytest.raises(TableError, match="no such date"):
        parse_date(text, "mdy")


def test_a_moment_in_utc_falls_on_the_day_of_the_fishery():
    assert parse_date("2024-06-01T21:30:00Z", zone=ZoneInfo("Asia/Tokyo")) == dt.date(2024, 6, 2)


@pytest.mark.parametrize(
    "text", ["14:30", "2:30 PM", "1430", "14時30分", "午後2時半", "0.604167", "2024-06-02 14:30:00"]
)
def test_times_are_read_as_people_write_them(text):
    assert parse_time(text) == dt.time(14, 30)


@pytest.mark.parametrize(
    "text", ["1,234.5", "1.234,5", "1 234,5", "1'234.5", "１，２３４．５", "¥1,234.5", "1.2345e3"]
)
def test_numbers_are_read_with_any_separator(text):
    assert parse_number(text) == 1234.5


@pytest.mark.parametrize("text", [".", "inf", "1e999", "1,2,3", "27 cm", "1_000", "3-4"])
def test_what_is_not_a_number_is_refused(text):
    with pytest.raises(TableError, match="not a number"):
        parse_number(text)


def test_a_fraction_is_not_a_count():
    with pytest.raises(TableError, match="whole"):
        parse_integer("2.5")


def test_names_match_across_case_width_and_kana_but_not_across_voicing():
    assert fold("みやべいわな") == fold("ﾐﾔﾍﾞｲﾜﾅ") == fold("ミヤベイワナ")
    assert fold("Ｌａｋｅ_Trout ") == fold("lake trout")
    assert fold("ハス") != fold("バス")
