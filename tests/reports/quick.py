import pytest
from django.template import engines

from reports.content import document

COVER_ALONE = """{% extends "reports/report.html" %}
{% block sections %}<a id="sources"></a><a id="signature"></a>{% endblock %}"""


@pytest.fixture
def quick_pages(monkeypatch):
    """Page one instead of the report's many. Proof, PDF and signature stay real."""
    cover = engines["django"].from_string(COVER_ALONE)
    monkeypatch.setattr(document, "render_to_string", lambda _name, context: cover.render(context))
