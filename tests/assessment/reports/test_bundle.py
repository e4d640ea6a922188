import io
import json
import shlex
from datetime import date, timedelta
from zipfile import ZipFile

import numpy as np
import pytest

from assessment.assess.command import main as assess
from assessment.methods.cohorts.simulation import FECUNDITY, simulate_stock
from assessment.reports.bundle import bundle_chunks
from assessment.runs.jobs import Analysis, Job
from assessment.runs.running import run_now
from reporting.fishery.models import DailyConditions
from tests.support.runs import use_analyses
from tests.support.sheets import fish, store


@pytest.fixture
def rerun(tmp_path, monkeypatch, capsys):
    """Unpacks a bundle, runs each line of its script, and gives the methods that came out the same."""

    def checked(content):
        ZipFile(io.BytesIO(content)).extractall(tmp_path)
        monkeypatch.chdir(tmp_path)
        methods = []
        for line in (tmp_path / "rerun.sh").read_text().splitlines()[2:]:
            program, command, *words, _to, target = shlex.split(line)
            assert (program, command, assess(words)) == ("creelbook", "assess", 0), capsys.readouterr().err
            stored = json.loads((tmp_path / target).with_name("result.json").read_bytes())
            assert json.loads(capsys.readouterr().out) == stored, line
            methods.append(words[0])
        assert len(methods) == len(list(tmp_path.glob("fits/*")))
        return methods

    return checked


@pytest.fixture
def fished_run(fishery, charr, season):
    for number, kept in enumerate([31, 27, 22, 20, 14, 13, 9, 8]):
        day = season.starts_on + timedelta(days=number)
        store(
            fishery, fish(charr, kept=kept), date=day, anglers=3, name="Angler 12", note="By the fallen tree"
        )
        DailyConditions.objects.create(fishery=fishery, date=day, water_temp=10.125 + number)
    run = run_now(fishery)
    assert not run.problems
    return run


def test_every_fit_of_a_run_reruns_to_the_same_numbers(fished_run, as_manager, rerun):
    response = as_manager.get(f"/f/lake/reports/bundle/?run={fished_run.pk}")
    assert set(rerun(response.getvalue())) >= {"delury", "cpue", "deaths"}


def test_a_bundle_holds_nothing_personal(fished_run):
    bundle = ZipFile(io.BytesIO(b"".join(bundle_chunks(fished_run))))
    text = b"".join(map(bundle.read, bundle.namelist())).decode()
    assert "2024-06-01" in text
    assert "Angler 12" not in text
    assert "fallen tree" not in text


def rows(columns, *values):
    return [dict(zip(columns.split(), row, strict=True)) for row in values]


def other_methods(fishery, results):
    stock = simulate_stock(np.random.default_rng(1))
    hooking = rows("caught died", (458, 8))
    pens = rows("group fish died", ("tagged", 49, 1), ("control", 49, 0))
    days = [(date(2024, 6, 1), 636, 0, 99), (date(2024, 6, 2), 452, 3, 84)]
    yield Job(
        "schnabel", {"main": rows("occasion caught recaptured newly_marked", *days)}, {"tag_loss": 0.125}
    )
    yield Job(
        "petersen", {"main": rows("marked caught recaptured", (310, 998, 2))}, {"repeat_captures": True}
    )
    yield Job("hooking", {"main": hooking})
    yield Job("pens", {"main": pens})
    yield Job("deaths", {"main": rows("caught kept", (1234.567, 1.234)), "hooking": hooking, "pens": pens})
    yield Job(
        "survey", {"main": [], "interviews": [], "days": rows("days", (12,), (20,))}, {"season_licences": 9}
    )
    yield Job("vpa", {"main": stock.catch})
    yield Job("hatchery", {"main": stock.catch, "releases": stock.releases, "fecundity": FECUNDITY})


def test_each_methods_tables_and_options_survive_the_trip(fishery, monkeypatch, rerun):
    use_analyses(monkeypatch, Analysis("others", "Others", 20, other_methods))
    run = run_now(fishery)
    assert not run.problems
    assert len(rerun(b"".join(bundle_chunks(run)))) == 8
