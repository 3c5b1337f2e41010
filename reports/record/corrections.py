"""Corrections, voidings and withdrawn imports, whatever became of them."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from campaigns.consent import Reason
from campaigns.correction_values import correction_changes
from campaigns.models import Campaign, Correction, ImportWithdrawal
from campaigns.models.base import State
from campaigns.results import Snapshot
from reports.proof_records import CorrectionRecord
from reports.record.acts import Acts

# Fields that no verdict is computed from.
WORDING = frozenset({"name", "description", "remarks", "reference", "failure_type"})


def corrections(snapshot: Snapshot, acts: Acts) -> list[CorrectionRecord]:
    campaign = snapshot.campaign
    is_functional = any(each.consequences for each in snapshot.case.requirements)
    unused = WORDING if is_functional else WORDING | {"consequences"}
    if any(each.definition.reads_failure_types for each in snapshot.case.requirements):
        unused -= {"failure_type"}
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
            changes=[
                {"field": str(label), "old": old, "new": new}
                for label, old, new in correction_changes(each)
            ],
            reason=_(each.reason) if each.reason in tuple(Reason) else each.reason,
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
