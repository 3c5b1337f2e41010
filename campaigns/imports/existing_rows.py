"""What a campaign holds already, and once held, for telling what in a file is new."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from django.utils import timezone

from analysis.instants import to_datetime
from analysis.log import Floats, Integers, Log, Periods, Readings
from analysis.serials import normal_serial
from campaigns.audit.rows import in_chunks, stored_rows
from campaigns.display import show_instant
from campaigns.models import Campaign, Correction, Item, OperatingPeriod
from campaigns.models.base import State
from campaigns.models.log import LogEntry
from campaigns.results.log_arrays import MICROSECONDS, read_log
from importing.findings import shortened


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

    @cached_property
    def number_by_serial(self) -> dict[str, int]:
        """Version 1.0.0 let two items have one serial number. A file's rows then mean either."""
        found: dict[str, int] = {}
        for number, name in enumerate(self.log.items):
            serial = normal_serial(name)
            if serial == name or serial not in found:
                found[serial] = number
        return found

    @cached_property
    def number_by_id(self) -> dict[int, int]:
        return dict(zip(self.item_ids.tolist(), self._numbers.tolist(), strict=True))

    @cached_property
    def periods(self) -> Periods:
        """With the items numbered as a file's are, like `readings`."""
        return replace(self.log.periods, item=self._numbers[self.log.periods.item])

    @cached_property
    def readings(self) -> Readings:
        return replace(self.log.readings, item=self._numbers[self.log.readings.item])

    @cached_property
    def _numbers(self) -> Integers:
        serials = map(normal_serial, self.log.items)
        return np.array([self.number_by_serial[serial] for serial in serials], np.int64)

    def describe(self, item: int, at: float) -> dict[str, str]:
        """An item and an instant of the log, as a message names them."""
        instant = show_instant(to_datetime(at), self.campaign.zone)
        return {"item": shortened(self.log.items[item]), "at": instant}

    def former_states(self, model: type[LogEntry], *names: str) -> Iterator[tuple[int, tuple]]:
        """The id, and the item's number and named values, of entries before they were corrected.

        A later export still has the old rows, and must not undo a correction or a voiding, nor
        propose again an entry that waits for approval or was declined.
        """
        corrections = Correction.objects.filter(campaign=self.campaign, record_kind=model.kind())
        earlier: dict[int, list[dict[str, Any]]] = defaultdict(list)
        for pk, outcome, old in corrections.order_by("-pk").values_list(
            "record_id", "state", "old"
        ):
            held_back = old.get("voided") and outcome in (State.PROPOSED, State.DECLINED)
            if held_back or outcome == State.APPROVED:
                earlier[pk].append(old)
        fields = ["id", "item_id", *names]
        for chunk in in_chunks(model, list(earlier)):
            for row in stored_rows(chunk, fields):
                state = dict(zip(fields, row, strict=True))
                for old in earlier[state["id"]]:
                    state |= old
                    number = self.number_by_id.get(state["item_id"], -1)
                    yield state["id"], (number, *(state[name] for name in names))


def live_ids(campaign: Campaign, model: type[Item | LogEntry]) -> Integers:
    live = model.objects.filter(campaign=campaign, voided=False).order_by("pk")
    return np.fromiter(live.values_list("pk", flat=True).iterator(20_000), np.int64)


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
