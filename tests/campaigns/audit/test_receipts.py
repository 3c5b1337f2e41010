import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from campaigns.models import Campaign, Item
from campaigns.services.approvals import approve
from campaigns.services.campaigns import close_campaign, reopen_campaign, update_campaign
from campaigns.services.classifications import propose_classification
from campaigns.services.corrections import correct, void
from campaigns.services.members import add_member, members_of, remove_member
from campaigns.services.periods import log_period, stop_items
from campaigns.services.proposals import revoke
from campaigns.services.statements import countersign, dissent
from tests.cast import hour


@pytest.fixture
def sent(item, mail_set_up, mailoutbox, django_capture_on_commit_callbacks):
    """`sent(service, ...)` is the mail that the one action causes."""

    def by(service, *arguments, **keywords):
        mailoutbox.clear()
        with django_capture_on_commit_callbacks(execute=True):
            service(*arguments, **keywords)
        return list(mailoutbox)

    return by


def only_receipt(messages, user):
    [message] = messages
    campaign = Campaign.objects.get()
    assert message.to == [user.email]
    assert f"entry {campaign.audit_length}, whose hash is\n{campaign.audit_head}" in message.body
    return message


def test_closing_and_reopening_are_mailed_to_the_supplier(cast, campaign, sent):
    update_campaign(cast.buyer, campaign, name="Radios\nBcc: spy@example.org")
    closing = sent(close_campaign, cast.buyer, campaign, logs_complete_through=hour(24))
    message = only_receipt(closing, cast.maker)
    assert message.subject == "[reltest] Radios Bcc: spy@example.org: Campaign closed"
    assert "Nothing after 2024-01-02 00:00 (UTC) counts." in message.body
    reopening = sent(reopen_campaign, cast.buyer, campaign, reason="Late\nReceipt: none")
    assert "> Late\n> Receipt: none" in only_receipt(reopening, cast.maker).body


def test_a_change_is_mailed_to_the_party_whose_record_it_is(cast, campaign, item, fail, sent):
    failure, everything = fail(5), Item.objects.all()
    mail = sent(correct, cast.buyer, failure, {"at": hour(4)}, reason="The clock")
    assert "this changed: failure (1)." in only_receipt(mail, cast.maker).body
    only_receipt(sent(void, cast.buyer, failure, reason="Twice"), cast.maker)
    for starter, stopper, at in ((cast.maker, cast.buyer, 0), (cast.buyer, cast.maker, 10)):
        log_period(starter, item, start=hour(at), relevant=False)
        only_receipt(sent(stop_items, stopper, campaign, everything, at=hour(at + 5)), starter)


def test_an_outcome_and_its_receipt_are_one_mail(cast, fail, sent):
    proposal = propose_classification(
        cast.maker, fail(5), failure_class="misuse", stress="Heat", evidence="A log"
    )
    for decide, outcome in ((approve, "approved"), (revoke, "revoked")):
        message = only_receipt(sent(decide, cast.buyer, proposal, reason="On merit"), cast.maker)
        assert message.subject.endswith(outcome)
        assert message.body.count("On merit") == 1


def test_the_last_member_hears_of_its_removal_and_of_what_follows(cast, campaign, sent):
    member = members_of(campaign).get(user=cast.maker)
    only_receipt(sent(remove_member, cast.buyer, campaign, member, reason="Gone"), cast.maker)
    closing = sent(close_campaign, cast.buyer, campaign, logs_complete_through=hour(24))
    assert f"/campaigns/{campaign.pk}/reports/" in only_receipt(closing, cast.maker).body


def test_a_statement_is_mailed_to_the_administration_and_to_colleagues(cast, campaign, sent):
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(24))
    mail = sent(dissent, cast.maker, campaign, text="Too hot")
    assert "> Too hot" in only_receipt(mail, cast.buyer).body
    add_member(cast.buyer, campaign, cast.rival, "supplier")
    told = {message.to[0] for message in sent(countersign, cast.rival, campaign)}
    assert told == {cast.buyer.email, cast.maker.email}


def test_plain_logging_mails_nothing_and_looks_nobody_up(cast, campaign, item, settings):
    settings.RELTEST_SENDS_MAIL = True
    with CaptureQueriesContext(connection) as captured:
        log_period(cast.maker, item, start=hour(0))
        stop_items(cast.maker, campaign, Item.objects.all(), at=hour(5))
    queries = [query["sql"] for query in captured]
    assert sum('FROM "campaigns_membership"' in sql for sql in queries) == 2  # for permission
    assert not any("accounts_mail" in sql for sql in queries)
