import pytest

from tests.cast import make_user


@pytest.fixture
def site_administrator(cast):
    return make_user("site", "Buying Office", "administration", is_site_administrator=True)


@pytest.fixture
def mail_set_up(settings):
    """Mail goes to `mailoutbox`, and the worker's tasks run at once."""
    settings.RELTEST_SENDS_MAIL = True
    settings.TASKS = {"default": {"BACKEND": "django_tasks.backends.immediate.ImmediateBackend"}}
