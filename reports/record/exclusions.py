"""The exclusions in force, with their evidence."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache, partial

from campaigns.models import Attachment, Campaign, Classification, CorrectiveAction
from campaigns.models.classification import IN_FORCE
from reports.proof_records import CorrectiveActionRecord, ExclusionRecord
from reports.record.acts import Acts, iso


def exclusions(
    campaign: Campaign, rows: Mapping[int, int], acts: Acts
) -> Iterator[ExclusionRecord]:
    """`rows` gives, for the id of a failure, its row in the case."""
    files: dict[tuple[str, int | None], list[str]] = defaultdict(list)
    attachments = Attachment.objects.filter(campaign=campaign)
    for kind, pk, name in attachments.values_list("record_kind", "record_id", "name"):
        files[kind, pk].append(name)
    in_force = Classification.objects.filter(
        campaign=campaign, state__in=IN_FORCE, failure__voided=False
    ).select_related("primary__item", "corrective_action")
    action_record = cache(partial(_corrective_action, acts=acts))  # one action covers many
    for each in acts.loaded(in_force.order_by("failure__at", "failure")):
        primary, action = each.primary, each.corrective_action
        primary_at = primary.at if primary else each.outside_primary_at
        yield {
            "failure": rows[each.failure_id],
            "state": each.state,
            "class": each.failure_class,
            "evidence": each.evidence,
            "primary": str(primary) if primary else each.outside_primary,
            "primary_at": iso(primary_at) if primary_at else None,
            "delay_approved": each.delay_approved,
            "stress": each.stress,
            "corrective_action": action_record(action) if action else None,
            "files": [
                *files[each.kind(), each.pk],
                *files["failure", each.failure_id],
                *files[CorrectiveAction.kind(), each.corrective_action_id],
            ],
            "proposed": acts.entered(each),
            "decided": acts.decided(each),
            "decision_reason": each.decision_reason,
        }


def _corrective_action(action: CorrectiveAction, acts: Acts) -> CorrectiveActionRecord:
    field = "supplier_agreed_by_id"
    agreed = (acts.setting(action, field) if getattr(action, field) else None, acts.decided(action))
    return CorrectiveActionRecord(
        description=action.description,
        applied_at=iso(action.applied_at),
        proof=action.proof,
        agreed_by=[act["name"] for act in agreed if act],
    )
