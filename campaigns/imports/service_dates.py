"""Dates of entry into service, beside the time that a campaign has logged."""

import numpy as np
from django.utils.translation import gettext_noop

from campaigns.imports.existing_rows import ExistingRows
from importing.layouts.records.overlaps import sort_keys
from importing.layouts.records.rows import PeriodRows, Records


def without_needless_service_dates(
    periods: PeriodRows, existing: ExistingRows, records: Records
) -> PeriodRows:
    """Such a date adds no time to an item that has a log of time.

    Unless that log is this very service, from an earlier import: later outages still come off it.
    """
    if not periods.in_service.any():
        return periods
    old, service = existing.periods, periods.take(periods.in_service)
    since, logged_since = np.full((2, len(records.items)), np.inf)
    logged_until = -logged_since
    np.minimum.at(since, service.item, service.start)
    np.minimum.at(logged_since, old.item, old.start)
    np.maximum.at(logged_until, old.item, old.until)
    items = np.arange(len(since))
    is_down = np.isin(sort_keys(items, logged_until), sort_keys(service.item, service.end))
    same_service = (since == logged_since) & (np.isposinf(logged_until) | is_down)
    has_log = np.isfinite(logged_since) & ~same_service
    has_log[existing.readings.item] = True
    needless = periods.in_service & has_log[periods.item]
    template = gettext_noop(
        "Dates of entry into service left out, as the campaign has a log of the item's time: "
        "%(count)d (first: %(place)s). No outage is taken off that time."
    )
    records.warn(periods.origin[needless], "service_dates_logged", template)
    return periods.take(~needless)
