"""Daily work in a campaign that only monitors, or has only clauses."""

import pytest

from analysis.kinds.availability import AvailabilityTarget
from analysis.kinds.pattern import PatternLimit
from campaigns.models import Failure, OperatingPeriod, Upload
from campaigns.services.corrections import correct
from tests.campaigns.imports.support import at
from tests.campaigns.kinds.cases import quarter, text_of, url
from tests.cast import hour
from tests.routes.world import upload


@pytest.mark.parametrize("clauses", [(), (PatternLimit(9),)], ids=["monitoring", "clauses"])
def test_previews_and_corrections_give_the_figures(cast, signed_in, api, clauses):
    campaign, client = quarter(cast, *clauses, monitoring=not clauses), signed_in(cast.maker)
    log = upload("log.csv", at("item,start,end\nB,@100,@170").encode())
    api(cast.maker, campaign).post("uploads/", {"files": [log]}, format="multipart")
    page = text_of(client.get(Upload.objects.get().get_absolute_url()))
    assert "2,230 h 2,300 h" in page
    assert ("Verdict" in page) is bool(clauses)
    voiding = url("void", campaign, "failure", Failure.objects.last().pk)
    assert "2,230 h 2,270 h" in text_of(client.get(voiding))
    correct(cast.buyer, OperatingPeriod.objects.last(), {"end": hour(90)}, reason="Misread")
    assert "2,220 h" in text_of(client.get(url("overview", campaign)))


def test_an_outage_that_grows_too_long_rejects_with_nothing_logged(cast, api, clock):
    clock.hours = 2184
    campaign = quarter(cast, AvailabilityTarget(0.9, longest_outage=48))
    program = api(cast.maker, campaign)
    failure = {"item": "A", "at": hour(2180).isoformat(), "description": "Dead", "stopped": True}
    assert program.post("failures/", failure).status_code == 201
    # Both readings fall within the five minutes for which a result is otherwise kept.
    for clock.hours, conclusion in ((2227.99, "continue"), (2228.01, "reject")):
        assert program.get("result/").json()["conclusion"] == conclusion
