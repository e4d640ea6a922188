import pytest

from assessment.display.limits import figure
from assessment.display.numbers import notice_text, percent, significant, whole_percent


@pytest.mark.parametrize(
    ("value", "digits", "written"),
    [(105_316.7, 3, "105,000"), (0.000321, 3, "0.000321"), (9.96, 2, "10"), (0.9996, 3, "1.00")],
)
def test_rounding_up_adds_no_digit(value, digits, written):
    assert significant(value, digits) == written


def test_a_tiny_share_is_not_written_as_none():
    assert [percent(share) for share in (0, 0.00002, 0.0008)] == ["0%", "< 0.01%", "0.08%"]


@pytest.mark.parametrize(
    ("lower", "upper", "note"),
    [(37, 166, "Probably 37 to 166"), (37, None, "At least 37; no upper limit"), (84.9, 85.1, "")],
)
def test_a_figures_note_gives_the_limits_that_it_has(lower, upper, note):
    assert figure("Deaths", {"value": 85, "lower": lower, "upper": upper}).note == note


def test_a_notice_groups_the_digits_of_a_count_but_not_of_a_year():
    notice = {"template": "%(count)s fish in %(year)s", "params": {"count": 1052, "year": 2001}}
    assert notice_text(notice) == "1,052 fish in 2001"


def test_a_whole_percent_does_not_round_some_to_none():
    assert [whole_percent(share) for share in (0, 0.0016, 0.014)] == ["0%", "0.16%", "1%"]
