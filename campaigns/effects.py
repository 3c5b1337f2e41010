"""The verdict now and after an act, to be shown before anyone commits to it."""

from collections.abc import Callable
from datetime import datetime
from typing import Any

from django.db import transaction
from django.utils import timezone

from accounts.models import User
from analysis.acceptance import assess
from campaigns.models import Campaign, Correction, ImportWithdrawal
from campaigns.models.campaign import Status
from campaigns.results import result_of, take_snapshot
from campaigns.results.summary import summary
from campaigns.services.corrections import apply_correction
from campaigns.services.imports.withdrawals import undo_import
from campaigns.services.ledger_access import as_party_until_closed


def effect_of(user: User, campaign: Campaign, act: Callable[[], object]) -> dict[str, Any]:
    """Do it through its service, look, and roll it back. Raises what the service raises.

    A change that would wait for approval is shown as it would be once approved.
    """
    with transaction.atomic():
        entered = act()
        waits = isinstance(entered, Correction | ImportWithdrawal) and entered.is_pending
        if waits:
            with as_party_until_closed(user, campaign, "") as ledger:
                if isinstance(entered, Correction):
                    apply_correction(ledger, entered)
                elif isinstance(entered, ImportWithdrawal):
                    undo_import(ledger, entered.target)
        now, case = timezone.now(), take_snapshot(campaign.pk).case
        transaction.set_rollback(True)
    campaign.refresh_from_db()
    return present_verdict(campaign, now) | {"after": summary(assess(case)), "waits": waits}


def present_verdict(campaign: Campaign, now: datetime | None = None) -> dict[str, Any]:
    """A cached result is some minutes old. What ran meanwhile must not pass for an act's effect."""
    result = result_of(campaign)
    before, figures = summary(result.assessment), next(iter(result.assessment.log_results), None)
    if figures and campaign.status == Status.RUNNING:
        earned = figures.running_rate * ((now or timezone.now()) - result.as_of).total_seconds()
        before["total_time"] += earned
        before["real_time"] += earned / figures.acceleration
    return {"before": before}
