import pytest

from tests.campaigns.acceptance import cases


@pytest.fixture
def campaign(cast):
    return cases.started(cast)


@pytest.fixture
def drawn(cast, campaign):
    cases.draw(cast, campaign)
    return campaign
