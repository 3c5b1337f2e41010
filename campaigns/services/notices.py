from django.http import Http404

from accounts.models import User
from campaigns import access
from campaigns.models import Campaign, Dismissal


def dismiss_notice(user: User, campaign: Campaign, sequence: int) -> None:
    """For this person alone. It changes nothing in the campaign, so it leaves no audit entry."""
    current = access.membership_in(user, campaign.pk, access.PARTIES).campaign
    if sequence > current.audit_length:
        raise Http404
    Dismissal.objects.get_or_create(user=user, campaign=current, sequence=sequence)
