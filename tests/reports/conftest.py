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


@pytest.fixture
def forge(monkeypatch):
    """`forge({old: new})` has a dishonest signer edit the pages before signing them."""
    honest = rendering.to_html

    def with_edits(edits):
        def to_html(*arguments):
            html = honest(*arguments).replace("\u00a0", " ")
            for old, new in edits.items():
                assert old in html
                html = html.replace(old, new)
            return html

        monkeypatch.setattr(rendering, "to_html", to_html)

    return with_edits
