"""Signing the log off through a date, or disputing it."""

import math
from datetime import datetime

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.models import User
from campaigns import access
from campaigns.audit.ledger import Ledger, recording
from campaigns.audit.milestones import last_closing
from campaigns.display import show_instant
from campaigns.models import Campaign, SignOff
from campaigns.notifications import announce_sign_off
from campaigns.results.totals import Totals, totals_through
from campaigns.services.log_rules import check_instant
from campaigns.sign_offs import SignOffs
from plans.text import InputError

# Each moves the trail, and a final report is refused if that happens while it is made.
MAX_AFTER_CLOSING = 5


def sign_off(
    user: User,
    campaign: Campaign,
    *,
    through: datetime,
    dispute: str = "",
    total_time: float | None = None,
    real_time: float | None = None,
    failures: int | None = None,
) -> SignOff:
    """With words in `dispute`, the party objects instead.

    Give the `total_time` or `real_time`, and the `failures`, that the signer saw, and a log that
    differs is not signed.
    """
    dispute = dispute.strip()
    action = gettext_noop("log disputed") if dispute else gettext_noop("log signed off")
    with recording(user, campaign, action, roles=access.PARTIES, statuses=access.STARTED) as ledger:
        current = ledger.campaign
        check_instant(current, through, "through")
        _require_not_flooding(ledger)
        totals = totals_through(current, through)
        if not dispute:
            _require_no_retreat(current, ledger.role, through)
            _require_as_seen(totals, total_time, failures)
            _require_as_seen(totals, real_time and real_time * current.factor, failures)
        record = SignOff(
            through=through, dispute=dispute, total_time=totals.time, failures=totals.failures
        )
        ledger.add(record)
        ledger.change(current, agreed_through=SignOffs.of(current).agreed_through())
        announce_sign_off(record)
    return record


def _require_not_flooding(ledger: Ledger) -> None:
    closing = ledger.campaign.status in access.CLOSED and last_closing(ledger.campaign)
    own = ledger.records(SignOff).filter(logged_as=ledger.role)
    if closing and own.filter(created_in__gt=closing.sequence).count() >= MAX_AFTER_CLOSING:
        message = _(
            "Your side has entered %d sign-offs and disputes since the campaign was closed, "
            "which is the limit."
        )
        raise Conflict(message % MAX_AFTER_CLOSING)


def _require_no_retreat(campaign: Campaign, role: str, through: datetime) -> None:
    """Or a party could free itself from the other's approval."""
    earlier = SignOffs.of(campaign).positions[role].through
    if earlier and through < earlier:
        message = _(
            "Your side has already signed off through %s. Give that date or a later one. If "
            "something before it is wrong, dispute it or enter a correction."
        )
        raise InputError(message % show_instant(earlier, campaign.zone), field="through")


def _require_as_seen(totals: Totals, time: float | None, failures: int | None) -> None:
    same_time = time is None or math.isclose(time, totals.time, rel_tol=1e-6)
    if not same_time or failures not in (None, totals.failures):
        raise Conflict(
            _(
                "The figures through that date are not the ones that you saw, so nothing was "
                "signed. Check them, and sign off again if you agree."
            )
        )
