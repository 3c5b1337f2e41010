from django.http import Http404

from accounts.models import User
from campaigns.models import (
    Classification,
    Correction,
    CorrectiveAction,
    ImportWithdrawal,
    Prediction,
)
from campaigns.models.base import Proposal
from campaigns.services.classifications import approve_classification
from campaigns.services.corrections import approve_correction
from campaigns.services.corrective_actions import approve_corrective_action
from campaigns.services.imports.withdrawals import approve_withdrawal
from campaigns.services.predictions import agree_data_sources


def approve(
    user: User,
    proposal: Proposal,
    *,
    reason: str,
    approve_delay: bool = False,
    together: bool = False,
) -> None:
    """Approve an exclusion, a corrective action, a correction or a prediction's sources."""
    match proposal:
        case Classification():
            approve_classification(user, proposal, reason=reason, approve_delay=approve_delay)
        case CorrectiveAction():
            approve_corrective_action(user, proposal, reason=reason)
        case Correction():
            approve_correction(user, proposal, reason=reason, together=together)
        case Prediction():
            agree_data_sources(user, proposal, reason=reason)
        case ImportWithdrawal():
            approve_withdrawal(user, proposal, reason=reason)
        case _:
            raise Http404
