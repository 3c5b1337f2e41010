"""What the log holds up to an instant: the figures that a party signs off."""

from datetime import datetime
from typing import NamedTuple

from accounts.snapshot import consistent_reading
from analysis.history import accumulate
from analysis.item_totals import units_run
from analysis.log import Standing
from campaigns.models import Campaign
from campaigns.results.column_queries import updated_columns
from campaigns.results.log_arrays import read_log
from campaigns.results.tables import Tables


class Totals(NamedTuple):
    time: float
    failures: int  # relevant ones
    excluded_failures: int
    units: int  # that ran


def totals_through(campaign: Campaign, instant: datetime) -> Totals:
    with consistent_reading():
        campaign = Campaign.objects.get(pk=campaign.pk)
        log, _ids = read_log(campaign, instant.timestamp(), Tables(campaign, updated_columns))
    history = accumulate(log)
    excluded = int((log.failures.standing[history.rows] == Standing.EXCLUDED).sum())
    units = int(units_run(history).sum())
    return Totals(history.total_time, len(history.rows) - excluded, excluded, units)
