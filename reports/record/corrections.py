"""Corrections, voidings and withdrawn imports, whatever became of them."""

from collections.abc import Iterator

from django.utils.text import capfirst

from campaigns.audit.rows import stored_value
from campaigns.display import correction_changes, show_stored
from campaigns.models import Campaign, Correction, ImportWithdrawal
from campaigns.models.base import State
from campaigns.results import Snapshot
from campaigns.services.correctable import CORRECTABLE
from campaigns.services.corrections import corrected_record
from reports.proof_records import CorrectionRecord
from reports.record.acts import Acts

# Fields that no verdict is computed from.
WORDING = frozenset({"name", "description", "remarks", "reference", "failure_type"})


def corrections(snapshot: Snapshot, acts: Acts) -> list[CorrectionRecord]:
    campaign = snapshot.campaign
    is_functional = any(each.consequences for each in snapshot.case.requirements)
    unused = WORDING if is_functional else WORDING | {"consequences"}
    found = [*_corrections(campaign, unused, acts), *_withdrawn_imports(campaign, acts)]
    return sorted(found, key=lambda each: each["proposed"]["at"])


def _corrections(
    campaign: Campaign, unused: frozenset[str], acts: Acts
) -> Iterator[CorrectionRecord]:
    for each in acts.loaded(Correction.objects.filter(campaign=campaign).order_by("pk")):
        each.campaign = campaign
        yield CorrectionRecord(
            record=each.record_kind,
            subject=each.subject,
            voids=each.voids,
            changes=list(_voided_values(each) if each.voids else _changed_values(each)),
            reason=each.reason,
            state=each.state,
            proposed=acts.entered(each),
            decided=acts.decided(each),
            decision_reason=each.decision_reason,
            changes_inputs=each.state == State.APPROVED and not unused.issuperset(each.new),
        )


def _withdrawn_imports(campaign: Campaign, acts: Acts) -> Iterator[CorrectionRecord]:
    for each in acts.loaded(ImportWithdrawal.listed().filter(campaign=campaign).order_by("pk")):
        yield CorrectionRecord(
            record=each.target.kind(),
            subject=each.target.name,
            voids=True,
            changes=[],
            reason=each.description,
            state=each.state,
            proposed=acts.entered(each),
            decided=acts.decided(each),
            decision_reason=each.decision_reason,
            changes_inputs=each.state == State.APPROVED,
        )


def _changed_values(correction: Correction) -> Iterator[dict[str, str]]:
    for change in correction_changes(correction, CORRECTABLE[correction.record_kind].model):
        yield {"field": str(change.label), "old": change.old, "new": change.new}


def _voided_values(correction: Correction) -> Iterator[dict[str, str]]:
    """What the void record held, since it is no longer among the inputs."""
    record = corrected_record(correction)
    for field in record._meta.concrete_fields:
        value = stored_value(getattr(record, field.attname))
        if value and field.name in CORRECTABLE[record.kind()].fields and not field.is_relation:
            old = show_stored(field, value, correction.campaign)
            yield {"field": str(capfirst(field.verbose_name)), "old": old, "new": ""}
