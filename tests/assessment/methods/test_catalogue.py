import subprocess
import sys

import pytest

from assessment.methods.catalogue import command_line, run
from assessment.methods.result import InputError


def test_importing_the_catalogue_loads_no_numerical_library():
    code = "import sys, assessment.methods.catalogue; print({'numpy', 'django'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_the_command_line_leaves_out_defaults_and_repeats_lists():
    assert command_line("delury", {"fit": "counts", "total_catch": 9648.25}) == ["--total-catch", "9648.25"]
    assert command_line("cpue", {"covariate": ["b=1", "a=x"]}) == ["--covariate", "b=1", "--covariate", "a=x"]
    assert command_line("schnabel", {"repeat_captures": True}) == ["--repeat-captures"]


@pytest.mark.parametrize(
    ("cell", "code"),
    [
        (-1, "negative"),
        (1.5, "not_whole"),
        ("many", "not_a_number"),
        ("nan", "not_a_number"),
        (1e30, "out_of_range"),
        (" ", "blank"),
    ],
)
def test_a_cell_that_is_no_count_is_refused_with_its_row(cell, code):
    with pytest.raises(InputError, match="caught") as refusal:
        run("hooking", {"main": [{"caught": 1, "died": 0}, {"caught": cell, "died": 0}]}, {})
    assert (refusal.value.notice.code, refusal.value.row) == (code, 1)


@pytest.mark.parametrize(
    ("tables", "options", "code"),
    [
        ({"main": [{"occasion": 1}]}, {}, "missing_column"),
        ({}, {}, "missing_table"),
        ({"main": []}, {"fit": "best"}, "not_a_choice"),
        ({"main": []}, {"total": 5}, "unknown"),
        ({"main": [{}] * 500_001}, {}, "too_many_rows"),
    ],
)
def test_a_call_that_does_not_match_the_declaration_is_refused(tables, options, code):
    with pytest.raises(InputError) as refusal:
        run("delury", tables, options)
    assert refusal.value.notice.code == code
