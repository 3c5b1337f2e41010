"""These tests bring their own databases, of both kinds, whichever the other tests are using."""

import os
import shutil
from functools import cache

import pytest

from tests.installation import Client, QuickInstallation
from tests.postgres import find_programs, running_cluster


@pytest.fixture(scope="session")
def cluster():
    if not find_programs():
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("these tests need PostgreSQL's server programs")
    with running_cluster(fsync=False) as running:
        yield running


@pytest.fixture(scope="session")
def new_installation(request, tmp_path_factory):
    def make(kind="sqlite", **variables):
        url = request.getfixturevalue("cluster").new_database() if kind == "postgresql" else None
        return QuickInstallation(tmp_path_factory.mktemp(kind) / "home", url, **variables)

    return make


@pytest.fixture(scope="session")
def migrated_installation(request, new_installation, tmp_path_factory):
    """Like `new_installation`, but with empty tables, which are copied to save migrating."""

    @cache
    def template(kind):
        installation = new_installation(kind)
        installation.run("migrate")
        return installation

    def copy(kind="sqlite"):
        source, url = template(kind), None
        if source.database_url:
            name = source.database_url.rpartition("/")[2]
            url = request.getfixturevalue("cluster").new_database(template=name)
        home = tmp_path_factory.mktemp(kind) / "home"
        shutil.copytree(source.home, home, ignore=shutil.ignore_patterns("secret"))
        return QuickInstallation(home, url)

    return copy


@pytest.fixture(scope="session")
def seeded(migrated_installation):
    @cache
    def seed(kind):
        installation = migrated_installation(kind)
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
