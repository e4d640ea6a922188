import pytest

from reporting.fishery.models import Zone
from tests.support.tagging import start_study


@pytest.fixture
def study(charr, season):
    return start_study(charr)


@pytest.fixture
def south(fishery):
    """1.1 km south of `zone`."""
    return Zone.objects.create(
        fishery=fishery, slug="south", name_en="South bay", latitude=43.27, longitude=143.11
    )
