"""Agreeing a parts list, and drawing the failures to simulate from it."""

import secrets
from collections.abc import Sequence
from dataclasses import astuple
from typing import Any

from django.core.files import File
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.models import User
from analysis.result import plain
from campaigns import access
from campaigns.audit.ledger import Ledger, recording
from campaigns.models import Campaign, PartsList, Requirement, ScheduleDraw
from campaigns.models.requirement import Method
from campaigns.notifications import announce_parts_list
from campaigns.results.evidence import current_parts_list
from campaigns.services.attachments import add_attachment
from campaigns.services.ledger_access import as_party_until_closed
from campaigns.services.trial_rules import MAX_SCHEDULED, scheduled_count
from plans.simulation.duration import FIRST_STAGE
from plans.simulation.schedule import MOST_COMPONENTS, Component
from plans.text import InputError


def submit_parts_list(
    user: User, campaign: Campaign, components: Sequence[Component], *, file: File | None = None
) -> PartsList:
    """Replace the list, with the sender's agreement to it. Sending the same list agrees to it."""
    with as_party_until_closed(user, campaign, gettext_noop("parts list entered")) as ledger:
        if not ledger.records(Requirement).filter(method=Method.SIMULATION).exists():
            raise Conflict(_("No requirement of this campaign is verified by failure simulation."))
        if len(components) > MOST_COMPONENTS or not any(entry.rate for entry in components):
            message = _("A parts list has at most %d lines, and a failure rate above 0 in one.")
            raise InputError(message % MOST_COMPONENTS)
        rows = [plain(astuple(component)) for component in components]
        current = current_parts_list(ledger.campaign)
        if current and current.rows == rows:
            return _agree(ledger, current)
        if scheduled_count(ledger.campaign):
            raise Conflict(_("Failures have been drawn from the parts list, so it is frozen."))
        parts_list = ledger.add(PartsList(rows=rows, **_agreement(ledger)))
        announce_parts_list(parts_list, user)
        if file:
            add_attachment(ledger, parts_list, file)
    return parts_list


def agree_parts_list(user: User, parts_list: PartsList) -> PartsList:
    with as_party_until_closed(
        user, parts_list.campaign, gettext_noop("parts list agreed")
    ) as ledger:
        parts_list = ledger.current(parts_list)
        if parts_list != current_parts_list(ledger.campaign):
            raise Conflict(_("A newer parts list has replaced this one. Read that one first."))
        return _agree(ledger, parts_list)


def draw_failures(
    user: User, campaign: Campaign, count: int, *, scheduled: int | None = None
) -> ScheduleDraw:
    """Add failures to the schedule. Nobody chooses the seed, and no draw can be taken back.

    `scheduled` is the length of the schedule that the caller saw, so that a retry draws nothing.
    """
    action = gettext_noop("failures drawn")
    with recording(user, campaign, action, roles=access.ADMINISTRATION) as ledger:
        parts_list, before = current_parts_list(ledger.campaign), scheduled_count(ledger.campaign)
        if parts_list is None or not parts_list.is_agreed:
            raise Conflict(_("Both parties must agree to a parts list first."))
        if scheduled not in (None, before):
            raise Conflict(_("Failures were drawn in the meantime. Look at the schedule again."))
        # Many small draws would not follow the failure rates as one large one does.
        least = 1 if before else _longest_test(ledger)
        if not least <= count <= MAX_SCHEDULED - before:
            message = _("Draw at least %(least)d. A schedule holds at most %(most)d failures.")
            raise InputError(message % {"least": least, "most": MAX_SCHEDULED}, field="count")
        return ledger.add(
            ScheduleDraw(parts_list=parts_list, count=count, seed=secrets.token_hex(8))
        )


def _longest_test(ledger: Ledger) -> int:
    tests = ledger.records(Requirement).filter(method=Method.SIMULATION)
    return max((test.plan["n"] or FIRST_STAGE for test in tests), default=1)


def _agreement(ledger: Ledger) -> dict[str, Any]:
    return {f"{ledger.role}_agreed_by": ledger.user, f"{ledger.role}_agreed_at": ledger.now}


def _agree(ledger: Ledger, parts_list: PartsList) -> PartsList:
    if not parts_list.is_agreed_by(ledger.role):
        ledger.change(parts_list, **_agreement(ledger))
        announce_parts_list(parts_list, ledger.user)
    return parts_list
