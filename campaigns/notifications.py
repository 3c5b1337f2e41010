"""Mail about proposals, parts lists, sign-offs and verdicts, where mail is set up."""

from collections.abc import Collection

from django.db import transaction
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django_tasks import task

from accounts.mail import absolute_url, mail_is_set_up
from accounts.models import User
from analysis import Evaluation
from analysis.acceptance import Finding
from analysis.instants import to_datetime
from analysis.reservations import other_warnings
from analysis.sentences import acceleration_sentence
from campaigns import access, outbox
from campaigns.audit.wording import in_own_words
from campaigns.display import show_instant
from campaigns.models import (
    Announcement,
    Campaign,
    Comment,
    Correction,
    CorrectiveAction,
    Invitation,
    Membership,
    PartsList,
    ReversalAcceptance,
    SignOff,
)
from campaigns.models.base import CampaignRecord, Proposal
from campaigns.models.campaign import Status
from campaigns.models.comment import Purpose
from campaigns.results import result_of
from campaigns.reversals import Reversal, known_reversals
from plans.acceleration import both_times
from plans.decision import Outcome


@outbox.in_each_language
def announce_proposal(proposal: Proposal) -> None:
    """Tell the party whose turn it is."""
    roles = access.SUPPLIER if proposal.awaits_agreement else (proposal.approver,)
    news = _("%(name)s has proposed: %(kind)s, %(subject)s.") % _words(proposal, proposal.logged_by)
    if isinstance(proposal, Correction):
        reason = outbox.quoted(in_own_words(proposal.reason))
        news += f"\n\n{capfirst(proposal.record_label)}:\n{reason}"
    tell(proposal, roles, _("A proposal awaits you"), news, proposal.logged_by_id)


@outbox.in_each_language
def announce_agreement(action: CorrectiveAction) -> None:
    words = _words(action, action.supplier_agreed_by)
    news = _("%(name)s has agreed for the supplier: %(kind)s, %(subject)s.") % words
    tell(action, access.ADMINISTRATION, _("A proposal awaits you"), news)


@outbox.in_each_language
def announce_outcome(proposal: Proposal) -> None:
    """Tell both parties: the outcome bears on each, whichever made the proposal."""
    news = _("%(name)s has settled: %(kind)s, %(subject)s.") % _words(proposal, proposal.decided_by)
    outcome = proposal.get_state_display()
    tell(
        proposal,
        access.PARTIES,
        _("A proposal is settled: %s") % outcome.lower(),
        f"{news}\n\n{outcome}: {proposal.decision_reason}",
        proposal.decided_by_id,
    )


@outbox.in_each_language
def announce_comment(comment: Comment, record: CampaignRecord) -> None:
    if comment.purpose == Purpose.REQUEST:
        subject = _("More evidence is requested")
        news = _("%(name)s asks for more evidence before deciding: %(kind)s, %(subject)s.")
    elif comment.purpose == Purpose.ANSWER:
        subject = _("A request for evidence is answered")
        news = _("%(name)s has answered the request for evidence: %(kind)s, %(subject)s.")
    else:
        subject, news = _("A new comment"), _("%(name)s has commented: %(kind)s, %(subject)s.")
    body = f"{news % _words(record, comment.logged_by)}\n\n{outbox.quoted(comment.text)}"
    tell(comment, access.PARTIES, subject, body, comment.logged_by_id)


@outbox.in_each_language
def announce_parts_list(parts_list: PartsList, author: User) -> None:
    """After `author` has entered the list, or agreed to it."""
    if awaited := [role for role in access.PARTIES if not parts_list.is_agreed_by(role)]:
        news = _("%s has entered a parts list for the failure simulation.") % author
        tell(parts_list, awaited, _("A parts list awaits your agreement"), news)
    else:
        news = _("%s has agreed to the parts list, so both parties now have.") % author
        tell(parts_list, access.PARTIES, _("The parts list is agreed"), news, author.pk)


@outbox.in_each_language
def announce_invitation(invitation: Invitation) -> None:
    """Tell the administration whom the supplier has invited."""
    words = {"name": invitation.logged_by, "email": invitation.email}
    news = _("%(name)s has invited %(email)s to join the campaign for the supplier.") % words
    tell(invitation, access.ADMINISTRATION, _("The supplier has invited a colleague"), news)


