"""Mail that reminds a party to sign last month off."""

from collections.abc import Collection
from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.mail import mail_is_set_up
from campaigns import access, outbox
from campaigns.display import show_instant
from campaigns.models import Announcement, Campaign, Requirement
from campaigns.models.requirement import LOG_METHODS
from campaigns.notifications import tell
from campaigns.sign_offs import SignOffs, start_of_month

SECOND_REMINDER = timedelta(days=7)


def send_reminders() -> None:
    """When a month has ended, and once more a week later. The worker calls it every hour."""
    if not mail_is_set_up():
        return
    with_logs = Requirement.objects.filter(method__in=LOG_METHODS).values("campaign")
    for campaign in Campaign.objects.filter(status__in=access.RUNNING, pk__in=with_logs):
        sign_offs = SignOffs.of(campaign)
        if roles := [role for role in access.PARTIES if sign_offs.owes_last_month(role)]:
            _remind(campaign, roles)


@transaction.atomic
def _remind(campaign: Campaign, roles: Collection[str]) -> None:
    now, month_end = timezone.now(), start_of_month(campaign)
    due = month_end + SECOND_REMINDER if now >= month_end + SECOND_REMINDER else month_end
    told, _created = Announcement.objects.select_for_update().get_or_create(campaign=campaign)
    if told.reminded_at is None or told.reminded_at < due:
        _write(campaign, roles, month_end)
        told.reminded_at = now
        told.save()


@outbox.in_each_language
def _write(campaign: Campaign, roles: Collection[str], month_end: datetime) -> None:
    message = _(
        "Your side has not signed off the log through %s. Please check the figures, and "
        "either state that the log is complete and right, or say what is wrong."
    )
    news = message % show_instant(month_end, campaign.zone)
    tell(campaign, roles, _("Please sign off last month"), news)
