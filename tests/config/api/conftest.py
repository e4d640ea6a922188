import pytest

from tests.support.api import Water


@pytest.fixture
def water(fishery):
    return Water(fishery)
