import pytest
from django.urls import reverse

from accounts.errors import Conflict
from campaigns.attention import notices_for
from campaigns.models import Attachment, Classification, Correction
from campaigns.review import review_queue
from campaigns.services import comments, corrections, proposals, statements
from campaigns.services.attachments import attach
from campaigns.services.campaigns import close_campaign
from campaigns.services.classifications import propose_classification
from campaigns.services.corrective_actions import propose_corrective_action
from campaigns.services.notices import dismiss_notice
from campaigns.statements.position import SupplierPosition
from reports.models import Report
from tests.cast import hour
from tests.routes.world import ACTION, MISUSE, upload


@pytest.fixture
def propose(cast, fail):
    return lambda at: propose_classification(cast.maker, fail(at), failure_class="misuse", **MISUSE)


def said(user):
    return [notice.text for notice in notices_for(user)]


def test_a_request_for_evidence_is_the_proposers_until_it_answers(
    cast, campaign, propose, api, mail_set_up, mailoutbox
):
    def turn():
        [listed] = api(cast.auditor, campaign).get("approvals/?state=proposed").json()["results"]
        to_decide = proposals.pending_by_approver([campaign.pk])[campaign.pk, "administration"]
        return listed["awaits"], listed["evidence_request"], to_decide, said(cast.maker)

    proposal = propose(5)
    mailoutbox.clear()
    comments.ask_for_evidence(cast.buyer, proposal, reason="Send the log")
    [mail] = mailoutbox
    assert mail.to == [cast.maker.email]
    assert "> Send the log" in mail.body
    comments.add_comment(cast.maker, proposal, text="On Monday")
    assert turn() == ("supplier", "Send the log", 0, ["Send the log"])
    assert (said(cast.buyer), proposals.count_pending(campaign.pk)) == ([], 1)
    comments.answer_request(cast.maker, proposal, text="Here", files=[upload()])
    assert turn() == ("administration", None, 1, [])
    assert Attachment.objects.get().record_kind == "classification"
    with pytest.raises(Conflict):
        comments.answer_request(cast.maker, proposal, text="Again")


def test_a_decline_shows_until_it_is_dismissed_or_proposed_again(
    cast, campaign, propose, signed_in, django_assert_num_queries
):
    first, second = propose(5), propose(6)
    attach(cast.maker, first, upload())
    comments.ask_for_evidence(cast.buyer, first, reason="Dismissed, and then left unanswered")
    dismiss_notice(cast.maker, campaign, notices_for(cast.maker)[0].sequence)
    proposals.decline(cast.buyer, first, reason="No dent")
    proposals.decline(cast.buyer, second, reason="No scratch")
    with django_assert_num_queries(7):
        newest, oldest = notices_for(cast.maker)
    client = signed_in(cast.maker)
    assert "No dent" in client.get("/").text
    dismiss_notice(cast.maker, campaign, newest.sequence)
    assert (said(cast.maker), said(cast.buyer), said(cast.auditor)) == (["No dent"], [], [])
    form = client.get(oldest.reply_url).context["form"]
    assert {name: form[name].value() for name in MISUSE} == MISUSE
    client.post(oldest.reply_url, MISUSE | {"keep_files": "on"})
    again = Classification.objects.get(state="proposed")
    assert said(cast.maker) == []
    assert Attachment.objects.filter(record_id=again.pk).get().name == "note.txt"


def test_a_declined_action_or_correction_gives_one_notice_and_its_text(
    cast, campaign, fail, signed_in
):
    failure = fail(1, failure_type="seal")
    fail(2, failure_type="seal")
    action = propose_corrective_action(cast.maker, campaign, **ACTION)
    proposals.decline(cast.buyer, action, reason="Unproven")
    moved = corrections.correct(cast.maker, failure, {"at": hour(3)}, reason="Clock")
    proposals.decline(cast.buyer, moved, reason="It was right")
    of_correction, of_action = notices_for(cast.maker)
    client = signed_in(cast.maker)
    assert client.get(of_action.reply_url).context["form"]["proof"].value() == ACTION["proof"]
    form = client.get(of_correction.reply_url).context["form"]
    shown = {field.name: field.value() for field in form if field.value() not in (None, False)}
    client.post(of_correction.reply_url, shown)
    again = Correction.objects.get(state="proposed")
    assert (again.new, again.reason, said(cast.maker)) == (moved.new, "Clock", ["Unproven"])


def test_proposals_are_decided_in_a_row(cast, campaign, propose, signed_in):
    made = [propose(at) for at in (1, 2, 3, 4)]
    client, url = signed_in(cast.buyer), review_queue(campaign, "administration")[0].url(campaign)
    for place, decision in enumerate(("approve", None, "ask", "decline"), 1):
        page = client.get(url)
        assert f"Proposal {place} of 4" in page.text
        body = {"reason": "Seen", "decision": decision}
        url = client.post(url, body).url if decision else page.context["skip_url"]
    assert url == reverse("campaigns:approvals", args=[campaign.pk])
    states = list(Classification.objects.order_by("pk").values_list("state", flat=True))
    assert states == ["approved", "proposed", "proposed", "declined"]
    assert [place.pk for place in review_queue(campaign, "administration")] == [made[1].pk]


def test_a_comment_after_closing_outdates_no_countersignature_and_no_report(cast, campaign, fail):
    failure = fail(5)
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(10))
    statements.countersign(cast.maker, campaign)
    report = Report(campaign=campaign, trail_length=campaign.audit_length - 1)  # as if just issued
    for text in ("The unit is in store", "On shelf 3"):
        comments.add_comment(cast.buyer, failure, text=text)
    campaign.refresh_from_db()
    assert SupplierPosition.of(campaign).countersignature
    assert not report.is_behind
