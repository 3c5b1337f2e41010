"""What a campaign holds for its tests by simulation and its predictions, ready for analysis."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import Any

from analysis import prediction as analysed
from analysis.kinds.base import Evidence
from analysis.requirement import Requirement
from campaigns.models import Campaign, PartsList, Prediction, ScheduleDraw, Trial
from campaigns.models.attachment import Attachment
from campaigns.models.base import State
from campaigns.models.simulation import RESULT_FIELDS
from campaigns.results.tables import Tables

_PREDICTION_FIELDS = ("requirement_id", "version", "state", "value", "statements", "relies_on")
_FILE_FIELDS = ("record_kind", "record_id", "created_in", "name", "sha256")


def case_evidence(tables: Tables, requirements: Sequence[Requirement]) -> dict[str, Any]:
    """Keyword arguments for a `Case`. A campaign of field data alone costs no query."""
    evidence = judged_evidence(tables, requirements)
    if "trials" in evidence:
        parts_list = current_parts_list(tables.campaign)
        draws = ScheduleDraw.objects.filter(campaign=tables.campaign)
        evidence["parts"] = parts_list.components() if parts_list else ()
        evidence["draws"] = tuple(draw.for_analysis() for draw in draws)
    return evidence


def judged_evidence(tables: Tables, requirements: Sequence[Requirement]) -> dict[str, Any]:
    """The part on which verdicts depend."""
    read = {requirement.evidence for requirement in requirements}
    evidence: dict[str, Any] = {}
    if Evidence.TRIALS in read:
        trials = sorted(tables.records(Trial, ("number", *RESULT_FIELDS)), key=attrgetter("number"))
        evidence["trials"] = tuple(trial.for_analysis() for trial in trials)
    if Evidence.PREDICTION in read:
        evidence["predictions"] = _predictions(tables)
    return evidence


def current_parts_list(campaign: Campaign) -> PartsList | None:
    return PartsList.objects.filter(campaign=campaign).last()


def predictions_in_force(campaign: Campaign) -> dict[int, Prediction]:
    return _in_force(Prediction.objects.filter(campaign=campaign))


def _in_force(predictions: Iterable[Prediction]) -> dict[int, Prediction]:
    """By requirement: the latest that was agreed, or while none was, the latest that stands."""
    standing = (row for row in predictions if row.state != State.WITHDRAWN)
    ranked = sorted(standing, key=lambda row: (row.state == State.APPROVED, row.pk))
    return {row.requirement_id: row for row in ranked}


def _predictions(tables: Tables) -> tuple[analysed.Prediction, ...]:
    files = defaultdict(list)
    for file in tables.records(Attachment, _FILE_FIELDS):
        if file.record_kind == Prediction.kind():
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
        for _key, row in sorted(_in_force(tables.records(Prediction, _PREDICTION_FIELDS)).items())
    )
