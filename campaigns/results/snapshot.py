"""All the inputs of a campaign's verdict, read at one instant."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np
from django.utils import timezone

from accounts.snapshot import consistent_reading
from analysis.case import Case
from analysis.log import Integers, Log
from campaigns.models import Campaign, Item, Requirement
from campaigns.models.campaign import Status
from campaigns.results.column_queries import live_columns
from campaigns.results.evidence import case_evidence
from campaigns.results.log_arrays import read_log
from campaigns.results.tables import ColumnReader, Tables


@dataclass(frozen=True, eq=False)
class Snapshot:
    """A campaign's inputs at one point of its audit trail."""

    campaign: Campaign
    as_of: datetime
    case: Case
    failure_ids: Integers  # for each row of `case.log.failures`
    item_ids: Integers  # for each of `case.log.items`


def case_of(campaign: Campaign, log: Log) -> Case:
    """The campaign's requirements, settings and evidence, to be judged with this log."""
    rows = Requirement.objects.filter(campaign=campaign)
    requirements = tuple(row.for_analysis() for row in rows)
    return Case(
        log,
        requirements,
        confidence=campaign.confidence,
        validity_test=campaign.validity_test,
        running=campaign.status != Status.CLOSED,
        **case_evidence(Tables(campaign), requirements),
    )


def take_snapshot(campaign_id: int, read: ColumnReader = live_columns) -> Snapshot:
    """Read all inputs at one instant. To read more then, wrap it in `consistent_reading`."""
    with consistent_reading():
        campaign = Campaign.objects.select_related("administration", "supplier").get(pk=campaign_id)
        as_of = campaign.logs_complete_through or timezone.now()
        log, failure_ids = read_log(campaign, as_of.timestamp(), Tables(campaign, read))
        case = case_of(campaign, log)
        item_ids = read(campaign, Item, ())[0].astype(np.int64)
    return Snapshot(campaign, as_of, case, failure_ids, item_ids)
