import pytest

from assessment.display.blocks import Chart, Column, Table
from assessment.display.charts import year_axis
from assessment.display.vega import whole_spec


@pytest.mark.parametrize(("values", "step"), [([1, 2], 1), ([0.25, 2], None), ([1, 2000], None)])
def test_only_an_axis_of_a_few_fish_is_held_to_whole_numbers(values, step):
    table = Table("catch", "Catch", [Column("fish", "Fish")], [{"fish": value} for value in values])
    spec = {"mark": "bar", "encoding": {"y": {"field": "fish", "type": "quantitative"}}}
    assert whole_spec(Chart(table, spec))["encoding"]["y"].get("axis", {}).get("tickMinStep") == step


@pytest.mark.parametrize(("last", "marked"), [(1999, [1996, 1997, 1998, 1999]), (2014, [2000, 2005, 2010])])
def test_a_long_run_of_years_is_marked_every_fifth(last, marked):
    assert year_axis([{"year": 1996}, {"year": last}])["axis"]["values"] == marked
