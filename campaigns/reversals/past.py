"""A campaign's records as they were at an earlier point of its trail."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from operator import attrgetter, itemgetter
from typing import Any

import numpy as np

from analysis.log import Floats
from campaigns.audit.rows import Row, stored_value
from campaigns.models import Campaign
from campaigns.models.base import CampaignRecord
from campaigns.models.log import LogEntry
from campaigns.results.column_queries import updated_columns
from campaigns.results.tables import Tables
from campaigns.reversals.actions import Model, Stretch, Values


class PastTables(Tables):
    """As they were before the action at `entry`. Today's rows are read once, and then undone."""

    def __init__(self, campaign: Campaign, stretch: Stretch) -> None:
        super().__init__(campaign, updated_columns)
        self.entry = math.inf
        self._stretch = stretch
        self._today: dict[Model, Any] = {}

    @property
    def closed_at(self) -> int | None:
        today = {"logs_complete_through": stored_value(self.campaign.logs_complete_through)}
        return self._changed_rows(Campaign).get(self.campaign.pk, today)["logs_complete_through"]

    def columns(self, model: type[LogEntry], names: Sequence[str]) -> Floats:
        if model not in self._today:
            self._today[model] = super().columns(model, names)
        today = self._today[model]
        kept = today[:, : np.searchsorted(today[0], self._first_later_id(model))]
        if not (changed := self._changed_rows(model)):
            return kept
        restored = np.array(self._restored(model, changed, names), np.float64)
        kept = kept.compress(~np.isin(kept[0], list(changed)), axis=1)
        merged = np.hstack([kept, restored.reshape(-1, len(kept)).T])
        return merged.take(merged[0].argsort(kind="stable"), axis=1)

    def rows(self, model: type[CampaignRecord], names: Sequence[str]) -> list[Row]:
        if model not in self._today:
            self._today[model] = super().rows(model, names)
        today, changed = self._today[model], self._changed_rows(model)
        earlier = today[: bisect_left(today, self._first_later_id(model), key=itemgetter(0))]
        kept = [row for row in earlier if row[0] not in changed]
        return sorted(kept + self._restored(model, changed, names), key=itemgetter(0))

    def _first_later_id(self, model: Model) -> float:
        actions = self._stretch.actions
        later = actions[bisect_left(actions, self.entry, key=attrgetter("sequence")) :]
        ids = (action.first_added[model] for action in later if model in action.first_added)
        return next(ids, math.inf)

    def _changed_rows(self, model: Model) -> dict[int, Values]:
        return {
            pk: next(row for before, row in reversed(states) if before >= self.entry)
            for pk, states in self._stretch.versions[model].items()
        }

    def _restored(self, model: Model, rows: dict[int, Values], names: Sequence[str]) -> list[Row]:
        later = self._first_later_id(model)
        live = (row for pk, row in rows.items() if pk < later and not row.get("voided"))
        return [(row["id"], *(row[name] for name in names)) for row in live]
