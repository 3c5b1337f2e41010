"""Which party supplied, logged and agreed to what."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from django.db.models import Count

from accounts.models.users import Role
from campaigns.access import PARTIES
from campaigns.audit.rows import recorded_models
from campaigns.models import (
    Campaign,
    Comment,
    Failure,
    Membership,
    Requirement,
    ReversalAcceptance,
    SignOff,
    Statement,
)
from campaigns.models.base import CampaignRecord, State
from campaigns.models.invitation import Invitation
from campaigns.results.evidence import current_parts_list, predictions_in_force
from reports.models import Report
from reports.proof_records import Agreement, Contribution, FileRecord, LoggedFailures
from reports.record.acts import Acts

NOT_DATA = (
    Comment,
    Invitation,
    Membership,
    Requirement,
    Report,
    ReversalAcceptance,
    SignOff,
    Statement,
)
FILE_FIELDS = ("name", "size", "sha256")


def logged_failures(
    campaign: Campaign, rows: Mapping[int, int], acts: Acts
) -> Iterator[LoggedFailures]:
    """`rows` gives, for the id of a failure, its row in the case."""
    by_entry: dict[int, list[int]] = defaultdict(list)
    live = Failure.objects.filter(campaign=campaign, voided=False).order_by("pk")
    for pk, sequence in live.values_list("pk", "created_in"):
        by_entry[sequence].append(rows[pk])
    acts.load(by_entry)
    for sequence, entered in by_entry.items():
        yield LoggedFailures(failures=entered, logged=acts.of_entry(sequence))


def failure_numbers(campaign: Campaign, rows: Mapping[int, int]) -> list[int]:
    numbers = dict(Failure.objects.filter(campaign=campaign).values_list("pk", "number"))
    return [numbers[pk] for pk in rows]


def agreements(campaign: Campaign, acts: Acts) -> Iterator[Agreement]:
    parts = current_parts_list(campaign)
    for role in PARTIES:
        if parts and parts.is_agreed_by(role):
            agreed = acts.setting(parts, f"{role}_agreed_by_id")
            yield Agreement(record=parts.kind(), requirement=None, agreed=agreed)
    for key, prediction in predictions_in_force(campaign).items():
        if prediction.state == State.APPROVED and (decided := acts.decided(prediction)):
            yield Agreement(record=prediction.kind(), requirement=str(key), agreed=decided)


def contributions(campaign: Campaign) -> Iterator[Contribution]:
    for model in _data_models():
        records = model.objects.filter(campaign=campaign).order_by()
        if counts := dict(records.values_list("logged_as").annotate(Count("pk"))):
            yield Contribution(
                record=model.kind(),
                supplier=counts.get(Role.SUPPLIER, 0),
                administration=counts.get(Role.ADMINISTRATION, 0),
            )


def files(campaign: Campaign, acts: Acts) -> Iterator[FileRecord]:
    """Attachments, and any other record that keeps a file."""
    for model in _data_models():
        if all(hasattr(model, name) for name in FILE_FIELDS):
            records = model.objects.filter(campaign=campaign).order_by("pk")
            rows = list(records.values_list(*FILE_FIELDS, "created_in"))
            acts.load(row[-1] for row in rows)
            for name, size, sha256, sequence in rows:
                supplied = acts.of_entry(sequence)
                yield FileRecord(name=name, size=size, sha256=sha256, supplied=supplied)


def _data_models() -> Iterator[type[CampaignRecord]]:
    for model in recorded_models():
        if issubclass(model, CampaignRecord) and model not in NOT_DATA:
            yield model
