"""A clock that a test moves by itself."""

import pytest
from django.utils import timezone

from tests.cast import hour


class Clock:
    """It stands still at so many `hours` into 2024."""

    hours = 0

    def now(self):
        return hour(self.hours)


@pytest.fixture
def clock(monkeypatch):
    clock = Clock()
    monkeypatch.setattr(timezone, "now", clock.now)
    return clock
