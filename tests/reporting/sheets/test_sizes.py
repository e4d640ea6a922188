import pytest

from reporting.fishery.models import Species
from reporting.sheets.sizes import Size, parse_size, size_classes
from reporting.sheets.tags import tag_key


@pytest.mark.parametrize(
    ("text", "size"),
    [
        ("", Size()),
        ("２７．５", Size(275)),
        ("27 cm", Size(270)),
        ("20～30", Size(None, 200, 300)),
        ("<20", Size(None, None, 200)),
        ("40+", Size(None, 400)),
    ],
)
def test_sizes_are_read_as_people_write_them(text, size):
    assert parse_size(text, "cm") == size


@pytest.mark.parametrize("text", ["0", "big", "-", "601", "20+30", "1.2.3", "1234567"])
def test_other_text_is_not_a_size(text):
    with pytest.raises(ValueError, match=text.replace("+", r"\+")):
        parse_size(text, "cm")


def test_a_length_shown_in_inches_comes_back_unchanged():
    assert all(parse_size(Size(mm).text("in"), "in") == Size(mm) for mm in range(1, 1500))


@pytest.mark.parametrize("unit", ["mm", "cm", "in"])
@pytest.mark.parametrize("usual", [(None, None), (150, 450), (50, 140), (300, 2500), (None, 90), (201, 204)])
def test_size_classes_leave_no_gap(unit, usual):
    species = Species(usual_min_mm=usual[0], usual_max_mm=usual[1])
    classes = [parse_size(text, unit) for text in size_classes(species, unit)]
    assert 2 <= len(classes) <= 8
    assert [None, *(each.length_below_mm for each in classes)] == [*(c.length_from_mm for c in classes), None]


def test_a_tag_is_the_same_however_its_number_is_typed():
    assert tag_key("0042") == tag_key("42") == tag_key("００４２") != tag_key("420")
    assert tag_key("a-07") == tag_key("A7")
    assert tag_key("1-23") != tag_key("12-3")
