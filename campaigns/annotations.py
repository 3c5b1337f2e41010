"""What lists show beside their records, fetched in a fixed number of queries a page."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django.db.models import Count, Max, QuerySet

from campaigns.fleet.states import note_states
from campaigns.models import Attachment, Campaign, Classification, Correction, Failure, MeterReading
from campaigns.models.classification import IN_FORCE
from campaigns.services.periods import open_periods
from campaigns.sign_offs import SignOffs


def note_corrections(records: Sequence[Any]) -> None:
    """Give each record its `corrections`, proposed or applied."""
    found = defaultdict(list)
    for correction in Correction.objects.filter(
        record_kind__in={record.kind() for record in records},
        record_id__in=[record.pk for record in records],
        state__in=IN_FORCE,
    ).order_by("pk"):
        found[correction.record_kind, correction.record_id].append(correction)
    for record in records:
        record.corrections = found[record.kind(), record.pk]


def note_exclusions(failures: Sequence[Any]) -> None:
    """Give each failure its `exclusion`, proposed or approved, or None."""
    in_force = Classification.objects.filter(failure__in=failures, state__in=IN_FORCE)
    found = {classification.failure_id: classification for classification in in_force}
    for failure in failures:
        failure.exclusion = found.get(failure.pk)


def note_files(failures: Sequence[Any]) -> None:
    """Give each failure its `file_count`."""
    files = Attachment.objects.filter(
        record_kind=Failure.kind(), record_id__in=[failure.pk for failure in failures]
    )
    counts = dict(files.order_by().values_list("record_id").annotate(Count("pk")))
    for failure in failures:
        failure.file_count = counts.get(failure.pk, 0)


def note_lateness(campaign: Campaign, failures: Sequence[Any]) -> None:
    """Give each failure its `reported_late`."""
    sign_offs = SignOffs.of(campaign) if campaign.agreed_through else None
    for failure in failures:
        failure.reported_late = bool(sign_offs and sign_offs.is_late(failure))


def note_service(campaign: Campaign, items: Sequence[Any]) -> None:
    """Give each item its state, open period, last reading, failures, and if it could run again."""
    note_states(campaign, items)
    running = {period.item_id: period for period in open_periods(campaign).filter(item__in=items)}
    failures = Failure.objects.filter(item__in=items, voided=False).values_list("item")
    readings = MeterReading.objects.filter(item__in=items, voided=False).values_list("item")
    counts, last_read = dict(failures.annotate(Count("pk"))), dict(readings.annotate(Max("at")))
    for item in items:
        item.running, item.last_read = running.get(item.pk), last_read.get(item.pk)
        item.failure_count = counts.get(item.pk, 0)
        idle = item.running is None or item.running.quantity < item.quantity
        idle &= item.units.get("running") != item.quantity  # A spare may run by another's period.
        in_fleet = not (item.voided or item.retired)
        usable = in_fleet and (campaign.repairable or item.failure_count < item.quantity)
        item.can_return = idle and usable and campaign.unit_seconds and not item.last_read


def note_action_results(campaign: Campaign, actions: Sequence[Any]) -> None:
    """Give each corrective action the number of failures `covered`, and of `recurrences`."""
    in_force = Classification.objects.filter(
        corrective_action__in=actions, state__in=IN_FORCE, failure__voided=False
    )
    covered = dict(in_force.values_list("corrective_action").annotate(Count("pk")))
    instants = defaultdict(list)
    if actions:
        since = min(action.applied_at for action in actions)
        later = Failure.objects.filter(campaign=campaign, voided=False, at__gt=since)
        for failure_type, at in later.exclude(failure_type="").values_list("failure_type", "at"):
            instants[failure_type.casefold()].append(at)
    for action in actions:
        action.covered = covered.get(action.pk, 0)
        of_type = instants[action.failure_type.casefold()]
        action.recurrences = sum(at > action.applied_at for at in of_type)


def merged_records(rows: Sequence[Any], sources: Sequence[QuerySet[Any]]) -> list[Any]:
    """Turn the (instant, kind, id) rows of a union into the records that they name."""
    found = {
        source.model.kind(): source.in_bulk(
            [pk for _at, kind, pk in rows if kind == source.model.kind()]
        )
        for source in sources
    }
    return [found[kind][pk] for _at, kind, pk in rows]
