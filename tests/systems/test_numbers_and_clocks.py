import logging
import time

import numpy as np
import pytest

from analysis.history import accumulate
from analysis.per_item import instants_of_running
from tests.importing.support import read, utc


def test_logs_are_in_utc_where_django_cannot_set_the_zone(monkeypatch):
    (handler,) = (each for each in logging.getLogger().handlers if each.name == "stderr")
    record = logging.makeLogRecord({"msg": "text", "created": 0})
    try:
        with monkeypatch.context() as patch:
            patch.setenv("TZ", "Asia/Tokyo")
            time.tzset()
            assert handler.format(record).startswith("1970-01-01T00:00:00Z")
    finally:
        time.tzset()


def test_an_item_reaches_its_time_without_extended_precision(monkeypatch):
    """A long double is a plain one on Windows and on Apple's processors."""
    monkeypatch.setattr(np, "longdouble", np.float64)
    rows = ["A,2024-01-01,0", "A,2024-01-11,1000000000000"]
    rows += [f"B,2024-01-{day + 1:02},{day * 0.1:.1f}" for day in range(11)]
    history = accumulate(read("\n".join(["item,date,reading", *rows]), unit="cycles").log)
    assert instants_of_running(history, 0.9)[1] == pytest.approx(utc("2024-01-10"), abs=0.01)
