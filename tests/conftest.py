import gc

import pytest
from django.core.cache import cache
from django.test import TransactionTestCase
from hypothesis import HealthCheck, settings

from campaigns.services.items import add_items
from tests.api import api  # noqa: F401
from tests.browser import chromium, open_page  # noqa: F401
from tests.cast import Cast, make_user
from tests.clock import clock  # noqa: F401
from tests.identity_provider import provider, provider_server  # noqa: F401
from tests.reports.quick import quick_pages  # noqa: F401
from tests.routes.scene import scene, shared_scene  # noqa: F401
from tests.triggers import triggers_off

DATABASE_FIXTURES = {"db", "transactional_db", "django_db_setup", "live_server"}

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def pytest_itemcollected(item):
    if item.get_closest_marker("django_db") or DATABASE_FIXTURES & set(item.fixturenames):
        item.add_marker("database")
    if getattr(item, "callspec", None) and item.callspec.params.get("kind") == "postgresql":
        item.add_marker("postgresql")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Slow tests first: one worker then has their installations, and the others take the rest."""
    items.sort(key=lambda item: not item.get_closest_marker("processes"))


def pytest_collection_finish():
    gc.freeze()  # The libraries and the collected tests are here to stay: do not sweep them.
    gc.set_threshold(50_000)


@pytest.fixture(scope="session", autouse=True)
def _empty_audit_tables_too():
    """Django empties the tables after a transactional test, which the triggers would refuse."""
    flush = TransactionTestCase._fixture_teardown
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(TransactionTestCase, "_fixture_teardown", triggers_off()(flush))
        yield


@pytest.fixture
def cast(db):
    cache.clear()
    return Cast.create()


@pytest.fixture
def draft(cast):
    return cast.draft()


@pytest.fixture
def campaign(cast):
    return cast.running()


@pytest.fixture
def item(cast, campaign):
    return add_items(cast.maker, campaign, ["A"])[0]


@pytest.fixture
def signed_in(client):
    """`signed_in(user)` is the test client, acting as that user."""

    def sign_in(user):
        client.force_login(user, "django.contrib.auth.backends.ModelBackend")
        return client

    return sign_in


@pytest.fixture
def site_administrator(cast):
    return make_user("site", "Buying Office", "administration", is_site_administrator=True)


@pytest.fixture
def mail_set_up(settings):
    """Mail goes to `mailoutbox`, and the worker's tasks run at once."""
    settings.RELTEST_SENDS_MAIL = True
    settings.TASKS = {"default": {"BACKEND": "django_tasks.backends.immediate.ImmediateBackend"}}
