import json
import subprocess
import sys

import pytest

from assessment.assess.command import main
from assessment.methods.catalogue import METHODS, command_line, run

TAGS = "caught,recaptured,newly_marked\n1000,,500\n2000,7,\n"


@pytest.fixture
def assess(tmp_path, capsys):
    def call(method, text, *flags, encoding="utf-8"):
        path = tmp_path / "table.csv"
        path.write_bytes(text.encode(encoding))
        return main([method, str(path), *map(str, flags)]), *capsys.readouterr()

    return call


def test_the_table_shows_the_estimate_its_limits_and_warnings(assess):
    code, out, _ = assess("schnabel", TAGS)
    assert code == 0
    assert ["population", "125,000"] in [line.split()[:2] for line in out.splitlines()]
    assert "Warning: The estimate rests on few recaptures (7)" in out


def test_a_stored_table_and_options_rerun_to_the_same_result(assess):
    rows = [{"occasion": f"2002-06-0{day}", "catch": fish} for day, fish in enumerate((90, 70, 62, 41), 1)]
    options = {"fit": "leslie", "total_catch": 1000 / 3, "total_catch_se": 20}
    text = "occasion,catch\n" + "".join(f"{row['occasion']},{row['catch']}\n" for row in rows)
    _, out, _ = assess("delury", text, *command_line("delury", options), "--json")
    assert json.loads(out) == run("delury", {"main": rows}, options).as_json()


def test_no_estimate_exits_0_with_the_reason(assess):
    code, out, _ = assess("delury", "occasion,catch\n1,100\n2,75\n3,240\n")
    assert code == 0
    assert "does not fall" in out


@pytest.mark.parametrize(
    ("text", "flags", "message"),
    [
        (
            "Tags 2014\n\ncaught,recaptured,newly_marked\n9,0,9\n\n5,6,0\n",
            (),
            "Row 6: recaptured (6) cannot be more than caught (5).",
        ),
        ("caught,recaptured,newly_marked\n9,0,9\nlots,0,0\n", (), "Row 3, caught"),
        ("caught,newly_marked\n9,9\n", (), "“recaptured” is missing"),
        ("caught,recaptured\n9,0\n", (), "marked_before or a newly_marked"),
        ("", (), "empty"),
        (TAGS, ("--tag-loss", 5), "--tag-loss must be between 0 and 1"),
    ],
)
def test_impossible_input_exits_2_with_the_spreadsheet_row_and_the_cause(assess, text, flags, message):
    code, out, err = assess("schnabel", text, *flags)
    assert (code, out) == (2, "")
    assert message in err


def test_a_fault_in_another_table_names_that_file(assess, tmp_path):
    (tmp_path / "hooked.csv").write_text("caught,died\n3,4\n")
    assert (
        "hooked.csv: Row 2" in assess("deaths", "caught,kept\n9,1\n", "--hooking", tmp_path / "hooked.csv")[2]
    )


def test_covariates_are_read_with_decimal_commas_gaps_and_japanese_names(assess):
    days = [
        f"2010;{fish};5;{temp}"
        for fish, temp in ((3, "8,5"), (9, "10,5"), (30, "12,5"), (4, "NA"), (70, "14,0"))
    ]
    text = "\n".join(["Year;Catch;Effort;水温", *days])
    details = json.loads(assess("cpue", text, "--covariate", "水温=12", "--json", encoding="cp932")[1])[
        "details"
    ]
    assert (details["terms"], details["rows_used"]) == (["year", "水温"], 4)


def test_dates_whose_order_depends_on_the_reading_are_asked_about(assess):
    text = "date,catch\n3/6/2002,40\n1/6/2002,90\n2/6/2002,60\n"
    assert "--date-order dmy" in assess("delury", text)[2]
    result = json.loads(assess("delury", text, "--date-order", "dmy", "--json")[1])
    assert [day["catch"] for day in result["series"]["occasions"]] == [90, 60, 40]


def test_published_survey_figures_need_no_file(capsys):
    assert (
        main(["survey", "--day-licences", "300", "--licence-rate", "0.6", "--catch-rate", "2", "--json"]) == 0
    )
    assert json.loads(capsys.readouterr().out)["estimates"]["total_catch"]["value"] == 1000


@pytest.mark.parametrize("method", METHODS)
def test_help_names_every_column(method, capsys):
    assert main([method, "--help"]) == 0
    out = capsys.readouterr().out
    assert all(column.name in out for column in METHODS[method].main.columns)


def test_the_command_runs_without_django(tmp_path):
    (tmp_path / "tags.csv").write_text(TAGS)
    code = "import sys; sys.modules['django'] = None; from config.cli import main; main()"
    out = subprocess.check_output(
        [sys.executable, "-c", code, "assess", "schnabel", tmp_path / "tags.csv", "--json"]
    )
    assert json.loads(out)["estimates"]["population"]["value"] == 125_000