@outbox.in_each_language
def announce_sign_off(sign_off: SignOff) -> None:
    campaign = sign_off.campaign
    words = {
        "name": sign_off.logged_by,
        "at": show_instant(sign_off.through, campaign.zone),
        "time": both_times(sign_off.total_time, campaign.unit, campaign.factor),
        "failures": sign_off.failures,
    }
    if sign_off.dispute:
        subject = _("The log is disputed")
        news = _("%(name)s disputes the log through %(at)s.") % words + f"\n\n{sign_off.dispute}"
    else:
        subject = _("The log is signed off")
        message = _(
            "%(name)s has stated that the log is complete and right through %(at)s. Test time: "
            "%(time)s. Relevant failures: %(failures)d."
        )
        news = message % words
    tell(sign_off, access.PARTIES, subject, news, sign_off.logged_by_id)


@outbox.in_each_language
def announce_acceptance(acceptance: ReversalAcceptance) -> None:
    words = {"name": acceptance.logged_by, "entry": acceptance.sequence}
    news = _("%(name)s has accepted the reversal at audit entry %(entry)d.") % words
    tell(acceptance, access.PARTIES, _("A reversal is accepted"), news, acceptance.logged_by_id)


def watch_verdicts(campaign: Campaign) -> None:
    """After a write, have the worker look for a changed verdict."""
    if mail_is_set_up() and campaign.status != Status.DRAFT:
        announce_verdicts.enqueue(campaign.pk, campaign.audit_length)


@task()
def announce_verdicts(campaign_id: int, audit_length: int) -> None:
    campaign = Campaign.objects.get(pk=campaign_id)
    if campaign.audit_length != audit_length:
        return  # The later write has queued its own look.
    assessment, reversals = result_of(campaign).assessment, known_reversals(campaign)
    with transaction.atomic():
        told, _created = Announcement.objects.select_for_update().get_or_create(campaign=campaign)
        for finding in assessment.judged:
            # A condition that merely holds so far is no news.
            verdict = Outcome.CONTINUE if finding.is_provisional else finding.verdict
            if verdict != told.verdicts.get(finding.requirement.key, Outcome.CONTINUE):
                _announce_verdict(campaign, finding)
            told.verdicts[finding.requirement.key] = verdict
        if new := [each for each in reversals if each.sequence > told.reversals_through]:
            _announce_reversals(campaign, new)
            told.reversals_through = new[-1].sequence
        told.save()
        # The passing of time can bring a decision with no write to mark it.
        if assessment.changes_at and campaign.status == Status.RUNNING:
            due = to_datetime(assessment.changes_at + 1)
            announce_verdicts.using(run_after=due).enqueue(campaign_id, audit_length)


@outbox.in_each_language
def _announce_verdict(campaign: Campaign, finding: Finding) -> None:
    subject = _("The verdict on “%s” has changed") % finding.title
    tell(campaign, access.ANY_MEMBER, subject, _verdict_news(campaign, finding))


@outbox.in_each_language
def _announce_reversals(campaign: Campaign, new: list[Reversal]) -> None:
    zone = campaign.zone
    lines = (each.sentence(zone) if each.accepted else each.reservation(zone).text for each in new)
    tell(campaign, access.ANY_MEMBER, _("A decision was reversed"), "\n\n".join(lines))


def _verdict_news(campaign: Campaign, finding: Finding) -> str:
    """With the cautions that the page puts beside the verdict."""
    warnings = finding.result.warnings if isinstance(finding.result, Evaluation) else ()
    paragraphs = [
        finding.sentence,
        *finding.reservations,
        *other_warnings(finding.reservations, warnings),
    ]
    if campaign.acceleration and (figures := result_of(campaign).assessment.figures):
        paragraphs.append(acceleration_sentence(figures))
    if campaign.status == Status.RUNNING:
        paragraphs.append(_("This is provisional until the administration closes the campaign."))
    return "\n\n".join(paragraphs)


def _words(record: CampaignRecord, person: object) -> dict[str, object]:
    return {"name": person, "kind": record.kind_label(), "subject": record}


def tell(
    about: Campaign | CampaignRecord,
    roles: Collection[str],
    subject: str,
    news: str,
    author_id: int | None = None,
) -> None:
    """Call it from a function marked `outbox.in_each_language`."""
    campaign = about if isinstance(about, Campaign) else about.campaign
    members = Membership.objects.filter(campaign=campaign, active=True, user__is_active=True)
    addresses = members.filter(role__in=roles).exclude(user=author_id)
    outbox.send(
        addresses.values_list("user__email", flat=True),
        f"{campaign.name}: {subject}",
        f"{news}\n\n{absolute_url(about.get_absolute_url())}\n",
    )
