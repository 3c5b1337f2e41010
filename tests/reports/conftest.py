import re

import pytest

from reports import rendering
from reports.content import field
from reports.issuing import draft_report


@pytest.fixture
def words(cast, monkeypatch):
    """`words(campaign)` is the text of its draft, without the slow charts and layout."""
    monkeypatch.setattr(rendering, "to_pdf", lambda html, _proof: html)
    monkeypatch.setattr(field.charts, "data_uri", str)
    for chart in ("staircase", "oc_curves", "expected_time_curves", "cumulative_failures"):
        monkeypatch.setattr(field.charts, chart, lambda *_, **__: "")

    def of(campaign):
        text = re.sub("<[^>]*>", " ", draft_report(cast.auditor, campaign))
        return re.sub(r", 20(?!24)\d\d-\d\d-\d\d \d\d:\d\d", "", " ".join(text.split()))

    return of
