from datetime import date

import pytest

from assessment.runs.running import run_now
from tests.support.catches import report, sell


@pytest.fixture
def august_run(fishery, charr, season):
    """Four licences, and three anglers who reported 1,234 charr."""
    sell(fishery, date(2024, 6, 2), 3)
    sell(fishery, date(2024, 6, 3), 1)
    report(charr, date(2024, 6, 2), 1000, anglers=2, hours=4)
    report(charr, date(2024, 6, 3), 234)
    run = run_now(fishery)
    assert not run.problems
    return run
