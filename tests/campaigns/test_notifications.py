import pytest
from django.utils import timezone
from django_tasks_db.models import DBTaskResult

from campaigns.services.classifications import propose_classification
from campaigns.services.corrective_actions import agree_corrective_action, propose_corrective_action
from campaigns.services.periods import log_period
from campaigns.services.proposals import decline, withdraw
from campaigns.services.schedules import agree_parts_list, submit_parts_list
from tests.campaigns.acceptance import cases
from tests.cast import hour

EVERYONE = ["auditor@example.org", "buyer@example.org", "maker@example.org"]


@pytest.fixture
def deliver(settings, mailoutbox, item):
    """Sets mail up. Calling it does the worker's job, and gives what was sent."""
    settings.RELTEST_SENDS_MAIL = True

    def work():
        mailoutbox.clear()
        while queued := DBTaskResult.objects.ready().first():
            queued.task.call(*queued.args_kwargs["args"])
            queued.delete()
        return sorted(mailoutbox, key=lambda message: message.to)

    return work


def propose(cast, failure):
    return propose_classification(
        cast.maker, failure, failure_class="misuse", stress="Heat", evidence="A log"
    )


def test_nothing_is_queued_without_mail(cast, fail):
    propose(cast, fail(5))
    assert not DBTaskResult.objects.exists()


def test_a_proposal_goes_to_the_administration_and_its_outcome_back(cast, fail, deliver):
    proposal = propose(cast, fail(5))
    [message] = deliver()
    assert message.to == ["buyer@example.org"]
    assert proposal.get_absolute_url() in message.body
    decline(cast.buyer, proposal, reason="It was a cold day.")
    [message] = deliver()
    assert message.to == ["maker@example.org"]
    assert "Declined: It was a cold day." in message.body


def test_a_crossed_boundary_is_announced_to_all_once(cast, item, fail, deliver):
    log_period(cast.maker, item, start=hour(0), end=hour(100))
    fail(10), fail(20)
    assert deliver() == []
    fail(30)
    messages = deliver()
    assert [message.to[0] for message in messages] == EVERYONE
    assert messages[0].body.startswith("Reject")
    fail(40)
    assert deliver() == []


def test_an_acceptance_by_running_time_alone_is_announced(cast, item, deliver, monkeypatch):
    monkeypatch.setattr(timezone, "now", lambda: hour(100))
    log_period(cast.maker, item, start=hour(0))
    assert deliver() == []
    monkeypatch.setattr(timezone, "now", lambda: hour(2201))
    assert [message.body[:6] for message in deliver()] == ["Accept"] * 3


def test_a_verdict_comes_with_its_cautions(fail, deliver):
    fail(10), fail(20), fail(30)
    body = deliver()[0].body
    assert "provisional" in body
    assert "outside their item's logged operating time" in body


def test_the_administration_hears_that_a_proposal_no_longer_awaits_it(cast, fail, deliver):
    proposal = propose(cast, fail(5))
    deliver()
    withdraw(cast.maker, proposal, reason="It was a cold day.")
    [message] = deliver()
    assert (message.to, message.subject[-9:]) == (["buyer@example.org"], "withdrawn")


def test_a_corrective_action_goes_to_whoever_must_act_next(cast, campaign, fail, deliver):
    fail(5, failure_type="Fan")
    stated = {"description": "A new fan", "proof": "A test", "applied_to_all": True}
    action = propose_corrective_action(
        cast.buyer, campaign, failure_type="Fan", applied_at=hour(9), **stated
    )
    assert [message.to for message in deliver()] == [["maker@example.org"]]
    agree_corrective_action(cast.maker, action)
    assert [message.to for message in deliver()] == [["buyer@example.org"]]


def test_a_parts_list_goes_to_the_other_party_and_its_agreement_back(cast, deliver):
    parts_list = submit_parts_list(cast.maker, cases.started(cast), cases.PARTS)
    [message] = deliver()
    assert (message.to, "awaits your agreement" in message.subject) == (["buyer@example.org"], True)
    agree_parts_list(cast.buyer, parts_list)
    [message] = deliver()
    assert (message.to, "is agreed" in message.subject) == (["maker@example.org"], True)
