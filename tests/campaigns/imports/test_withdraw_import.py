import pytest

from accounts.errors import Conflict
from campaigns.models import Classification, Correction, Failure, Item, OperatingPeriod
from campaigns.services import proposals
from campaigns.services.approvals import approve
from campaigns.services.classifications import propose_classification
from campaigns.services.corrections import correct
from campaigns.services.imports.withdrawals import withdraw_import
from tests.campaigns.imports.support import PERIODS, bring, standing
from tests.cast import hour

LOG = PERIODS + "A,@0,@10,failure\n"


def test_the_administration_withdraws_at_once_and_the_file_can_come_again(cast, campaign):
    withdraw_import(cast.buyer, bring(cast.maker, campaign, LOG), reason="The wrong file")
    assert standing(campaign) == (0, 0)
    assert Item.objects.get().voided
    bring(cast.maker, campaign, LOG)
    assert standing(campaign) == (10, 1)


def test_a_suppliers_withdrawal_waits_for_approval(cast, campaign):
    record = bring(cast.maker, campaign, LOG)
    withdrawal = withdraw_import(cast.maker, record, reason="The wrong file")
    assert (standing(campaign), proposals.count_pending(campaign.pk)) == ((10, 1), 1)
    with pytest.raises(Conflict, match="already awaits"):
        withdraw_import(cast.maker, record, reason="Again")
    approve(cast.buyer, withdrawal, reason="Agreed")
    assert standing(campaign) == (0, 0)
    with pytest.raises(Conflict, match="already withdrawn"):
        withdraw_import(cast.buyer, record, reason="Again")


def test_periods_that_it_closed_run_again_and_its_corrections_are_undone(cast, campaign):
    bring(cast.buyer, campaign, PERIODS + "A,@0,,\nB,@0,@10,\n")
    before = list(OperatingPeriod.objects.values_list("start", "end").order_by("pk"))
    second = bring(cast.buyer, campaign, PERIODS + "A,@0,@5,\nB,@0,@8,\n")
    assert standing(campaign) == (13, 0)
    withdraw_import(cast.buyer, second, reason="The wrong file")
    assert list(OperatingPeriod.objects.values_list("start", "end").order_by("pk")) == before


def test_it_is_refused_while_later_entries_rest_on_it(cast, campaign):
    bring(cast.maker, campaign, PERIODS + "A,@0,,\n")
    closing = bring(cast.maker, campaign, PERIODS + "A,@0,@5,\n")
    bring(cast.maker, campaign, PERIODS + "A,@6,@7,\n")
    with pytest.raises(Conflict, match="Later entries"):
        withdraw_import(cast.buyer, closing, reason="The wrong file")
    assert standing(campaign) == (6, 0)


def test_items_that_have_other_entries_stay_and_its_proposals_lapse(cast, campaign):
    first = bring(cast.maker, campaign, "item,at,class,evidence\nA,@1,misuse,Dropped\n")
    bring(cast.maker, campaign, PERIODS + "A,@0,@5,\n")
    withdraw_import(cast.buyer, first, reason="The wrong file")
    assert (standing(campaign), Classification.objects.get().state) == ((5, 0), "withdrawn")


def test_it_is_refused_while_one_of_its_failures_is_the_primary_of_another(cast, campaign):
    first = bring(cast.maker, campaign, LOG)
    bring(cast.maker, campaign, LOG.replace("A,", "B,"))
    primary, secondary = Failure.objects.order_by("pk")
    propose_classification(
        cast.maker, secondary, failure_class="secondary", evidence="A surge", primary=primary
    )
    with pytest.raises(Conflict, match="An exclusion rests on"):
        withdraw_import(cast.buyer, first, reason="The wrong file")
    assert standing(campaign) == (20, 2)


def test_a_correction_that_it_proposed_lapses(cast, campaign):
    bring(cast.maker, campaign, PERIODS + "A,@0,@10,\n")
    second = bring(cast.maker, campaign, PERIODS + "A,@0,@8,\n")
    withdraw_import(cast.buyer, second, reason="The wrong file")
    assert (standing(campaign), Correction.objects.get().state) == ((10, 0), "withdrawn")


def test_a_period_that_was_corrected_again_keeps_its_latest_value(cast, campaign):
    bring(cast.buyer, campaign, PERIODS + "A,@0,@10,\n")
    second = bring(cast.buyer, campaign, PERIODS + "A,@0,@8,\n")
    correct(cast.buyer, OperatingPeriod.objects.get(), {"end": hour(9)}, reason="The logbook")
    withdraw_import(cast.buyer, second, reason="The wrong file")
    assert standing(campaign) == (9, 0)
