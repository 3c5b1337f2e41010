import pytest

from reports.content.verdicts import HEADLINES


@pytest.fixture
def quick_pages(monkeypatch):
    """One short page instead of the report's many. Proof, PDF and signature stay real."""

    def to_html(proof, digest, _case, assessment):
        return f"<p>{HEADLINES[proof['report']['language']][assessment.conclusion]}<p>{digest}"

    monkeypatch.setattr("reports.rendering.to_html", to_html)
