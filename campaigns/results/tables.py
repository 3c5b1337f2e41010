"""Where a verdict's inputs are read from. The replay of the trail puts earlier states here."""

from collections.abc import Callable, Sequence
from typing import Any, TypeVar

from django.db.models import QuerySet

from analysis.log import Floats
from campaigns.audit.rows import Row, stored_rows
from campaigns.models import Campaign
from campaigns.models.base import CampaignRecord, Voidable
from campaigns.models.log import LogEntry
from campaigns.results.column_queries import live_columns

R = TypeVar("R", bound=CampaignRecord)
ColumnReader = Callable[[Campaign, type[Voidable], Sequence[str]], Floats]


class Tables:
    """A campaign's records as they are now, in order of entry and without the void ones."""

    def __init__(self, campaign: Campaign, read: ColumnReader = live_columns) -> None:
        self.campaign, self._read = campaign, read

    def columns(self, model: type[LogEntry], names: Sequence[str]) -> Floats:
        """For a large table of numbers: the ids, then an array for each name."""
        return self._read(self.campaign, model, names)

    def rows(self, model: type[CampaignRecord], names: Sequence[str]) -> list[Row]:
        """Each row's id, then its values in the audit trail's form."""
        records: QuerySet[Any] = model.objects.filter(campaign=self.campaign)
        live = records.filter(voided=False) if hasattr(model, "voided") else records
        return list(stored_rows(live, ["id", *names]))

    def records(self, model: type[R], names: Sequence[str]) -> list[R]:
        """Unsaved records that hold only these fields, none of which is an instant."""
        fields = ["id", *names]
        return [model(**dict(zip(fields, row, strict=True))) for row in self.rows(model, names)]
