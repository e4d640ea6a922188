from assessment.runs.running import carry_out, run_now
from assessment.verdict.models import Alert
from tests.support.api import Water


def deaths(water, **query):
    [result] = water.get("results/", method="hooking", **query)["results"]
    return result["estimates"]["mortality"]["value"]


def test_there_are_no_results_before_the_first_run(water):
    assert (
        water.get("results/") == water.get("verdicts/") == {"run": None, "finished_at": None, "results": []}
    )


def test_a_run_asked_for_twice_is_one_run_and_gives_the_results(water):
    water.add("species", "seasons", "hooking")
    asked = water.send("post", "runs/", status=202)
    assert water.send("post", "runs/", status=202)["id"] == asked["id"]
    path = f"runs/{asked['id']}/"
    assert water.send("put", f"{path}publication/", status=409)["code"] == "not_finished"
    carry_out(asked["id"])
    assert water.get(path)["state"] == "done"
    assert deaths(water, species="smelt") == 0.02
    assert (
        water.get("results/", species="charr")["results"] == water.get("results/", year=1999)["results"] == []
    )
    [verdict] = water.get("verdicts/", species="smelt")["results"]
    assert (verdict["standing"], len(verdict["conditions"])) == ("uncertain", 3)
    assert water.send("put", f"{path}publication/")["is_published"] is True
    water.send("delete", f"{path}publication/", status=204)
    assert water.get(path)["is_published"] is False


def test_an_old_run_keeps_its_results_and_its_fishery(water, other_fishery):
    old = run_now(water.add("species", "seasons", "hooking").fishery)
    water.send("patch", f"hooking/{water.ids['hooking']}/", {"died": 5})
    run_now(water.fishery)
    assert (deaths(water), deaths(water, run=old.pk)) == (0.05, 0.02)
    outsider = Water(other_fishery)
    for path in ("results/", "verdicts/"):
        outsider.send("get", path, {"run": old.pk}, 404)


def test_an_alert_is_unseen_until_a_manager_marks_it(water):
    run = run_now(water.fishery)
    Alert.objects.create(fishery=water.fishery, kind="run_failed", run=run, figures={"count": 2})
    [alert] = water.get("alerts/", unseen="true")["results"]
    assert "could not be worked out: 2" in alert["text"]
    assert water.send("post", f"alerts/{alert['id']}/seen/")["seen_at"]
    assert water.get("alerts/", unseen="true")["results"] == []
