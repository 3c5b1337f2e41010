"""The actions that other code looks for in the trail. They are stored, so they never change."""

from django.utils.translation import gettext_noop

from campaigns.models import AuditEntry, Campaign

CLOSED = gettext_noop("campaign closed")
REOPENED = gettext_noop("campaign reopened")
REPORT_ISSUED = gettext_noop("report issued")
JOINED = gettext_noop("invitation accepted")


def last_closing(campaign: Campaign) -> AuditEntry | None:
    """As of the point of the trail at which `campaign` was read."""
    entries = AuditEntry.objects.filter(campaign=campaign, sequence__lte=campaign.audit_length)
    return entries.filter(action=CLOSED).only("sequence", "at").last()
