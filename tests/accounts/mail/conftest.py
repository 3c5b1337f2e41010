from datetime import timedelta

import pytest
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from tests.mail_server import running_mail_server, send_through


@pytest.fixture
def server(settings):
    with running_mail_server() as running:
        send_through(settings, running.url)
        yield running


@pytest.fixture
def work(db, monkeypatch):
    """`work(minutes=…)` lets that time pass, and then does the worker's job."""
    now = [timezone.now()]
    monkeypatch.setattr(timezone, "now", lambda: now[0])

    def after(**time):
        now[0] += timedelta(**time)
        while queued := DBTaskResult.objects.ready().first():
            queued.delete()
            queued.task.call(*queued.args_kwargs["args"])

    return after
