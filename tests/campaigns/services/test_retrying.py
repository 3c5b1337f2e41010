import pytest

from accounts.errors import Conflict
from campaigns.models import AuditEntry, Failure, Item
from campaigns.services.corrections import correct
from campaigns.services.items import add_items
from campaigns.services.periods import log_period, stop_items
from campaigns.services.proposals import count_pending
from campaigns.services.readings import log_reading
from plans.text import InputError
from tests.cast import hour


def test_the_same_reference_and_values_log_nothing_new(fail):
    first = fail(5, reference="T-1")
    entries = AuditEntry.objects.count()
    assert fail(5, reference="T-1") == first
    assert (Failure.objects.count(), AuditEntry.objects.count()) == (1, entries)


def test_the_same_reference_with_other_values_is_refused(fail):
    fail(5, reference="T-1")
    with pytest.raises(Conflict, match="T-1"):
        fail(6, reference="T-1")


def test_a_late_retry_is_recognised_after_a_correction(cast, fail):
    first = fail(5, reference="T-1")
    correct(cast.buyer, first, {"at": hour(6)}, reason="Wrong hour.")
    assert fail(5, reference="T-1") == first


def test_a_late_retry_is_recognised_after_the_period_has_ended(cast, campaign, item):
    first = log_period(cast.maker, item, start=hour(0), reference="P-1")
    stop_items(cast.maker, campaign, Item.objects.all(), at=hour(9))
    assert log_period(cast.maker, item, start=hour(0), reference="P-1") == first


def test_causes_of_one_event_count_one_each(campaign, fail, evaluated):
    fail(5, description="Fan"), fail(5, description="Fuse")
    assert evaluated(campaign).relevant_failures == 2


def test_adding_known_items_again_adds_only_the_new(cast, campaign, item):
    assert add_items(cast.maker, campaign, ["A", " 007 "])[0] == item
    assert sorted(Item.objects.values_list("name", flat=True)) == ["007", "A"]


@pytest.mark.parametrize("names", [[], ["B", "B"], ["B", ""], ["B", "x" * 201], ["B\0"]])
def test_a_faulty_list_adds_no_item(cast, campaign, names):
    with pytest.raises(InputError):
        add_items(cast.maker, campaign, names)
    assert not Item.objects.exists()


def test_a_reading_that_awaits_approval_is_not_doubled_by_a_retry(cast, campaign, item):
    log_reading(cast.maker, item, at=hour(0), value=0)
    log_reading(cast.maker, item, at=hour(200), value=100)
    first, again = (
        log_reading(cast.maker, item, at=hour(100), value=95, reference="R-1") for _ in range(2)
    )
    assert (again, count_pending(campaign.pk)) == (first, 1)
