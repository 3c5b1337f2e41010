"""The users and the running campaign that a module's tests start from, made only once."""

from copy import deepcopy
from dataclasses import dataclass

import pytest
from django.core.cache import cache
from django.db import transaction

from accounts.models import User
from campaigns.models import Campaign
from tests.cast import Cast, make_user
from tests.routes.world import World


@dataclass
class Scene:
    cast: Cast
    site_administrator: User
    running: Campaign

    def world(self, status):
        return World(self.cast, status, None if status == "draft" else self.running)


@pytest.fixture(scope="module")
def shared_scene(django_db_setup, django_db_blocker):
    """As in Django's `setUpTestData`, each test runs in a savepoint of this transaction."""
    with django_db_blocker.unblock(), transaction.atomic():
        cast = Cast.create()
        site = make_user("site", "Buying Office", "administration", is_site_administrator=True)
        yield Scene(cast, site, cast.running())
        transaction.set_rollback(True)


@pytest.fixture
def scene(shared_scene, db):
    cache.clear()
    return deepcopy(shared_scene)
