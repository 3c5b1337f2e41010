"""What all proposals share: being made, settled, and listed while they wait."""

from collections import Counter
from collections.abc import Collection
from contextlib import AbstractContextManager
from typing import TypeVar

from django.core.exceptions import PermissionDenied
from django.db.models import Count, Exists, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.models import User
from analysis import prediction as analysed
from campaigns import access
from campaigns.audit.ledger import Ledger, recording
from campaigns.audit.rows import kinds_of
from campaigns.discussion import requests_on_row
from campaigns.models import Classification, Correction, CorrectiveAction, Prediction
from campaigns.models.base import Proposal, State
from campaigns.models.classification import IN_FORCE
from campaigns.notifications import announce_outcome, announce_proposal
from plans.decision import Outcome

P = TypeVar("P", bound=Proposal)


def proposal_models() -> list[type[Proposal]]:
    return list(kinds_of(Proposal).values())


def count_pending(campaign_id: int) -> int:
    pending = {"campaign": campaign_id, "state": State.PROPOSED}
    return sum(model.listed().filter(**pending).count() for model in proposal_models())


def ready_to_decide(model: type[P]) -> QuerySet[P]:
    """The pending proposals that wait for nothing but their approver."""
    ready = model.listed().filter(~Exists(requests_on_row(model)), state=State.PROPOSED).order_by()
    return ready.exclude(supplier_agreed_by=None) if model is CorrectiveAction else ready


def pending_by_approver(campaign_ids: Collection[int]) -> Counter[tuple[int, str]]:
    """Those that are ready to decide, by campaign and role."""
    counts: Counter[tuple[int, str]] = Counter()
    for model in proposal_models():
        pending = ready_to_decide(model).filter(campaign__in=campaign_ids)
        for pk, role, count in pending.values_list("campaign", "logged_as").annotate(Count("pk")):
            counts[pk, model(logged_as=role).approver] += count
    return counts


def made_together(correction: Correction) -> QuerySet[Correction]:
    """The pending corrections of one action, in the order in which they can be applied."""
    return Correction.objects.filter(
        campaign=correction.campaign_id, created_in=correction.created_in, state=State.PROPOSED
    ).order_by("pk")


def submit(ledger: Ledger, proposal: P) -> P:
    ledger.add(proposal)
    announce_proposal(proposal)
    return proposal


def deciding(
    user: User, proposal: Proposal, action: str, reason: str
) -> AbstractContextManager[Ledger]:
    """Decisions go on after closing, since a final report needs every one of them."""
    roles, statuses = (proposal.approver,), access.ANY_STATUS
    return recording(user, proposal.campaign, action, roles=roles, statuses=statuses, reason=reason)


def still_pending(ledger: Ledger, proposal: P) -> P:
    proposal = ledger.current(proposal)
    if not proposal.is_pending:
        raise Conflict(
            _("This proposal is already settled. Its status is “%(state)s”.")
            % {"state": proposal.get_state_display()}
        )
    return proposal


def settle(ledger: Ledger, proposal: Proposal, state: State, *, announce: bool = True) -> None:
    ledger.change(
        proposal,
        state=state,
        decided_by=ledger.user,
        decided_at=ledger.now,
        decision_reason=ledger.reason,
    )
    if announce:
        announce_outcome(proposal)


def decline(user: User, proposal: Proposal, *, reason: str, together: bool = False) -> None:
    with deciding(user, proposal, gettext_noop("proposal declined"), reason) as ledger:
        _drop(ledger, still_pending(ledger, proposal), State.DECLINED, together)


def withdraw(user: User, proposal: Proposal, *, reason: str, together: bool = False) -> None:
    """Take back a proposal of one's own side."""
    action = gettext_noop("proposal withdrawn")
    with recording(
        user,
        proposal.campaign,
        action,
        roles=access.PARTIES,
        statuses=access.ANY_STATUS,
        reason=reason,
    ) as ledger:
        proposal = still_pending(ledger, proposal)
        if proposal.logged_as != ledger.role:
            raise PermissionDenied(_("Only the party that made a proposal can withdraw it."))
        if isinstance(proposal, Prediction) and ledger.campaign.status in access.CLOSED:
            _require_not_failing(proposal)
        _drop(ledger, proposal, State.WITHDRAWN, together)


def revoke(user: User, proposal: Classification | CorrectiveAction, *, reason: str) -> None:
    """Take back an approved exclusion or corrective action, so that its failures count again."""
    action = gettext_noop("approval revoked")
    with recording(
        user, proposal.campaign, action, roles=access.ADMINISTRATION, reason=reason
    ) as ledger:
        current = ledger.current(proposal)
        if current.state != State.APPROVED:
            raise Conflict(_("This proposal is not approved, so there is no approval to revoke."))
        _drop(ledger, current, State.REVOKED)


def _require_not_failing(prediction: Prediction) -> None:
    target = prediction.requirement.for_analysis().criterion
    assert isinstance(target, analysed.PredictionTarget)
    result = analysed.judge_prediction(target, analysed.Prediction("", prediction.value), {})
    if result.outcome is Outcome.REJECT:
        raise Conflict(
            _(
                "The campaign is closed, and this prediction fails its requirement. It can be "
                "withdrawn only if the administration reopens the campaign."
            )
        )


def _drop(ledger: Ledger, proposal: Proposal, state: State, together: bool = False) -> None:
    settle(ledger, proposal, state)
    if together and isinstance(proposal, Correction):
        for other in made_together(proposal):
            settle(ledger, other, state, announce=False)
    if isinstance(proposal, CorrectiveAction):
        for covered in proposal.classifications.filter(state__in=IN_FORCE):
            settle(ledger, covered, state, announce=False)
