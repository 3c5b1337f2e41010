import pytest

from campaigns.models import Campaign
from campaigns.results import result_of
from campaigns.services.failures import log_failure
from tests.cast import hour


@pytest.fixture
def evaluated():
    """`evaluated(campaign)` is the result of its first requirement, as it stands now."""
    return lambda campaign: result_of(Campaign.objects.get(pk=campaign.pk)).assessment.evaluations[
        0
    ]


@pytest.fixture
def fail(cast, item):
    """`fail(5)` has the supplier log a failure of the item at hour 5."""
    return lambda at, **details: log_failure(cast.maker, item, at=hour(at), **details)
