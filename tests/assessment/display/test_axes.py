import pytest

from assessment.display.blocks import Chart, Column, Table
from assessment.display.charts import year_axis
from assessment.display.vega import whole_spec


@pytest.mark.parametrize(("values", "step"), [([1, 2], 1), ([0.25, 2], None), ([1, 2000], None)])
def test_only_an_axis_of_a_few_fish_is_held_to_whole_numbers(values, step):
    table = Table("catch", "Catch", [Column("fish", "Fish")], [{"fish": value} for value in values])
    spec = {"mark": "bar", "encoding": {"y": {"field": "fish", "type": "quantitative"}}}
    assert whole_spec(Chart(table, spec))["encoding"]["y"].get("axis", {}).get("tickMinStep") == step


@pytest.mark.parametrize(
    ("years", "marked"),
    [
        ([1997, 1999], [1997, 1998, 1999]),
        ([1996, 2014], [1996, 2014]),
        (range(1996, 2015), [2000, 2005, 2010]),
    ],
)
def test_a_long_axis_marks_only_some_years(years, marked):
    assert year_axis([{"year": year} for year in years])["axis"]["values"] == marked
