"""These tests bring their own databases, of both kinds, whichever the other tests are using."""

import os
from functools import cache

import pytest

from tests.installation import Client, Installation
from tests.postgres import find_programs, running_cluster


@pytest.fixture(scope="session")
def cluster():
    if not find_programs():
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("these tests need PostgreSQL's server programs")
    with running_cluster() as running:
        yield running


@pytest.fixture(scope="session")
def new_installation(request, tmp_path_factory):
    def make(kind="sqlite", **variables):
        url = request.getfixturevalue("cluster").new_database() if kind == "postgresql" else None
        return Installation(tmp_path_factory.mktemp(kind) / "home", url, **variables)

    return make


@pytest.fixture(scope="session")
def seeded(new_installation):
    @cache
    def seed(kind):
        installation = new_installation(kind)
        installation.seeded = installation.json(module="tests.operations.seed")
        return installation

    return seed


@pytest.fixture(scope="module", params=["sqlite", "postgresql"])
def kind(request):
    return request.param


@pytest.fixture(scope="module")
def site(kind, seeded):
    """Tests share this installation, and each takes a campaign of its own."""
    return seeded(kind)


@pytest.fixture
def campaign_id(site):
    return site.seeded["campaigns"].pop()


@pytest.fixture
def api(site, campaign_id):
    """`api(server)` calls the test's campaign through that server, by default as the supplier."""

    def client(server, user="maker"):
        base = f"{server.url}/api/v1/campaigns/{campaign_id}/"
        return Client(base, site.seeded["tokens"][user])

    return client
