"""What a campaign holds already, and once held, for telling what in a file is new."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.db.models import QuerySet
from django.utils import timezone

from analysis.log import Floats, Integers, Log
from campaigns.audit.rows import stored_rows
from campaigns.models import Campaign, Correction, Item, OperatingPeriod
from campaigns.models.base import State
from campaigns.models.log import LogEntry
from campaigns.results.log_arrays import MICROSECONDS, read_log

_IDS_PER_QUERY = 500


@dataclass(frozen=True, eq=False)
class ExistingRows:
    campaign: Campaign
    log: Log
    item_ids: Integers
    period_ids: Integers
    failure_ids: Integers

    @classmethod
    def of(cls, campaign: Campaign) -> "ExistingRows":
        """Call with the campaign locked, or inside `consistent_reading`."""
        log, failure_ids = read_log(campaign, timezone.now().timestamp())
        items, periods = (live_ids(campaign, model) for model in (Item, OperatingPeriod))
        return cls(campaign, log, items, periods, failure_ids)

    def former_states(self, model: type[LogEntry], *names: str) -> Iterator[tuple[int, tuple]]:
        """The id, and the item's number and named values, of entries before they were corrected.

        A later export still has the old rows, and must not undo a correction or a voiding.
        """
        approved = Correction.objects.filter(
            campaign=self.campaign, record_kind=model.kind(), state=State.APPROVED
        )
        earlier: dict[int, list[dict[str, Any]]] = defaultdict(list)
        for pk, old in approved.order_by("-pk").values_list("record_id", "old"):
            earlier[pk].append(old)
        numbers = {pk: number for number, pk in enumerate(self.item_ids.tolist())}
        fields = ["id", "item_id", *names]
        for chunk in in_chunks(model, list(earlier)):
            for row in stored_rows(chunk, fields):
                state = dict(zip(fields, row, strict=True))
                for old in earlier[state["id"]]:
                    state |= old
                    number = numbers.get(state["item_id"], -1)
                    yield state["id"], (number, *(state[name] for name in names))


def live_ids(campaign: Campaign, model: type[Item | LogEntry]) -> Integers:
    live = model.objects.filter(campaign=campaign, voided=False).order_by("pk")
    return np.fromiter(live.values_list("pk", flat=True).iterator(20_000), np.int64)


def in_chunks(model: type[Any], ids: list[int]) -> Iterator[QuerySet[Any]]:
    for first in range(0, len(ids), _IDS_PER_QUERY):
        yield model.objects.filter(pk__in=ids[first : first + _IDS_PER_QUERY])


def as_stored(seconds: Floats) -> Floats:
    """Rounded as the database would give them back, so that equal instants compare equal."""
    return np.round(seconds * MICROSECONDS) / MICROSECONDS


def microseconds(seconds: Floats) -> list[int | None]:
    counts = np.nan_to_num(np.round(seconds * MICROSECONDS)).astype(np.int64).astype(object)
    counts[np.isnan(seconds)] = None
    return counts.tolist()


def or_none(values: Floats) -> list[float | None]:
    objects = values.astype(object)
    objects[np.isnan(values)] = None
    return objects.tolist()
