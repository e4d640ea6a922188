import pytest

from assessment.methods.catalogue import run
from assessment.methods.result import InputError


def petersen(*rows):
    return run(
        "petersen", {"main": [{"marked": big, "caught": n, "recaptured": m} for big, n, m in rows]}, {}
    )


def test_shikaribetsu_second_stage_gives_the_published_check():
    estimates = petersen((310, 998, 2)).estimates
    assert (estimates["population"].value, estimates["population"].se) == pytest.approx(
        (103_563, 51_704), abs=0.5
    )
    assert estimates["chapman"].value == 103_562


def test_harding_lake_pike_limits_match_fsa():
    # Burkholder (1991), with the binomial limits of FSA's mrClosed.
    population = petersen((346, 184, 49)).estimates["population"]
    assert (population.lower, population.upper) == pytest.approx((1028.724, 1696.373))


def test_samples_that_share_their_tags_are_added_up():
    assert (
        petersen((310, 500, 0), (None, 400, 2), (310, 98, 0)).estimates == petersen((310, 998, 2)).estimates
    )


def test_a_changing_number_of_tags_is_sent_to_schnabel():
    with pytest.raises(InputError, match="use schnabel"):
        petersen((310, 500, 0), (320, 400, 2))


def test_no_recaptures_give_a_lower_limit_only():
    result = petersen((100, 200, 0))
    assert (result.status, result.estimates["population"].value) == ("no_estimate", None)
    assert result.estimates["population"].lower == pytest.approx(100 / (1 - 0.025 ** (1 / 200)))
