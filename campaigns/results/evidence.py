"""What a campaign holds for its tests by simulation and its predictions, ready for analysis."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from analysis import prediction as analysed
from analysis.requirement import SIMULATED_KINDS, Requirement, RequirementKind
from campaigns.models import Campaign, PartsList, Prediction, ScheduleDraw, Trial
from campaigns.models.attachment import Attachment
from campaigns.models.base import State


def case_evidence(campaign: Campaign, requirements: Sequence[Requirement]) -> dict[str, Any]:
    """Keyword arguments for a `Case`. A campaign of field data alone costs no query."""
    kinds = {requirement.kind for requirement in requirements}
    evidence: dict[str, Any] = {}
    if not kinds.isdisjoint(SIMULATED_KINDS):
        parts_list = current_parts_list(campaign)
        draws = ScheduleDraw.objects.filter(campaign=campaign)
        trials = Trial.objects.filter(campaign=campaign, voided=False)
        evidence["parts"] = parts_list.components() if parts_list else ()
        evidence["draws"] = tuple(draw.for_analysis() for draw in draws)
        evidence["trials"] = tuple(trial.for_analysis() for trial in trials)
    if RequirementKind.PREDICTION in kinds:
        evidence["predictions"] = _predictions(campaign)
    return evidence


def current_parts_list(campaign: Campaign) -> PartsList | None:
    return PartsList.objects.filter(campaign=campaign).last()


def predictions_in_force(campaign: Campaign) -> dict[int, Prediction]:
    """By requirement: the latest that was agreed, or while none was, the latest that stands."""
    standing = Prediction.objects.filter(campaign=campaign).exclude(state=State.WITHDRAWN)
    ranked = sorted(standing, key=lambda row: (row.state == State.APPROVED, row.pk))
    return {row.requirement_id: row for row in ranked}


def _predictions(campaign: Campaign) -> tuple[analysed.Prediction, ...]:
    files = defaultdict(list)
    attached = Attachment.objects.filter(campaign=campaign, record_kind=Prediction.kind())
    for file in attached.defer("content"):
        files[file.record_id].append(file)
    return tuple(
        analysed.Prediction(
            requirement=str(row.requirement_id),
            value=row.value,
            statements={k: row.statements[k] for k in analysed.STATEMENTS if k in row.statements},
            # A file added after the decision was not before the administration.
            files=tuple(
                analysed.SupportingFile(file.name, file.sha256)
                for file in files[row.pk]
                if row.is_pending or file.created_in <= row.version
            ),
            sources_agreed=row.state == State.APPROVED,
            relies_on=tuple(map(str, row.relies_on)),
        )
        for _key, row in sorted(predictions_in_force(campaign).items())
    )
