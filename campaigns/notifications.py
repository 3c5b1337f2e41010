"""Mail about proposals, their outcomes and crossed boundaries, where mail is set up."""

from collections.abc import Collection
from datetime import UTC, datetime

from django.db import transaction
from django.utils.translation import gettext as _
from django_tasks import task

from accounts.mail import absolute_url, mail_is_set_up, send_later
from campaigns import access
from campaigns.models import Announcement, Campaign, CorrectiveAction, Membership
from campaigns.models.base import Proposal
from campaigns.models.campaign import Status
from campaigns.results import result_of
from plans.decision import Outcome


def announce_proposal(proposal: Proposal) -> None:
    roles = access.PARTIES if isinstance(proposal, CorrectiveAction) else access.ADMINISTRATION
    news = _("%(name)s has proposed: %(kind)s, %(subject)s.") % _words(proposal, proposal.logged_by)
    subject = _("A proposal awaits you")
    _tell(
        proposal.campaign, roles, subject, news, proposal.get_absolute_url(), proposal.logged_by_id
    )


def announce_outcome(proposal: Proposal) -> None:
    news = _("%(name)s has settled: %(kind)s, %(subject)s.") % _words(proposal, proposal.decided_by)
    outcome = proposal.get_state_display()
    _tell(
        proposal.campaign,
        [proposal.logged_as],
        _("Your proposal: %s") % outcome.lower(),
        f"{news}\n\n{outcome}: {proposal.decision_reason}",
        proposal.get_absolute_url(),
        proposal.decided_by_id,
    )


def watch_verdicts(campaign: Campaign) -> None:
    """After a write, have the worker look for a changed verdict."""
    if mail_is_set_up() and campaign.status != Status.DRAFT:
        announce_verdicts.enqueue(campaign.pk, campaign.audit_length)


@task()
def announce_verdicts(campaign_id: int, audit_length: int) -> None:
    campaign = Campaign.objects.get(pk=campaign_id)
    if campaign.audit_length != audit_length:
        return  # The later write has queued its own look.
    assessment = result_of(campaign).assessment
    with transaction.atomic():
        told, _created = Announcement.objects.select_for_update().get_or_create(campaign=campaign)
        for finding in assessment.findings:
            if finding.verdict != told.verdicts.get(finding.requirement.key, Outcome.CONTINUE):
                subject = _("The verdict on “%s” has changed") % finding.title
                path = campaign.get_absolute_url()
                _tell(campaign, access.ANY_MEMBER, subject, finding.sentence, path)
            told.verdicts[finding.requirement.key] = finding.verdict
        told.save()
        # Running items can bring an acceptance with no write to mark it.
        if assessment.accepts_at and campaign.status == Status.RUNNING:
            due = datetime.fromtimestamp(assessment.accepts_at + 1, UTC)
            announce_verdicts.using(run_after=due).enqueue(campaign_id, audit_length)


def _words(proposal: Proposal, person: object) -> dict[str, object]:
    return {"name": person, "kind": proposal.kind_label(), "subject": proposal}


def _tell(
    campaign: Campaign,
    roles: Collection[str],
    subject: str,
    news: str,
    path: str,
    author_id: int | None = None,
) -> None:
    members = Membership.objects.filter(campaign=campaign, active=True, user__is_active=True)
    addresses = members.filter(role__in=roles).exclude(user=author_id)
    send_later(
        addresses.values_list("user__email", flat=True),
        f"{campaign.name}: {subject}",
        f"{news}\n\n{absolute_url(path)}\n",
    )
