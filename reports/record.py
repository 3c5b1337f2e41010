"""A campaign's rows as the proof's record of who supplied, excluded and corrected what."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime

from django.db.models import Count
from django.utils.text import capfirst

from accounts.models.users import Role
from campaigns.access import PARTIES
from campaigns.audit.rows import recorded_models, stored_value
from campaigns.display import correction_changes, show_stored
from campaigns.models import (
    Attachment,
    Campaign,
    Classification,
    Correction,
    CorrectiveAction,
    Membership,
    Requirement,
)
from campaigns.models.base import CampaignRecord, Proposal, State
from campaigns.models.classification import IN_FORCE
from campaigns.models.imports import ImportWithdrawal
from campaigns.models.invitation import Invitation
from campaigns.results import Snapshot
from campaigns.results.evidence import current_parts_list, predictions_in_force
from campaigns.services.correctable import CORRECTABLE
from campaigns.services.corrections import corrected_record
from campaigns.services.proposals import count_pending
from reports import proof
from reports.models import Report

NOT_DATA = (Invitation, Membership, Requirement, Report)
FILE_FIELDS = ("name", "size", "sha256")


def read_record(snapshot: Snapshot) -> proof.Record:
    """Call it in the snapshot's `consistent_reading`, with the report's language active."""
    campaign = snapshot.campaign
    corrections = [*_corrections(campaign), *_withdrawn_imports(campaign)]
    return proof.Record(
        campaign=_campaign(campaign),
        exclusions=list(_exclusions(snapshot)),
        corrections=sorted(corrections, key=lambda each: each["proposed"]["at"]),
        contributions=list(_contributions(campaign)),
        files=list(_files(campaign)),
        notices=[],
        agreements=list(_agreements(campaign)),
    )


def iso(instant: datetime) -> str:
    return instant.isoformat(timespec="seconds")


def _campaign(campaign: Campaign) -> proof.CampaignRecord:
    closed = campaign.logs_complete_through
    return proof.CampaignRecord(
        id=campaign.pk,
        name=campaign.name,
        equipment=campaign.equipment,
        description=campaign.description,
        administration=campaign.administration.name,
        supplier=campaign.supplier.name,
        is_made_up=campaign.is_made_up,
        logs_complete_through=iso(closed) if closed else None,
        further_classes=campaign.further_classes,
        pending_proposals=count_pending(campaign.pk),
        audit=proof.AuditHead(length=campaign.audit_length, hash=campaign.audit_head),
    )


def _exclusions(snapshot: Snapshot) -> Iterator[proof.ExclusionRecord]:
    rows = {pk: row for row, pk in enumerate(snapshot.failure_ids.tolist())}
    files: dict[tuple[str, int | None], list[str]] = defaultdict(list)
    attachments = Attachment.objects.filter(campaign=snapshot.campaign)
    for kind, pk, name in attachments.values_list("record_kind", "record_id", "name"):
        files[kind, pk].append(name)
    in_force = Classification.objects.filter(
        campaign=snapshot.campaign, state__in=IN_FORCE, failure__voided=False
    ).select_related(
        "logged_by",
        "decided_by",
        "primary__item",
        "corrective_action__decided_by",
        "corrective_action__supplier_agreed_by",
    )
    for each in in_force.order_by("failure__at", "failure"):
        primary, action = each.primary, each.corrective_action
        primary_at = primary.at if primary else each.outside_primary_at
        yield {
            "failure": rows[each.failure_id],
            "state": each.state,
            "class": each.failure_class,
            "evidence": each.evidence,
            "primary": primary.item.name if primary else each.outside_primary,
            "primary_at": iso(primary_at) if primary_at else None,
            "delay_approved": each.delay_approved,
            "stress": each.stress,
            "corrective_action": _corrective_action(action) if action else None,
            "files": [
                *files[each.kind(), each.pk],
                *files["failure", each.failure_id],
                *files[CorrectiveAction.kind(), each.corrective_action_id],
            ],
            "proposed": _entered(each),
            "decided": _decided(each),
            "decision_reason": each.decision_reason,
        }


def _corrective_action(action: CorrectiveAction) -> proof.CorrectiveActionRecord:
    agreed = (action.supplier_agreed_by, action.decided_by)
    return proof.CorrectiveActionRecord(
        description=action.description,
        applied_at=iso(action.applied_at),
        proof=action.proof,
        agreed_by=[user.name for user in agreed if user],
    )


def _corrections(campaign: Campaign) -> Iterator[proof.CorrectionRecord]:
    corrections = Correction.objects.filter(campaign=campaign).order_by("pk")
    for each in corrections.select_related("logged_by", "decided_by"):
        each.campaign = campaign
        yield proof.CorrectionRecord(
            record=each.record_kind,
            subject=each.subject,
            voids=each.voids,
            changes=list(_voided_values(each) if each.voids else _changed_values(each)),
            reason=each.reason,
            state=each.state,
            proposed=_entered(each),
            decided=_decided(each),
        )


def _withdrawn_imports(campaign: Campaign) -> Iterator[proof.CorrectionRecord]:
    for each in ImportWithdrawal.listed().filter(campaign=campaign).order_by("pk"):
        yield proof.CorrectionRecord(
            record=each.target.kind(),
            subject=each.target.name,
            voids=True,
            changes=[],
            reason=each.description,
            state=each.state,
            proposed=_entered(each),
            decided=_decided(each),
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


def _agreements(campaign: Campaign) -> Iterator[proof.Agreement]:
    parts = current_parts_list(campaign)
    for role in PARTIES:
        if parts and parts.is_agreed_by(role):
            user, at = getattr(parts, f"{role}_agreed_by"), getattr(parts, f"{role}_agreed_at")
            agreed = proof.Act(name=user.name, role=str(role), at=iso(at))
            yield proof.Agreement(record=parts.kind(), requirement=None, agreed=agreed)
    for key, prediction in predictions_in_force(campaign).items():
        if prediction.state == State.APPROVED and (decided := _decided(prediction)):
            yield proof.Agreement(record=prediction.kind(), requirement=str(key), agreed=decided)


def _data_models() -> Iterator[type[CampaignRecord]]:
    for model in recorded_models():
        if issubclass(model, CampaignRecord) and model not in NOT_DATA:
            yield model


def _contributions(campaign: Campaign) -> Iterator[proof.Contribution]:
    for model in _data_models():
        records = model.objects.filter(campaign=campaign).order_by()
        if counts := dict(records.values_list("logged_as").annotate(Count("pk"))):
            yield proof.Contribution(
                record=model.kind(),
                supplier=counts.get(Role.SUPPLIER, 0),
                administration=counts.get(Role.ADMINISTRATION, 0),
            )


def _files(campaign: Campaign) -> Iterator[proof.FileRecord]:
    """Attachments, and any other record that keeps a file."""
    for model in _data_models():
        if all(hasattr(model, name) for name in FILE_FIELDS):
            records = model.objects.filter(campaign=campaign).order_by("pk")
            rows = records.values_list(*FILE_FIELDS, "logged_by__name", "logged_as", "logged_at")
            for name, size, sha256, who, role, at in rows:
                supplied = proof.Act(name=who, role=role, at=iso(at))
                yield proof.FileRecord(name=name, size=size, sha256=sha256, supplied=supplied)


def _entered(record: CampaignRecord) -> proof.Act:
    return proof.Act(name=record.logged_by.name, role=record.logged_as, at=iso(record.logged_at))


def _decided(proposal: Proposal) -> proof.Act | None:
    if proposal.decided_by is None or proposal.decided_at is None:
        return None
    role = proposal.logged_as if proposal.state == State.WITHDRAWN else Role.ADMINISTRATION
    return proof.Act(name=proposal.decided_by.name, role=str(role), at=iso(proposal.decided_at))
