"""Corrective actions, each of which excludes a whole type of failure once both parties agree."""

from datetime import datetime

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.models import User
from accounts.models.users import Role
from campaigns import access
from campaigns.audit.ledger import Ledger, recording
from campaigns.models import Campaign, Classification, CorrectiveAction, Failure
from campaigns.models.base import State
from campaigns.models.classification import IN_FORCE, FailureClass
from campaigns.notifications import announce_agreement
from campaigns.services.ledger_access import as_party_while_running
from campaigns.services.log_rules import check_instant
from campaigns.services.proposals import deciding, settle, still_pending, submit
from plans.text import InputError


def propose_corrective_action(
    user: User,
    campaign: Campaign,
    *,
    failure_type: str,
    description: str,
    applied_at: datetime,
    applied_to_all: bool,
    proof: str,
) -> CorrectiveAction:
    """Propose the action, and with it the exclusion of each earlier failure of its type."""
    with as_party_while_running(
        user, campaign, gettext_noop("corrective action proposed")
    ) as ledger:
        if not applied_to_all:
            message = _("A corrective action counts only once every item has received it.")
            raise InputError(message, field="applied_to_all")
        check_instant(ledger.campaign, applied_at, "applied_at")
        action = CorrectiveAction(
            failure_type=" ".join(failure_type.split()),
            description=description.strip(),
            applied_at=applied_at,
            proof=proof.strip(),
            supplier_agreed_by=user if ledger.role == Role.SUPPLIER else None,
        )
        submit(ledger, action)
        if not _cover(ledger, action):
            message = _(
                "No failure of that type that still counts came before the action. Check the "
                "type and the date."
            )
            raise InputError(message, field="failure_type")
    return action


def agree_corrective_action(user: User, action: CorrectiveAction) -> None:
    """Give the supplier's agreement to an action that the administration proposed."""
    with recording(
        user,
        action.campaign,
        gettext_noop("corrective action agreed"),
        roles=access.SUPPLIER,
        statuses=access.STARTED,
    ) as ledger:
        action = still_pending(ledger, action)
        if action.supplier_agreed_by is None:
            ledger.change(action, supplier_agreed_by=user)
            announce_agreement(action)


def approve_corrective_action(user: User, action: CorrectiveAction, *, reason: str) -> None:
    """Exclude the failures that the action covers now. One logged later needs its own approval."""
    with deciding(user, action, gettext_noop("corrective action approved"), reason) as ledger:
        action = still_pending(ledger, action)
        if action.supplier_agreed_by is None:
            raise Conflict(_("The supplier must agree to this action before you can approve it."))
        settle(ledger, action, State.APPROVED)
        _cover(ledger, action)
        for covered in action.classifications.filter(state=State.PROPOSED):
            settle(ledger, covered, State.APPROVED, announce=False)


def failures_of_type(action: CorrectiveAction) -> list[Failure]:
    typed = Failure.objects.filter(campaign=action.campaign_id, voided=False)
    spellings = typed.values_list("failure_type", flat=True).distinct()
    same = [name for name in spellings if action.is_for(name)]
    return list(typed.filter(failure_type__in=same).select_related("item").order_by("at"))


def count_covered(action: CorrectiveAction) -> int:
    """How many failures the approval of a proposed action would exclude."""
    return action.classifications.filter(state=State.PROPOSED).count() + len(_uncovered(action))


def _uncovered(action: CorrectiveAction) -> list[Failure]:
    in_force = Classification.objects.filter(
        campaign=action.campaign_id, state__in=IN_FORCE, failure__voided=False
    )
    spared = {pk for pair in in_force.values_list("failure", "primary") for pk in pair}
    spared.update(action.classifications.values_list("failure", flat=True))
    return [
        failure
        for failure in failures_of_type(action)
        if failure.at <= action.applied_at and failure.pk not in spared
    ]


def _cover(ledger: Ledger, action: CorrectiveAction) -> int:
    covered = _uncovered(action)
    for failure in covered:
        ledger.add(
            Classification(
                failure=failure,
                failure_class=FailureClass.DESIGN_CORRECTED,
                evidence=action.proof,
                corrective_action=action,
            )
        )
    return len(covered)
