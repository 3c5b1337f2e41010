"""Proposing and approving the exclusion of one failure."""

from datetime import datetime

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.models import User
from campaigns.models import Classification, CorrectiveAction, Failure
from campaigns.models.base import State
from campaigns.models.classification import FailureClass
from campaigns.services.classification_rules import check_classification, check_delay
from campaigns.services.ledger_access import as_party_while_running
from campaigns.services.proposals import deciding, settle, still_pending, submit


def propose_classification(
    user: User,
    failure: Failure,
    *,
    failure_class: str,
    evidence: str,
    primary: Failure | None = None,
    outside_primary: str = "",
    outside_primary_at: datetime | None = None,
    stress: str = "",
    corrective_action: CorrectiveAction | None = None,
) -> Classification:
    """Propose a non-relevant class. The failure counts until the administration approves.

    Only the details that belong to `failure_class` are kept.
    """
    with as_party_while_running(
        user, failure.campaign, gettext_noop("exclusion proposed")
    ) as ledger:
        proposal = Classification(
            failure=ledger.current(failure), failure_class=failure_class, evidence=evidence
        )
        if failure_class == FailureClass.SECONDARY:
            proposal.primary = ledger.current(primary) if primary else None
            proposal.outside_primary = outside_primary
            proposal.outside_primary_at = None if primary else outside_primary_at
        elif failure_class == FailureClass.MISUSE:
            proposal.stress = stress
        elif failure_class == FailureClass.DESIGN_CORRECTED and corrective_action:
            proposal.corrective_action = ledger.current(corrective_action)
        check_classification(ledger.campaign, proposal)
        return submit(ledger, proposal)


def approve_classification(
    user: User, classification: Classification, *, reason: str, approve_delay: bool = False
) -> None:
    with deciding(user, classification, gettext_noop("exclusion approved"), reason) as ledger:
        classification = still_pending(ledger, classification)
        check_classification(ledger.campaign, classification)
        action = classification.corrective_action
        if action and action.state != State.APPROVED:
            raise Conflict(
                _(
                    "Approve the corrective action instead. That excludes every failure that it "
                    "covers."
                )
            )
        ledger.change(classification, delay_approved=approve_delay and classification.is_delayed)
        check_delay(classification)
        settle(ledger, classification, State.APPROVED)
