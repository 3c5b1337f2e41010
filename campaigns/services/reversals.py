from django.core.exceptions import PermissionDenied
from django.http import Http404
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.models import User
from campaigns import access
from campaigns.audit.ledger import recording
from campaigns.models import Campaign, ReversalAcceptance
from campaigns.notifications import announce_acceptance
from campaigns.reversals import Reversal, known_reversals


def reversals_to_accept(campaign: Campaign, sequence: int, role: str) -> list[Reversal]:
    """One action can reverse the decisions on several requirements."""
    found = [each for each in known_reversals(campaign) if each.sequence == sequence]
    if not found:
        raise Http404
    if found[0].role == role:
        raise PermissionDenied(_("Only the other party can accept a reversal."))
    return found


def accept_reversal(
    user: User, campaign: Campaign, sequence: int, *, reason: str = ""
) -> ReversalAcceptance:
    """Accept what the other party's action at that audit entry did to the decision."""
    action = gettext_noop("reversal accepted")
    with recording(user, campaign, action, roles=access.PARTIES, statuses=access.STARTED) as ledger:
        reversals = reversals_to_accept(ledger.campaign, sequence, ledger.role)
        if all(each.accepted for each in reversals):
            raise Conflict(_("This reversal needs no further acceptance."))
        ledger.reason = reason.strip()
        acceptance = ledger.add(ReversalAcceptance(sequence=sequence, reason=ledger.reason))
        announce_acceptance(acceptance)
    return acceptance
