import pytest


@pytest.fixture
def buyer(api, cast, campaign):
    return api(cast.buyer, campaign)


@pytest.fixture
def maker(api, cast, campaign):
    return api(cast.maker, campaign)
