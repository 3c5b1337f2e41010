"""What a file's rows add to the stops of a campaign's failures, or would change in them."""

from collections import defaultdict
from typing import Any, NamedTuple

from django.utils.translation import gettext_noop

from analysis.serials import normal_serial
from campaigns.audit.rows import raw_column
from campaigns.change_dates import STOP_COLUMNS
from campaigns.imports.failure_pairs import FailurePairs, Ground
from campaigns.models import Campaign, Correction, Failure, Item
from campaigns.models.base import State
from campaigns.results.log_arrays import MICROSECONDS
from importing.layouts.records.rows import FailureRows, Stop

Values = dict[str, Any]  # by column, as stored, but with a spare's serial number in place of its id


class StopNews(NamedTuple):
    values: Values
    only_fills_in: bool  # what the failure left open


def stop_values(stop: Stop) -> Values:
    """What the row states. An instant that it leaves blank is left out."""
    restored, back = (at and round(at * MICROSECONDS) for at in (stop.restored, stop.swapped_back))
    stated = zip(STOP_COLUMNS, (True, restored, stop.spare or None, back), strict=True)
    return {name: value for name, value in stated if value is not None}


def stop_news(rows: FailureRows, pairs: FailurePairs) -> dict[int, StopNews]:
    """By row. An old row undoes no correction, and proposes nothing a second time."""
    stopped = {
        row: failure
        for row, (failure, ground) in pairs.paired.items()
        if rows.stops[row] is not None and not failure.voided and ground is not Ground.COUNT
    }
    if not stopped:
        return {}
    logged, seen = _logged_stops(pairs.campaign)
    found = {}
    for row, failure in stopped.items():
        sent, old = stop_values(rows.stops[row]), logged[failure.pk]
        news = {n: v for n, v in sent.items() if v != old[n] and (n, v) not in seen[failure.pk]}
        was_lifted = not old["stopped"] and "stopped" not in news
        ignores_spare = old["replaced_by_id"] and "replaced_by_id" not in sent
        if not news or was_lifted or ignores_spare:
            continue
        has_resumed = old["restored_at"] is not None or old["replaced_by_id"] is not None
        fills_in = not has_resumed or (
            set(news) == {"swapped_back_at"} and not old["swapped_back_at"]
        )
        # What a person typed gives way only to the ticket that they named.
        reference = pairs.sent[row].reference
        if (
            fills_in
            or not failure.typed_in
            or (reference and reference == failure.values.reference)
        ):
            found[row] = StopNews(news, fills_in)
    reopened = [
        row
        for row, failure in stopped.items()
        if rows.stops[row] == Stop() and logged[failure.pk]["restored_at"]
    ]
    template = gettext_noop(
        "Tickets with no time of restoration, for which the campaign already has one: %(count)d "
        "(first: %(place)s). That time stands. If the item is down again, correct the failure."
    )
    pairs.records.warn(rows.origin[reopened], "restorations_stand", template)
    return found


def _logged_stops(campaign: Campaign) -> tuple[dict[int, Values], dict[int, set[tuple[str, Any]]]]:
    """By failure: its stop, and the values that corrections have replaced or proposed."""
    names = Item.objects.filter(campaign=campaign).values_list("name", flat=True)
    serials: dict[int, str] = {}

    def as_sent(name: str, value: Any) -> Any:
        if name != "replaced_by_id" or value is None:
            return value
        return serials.get(value) or serials.setdefault(value, normal_serial(names.get(pk=value)))

    columns = (raw_column(Failure, name) for name in STOP_COLUMNS)
    logged = {
        pk: {name: as_sent(name, value) for name, value in zip(STOP_COLUMNS, stop, strict=True)}
        for pk, *stop in Failure.objects.filter(campaign=campaign).values_list("pk", *columns)
    }
    seen: dict[int, set[tuple[str, Any]]] = defaultdict(set)
    corrections = Correction.objects.filter(campaign=campaign, record_kind=Failure.kind())
    for pk, state, old, new in corrections.values_list("record_id", "state", "old", "new"):
        if state not in (State.WITHDRAWN, State.REVOKED):
            values = old if state == State.APPROVED else new
            seen[pk] |= {(n, as_sent(n, v)) for n, v in values.items() if n in STOP_COLUMNS}
    return logged, seen
