"""Proposals that came to nothing. They show where the parties disagreed."""

from collections.abc import Mapping

from django.utils.translation import gettext as _

from analysis.prediction import PredictionTarget
from campaigns.models import Campaign, Classification, CorrectiveAction, Prediction
from campaigns.models.base import Proposal, State
from plans.figures import amount
from reports.content.failures import class_name
from reports.proof_records import DroppedProposal
from reports.record.acts import Acts

DROPPED = (State.DECLINED, State.REVOKED, State.WITHDRAWN)


def dropped_proposals(
    campaign: Campaign, rows: Mapping[int, int], acts: Acts
) -> list[DroppedProposal]:
    """`rows` gives, for the id of a failure, its row in the case."""
    proposals: list[Proposal] = []
    for model in (CorrectiveAction, Classification, Prediction):
        proposals += model.listed().filter(campaign=campaign, state__in=DROPPED).order_by("pk")
    return [
        DroppedProposal(
            record=each.kind(),
            subject=_subject(each),
            failure=rows.get(each.failure_id) if isinstance(each, Classification) else None,
            grounds=_grounds(each),
            state=each.state,
            proposed=acts.entered(each),
            decided=acts.decided(each),
            decision_reason=each.decision_reason,
        )
        for each in sorted(acts.loaded(proposals), key=lambda each: each.created_in)
    ]


def _subject(proposal: Proposal) -> str:
    """The report puts the number before it, unless the failure is void and so not among its own."""
    if isinstance(proposal, Classification) and not proposal.failure.voided:
        return proposal.failure.item.name
    return str(proposal)


def _grounds(proposal: Proposal) -> str:
    """What was claimed, and on what evidence."""
    parts: tuple[str, ...] = ()
    match proposal:
        case Classification():
            claim = class_name(proposal.failure_class)
            parts = (claim, proposal.stress, proposal.outside_primary, proposal.evidence)
        case CorrectiveAction():
            parts = (proposal.description, proposal.proof)
        case Prediction():
            target = proposal.requirement.for_analysis().criterion
            assert isinstance(target, PredictionTarget)
            value = _("Predicted: %(value)s") % {"value": amount(proposal.value, target.unit_name)}
            parts = (value, proposal.description)
    return " · ".join(filter(None, parts))
