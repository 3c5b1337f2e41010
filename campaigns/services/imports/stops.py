"""The stops that an import fills in, or that bring in a spare: a step for each."""

from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from analysis.log import Integers
from campaigns.audit.ledger import Ledger
from campaigns.audit.rows import live_values, stored_value
from campaigns.change_dates import STOP_COLUMNS
from campaigns.imports.failures import Edit
from campaigns.imports.merge import Merge
from campaigns.imports.stops import Values, stop_values
from campaigns.models import Failure
from campaigns.services.ended_by_failure import ended_period, later_periods
from campaigns.services.items import item_named
from campaigns.services.stops import fill_in_stop
from plans.text import InputError


def write_stops(ledger: Ledger, merged: Merge, ids: Integers) -> tuple[list[Any], list[str]]:
    """Returns `Import.completed_stops`, and why some logged failures stay as they are."""
    rows, findings = merged.failures.rows, merged.records.findings
    later = np.flatnonzero(merged.later_stops).tolist()
    new = [Edit(row, int(ids[row]), stop_values(rows.stops[row])) for row in later]
    completed, refusals = [], []
    # In order of time, since a spare may have been swapped back before its next use.
    for row, pk, values in sorted(new + merged.failures.completed, key=lambda e: rows.at[e.row]):
        failure, place = ledger.records(Failure).get(pk=pk), merged.records.place(rows.origin[row])
        is_new = failure.created_in == ledger.sequence
        ended = None if is_new else ended_period(failure)
        if ended and later_periods(ended):
            continue  # The periods say already how long it was down.
        before = _stop_of(failure) | ({"stopped": True} if ended else {})
        try:
            waiting = fill_in_stop(ledger, failure, live_stop(ledger, failure, values))
        except InputError as error:
            if is_new:
                findings.fault(place, str(error))
            message = _("%(place)s: the logged failure was not corrected. %(cause)s")
            refusals.append(message % {"place": place, "cause": error})
        else:
            if not is_new:
                completed.append([pk, before, before if waiting else _stop_of(failure)])
    findings.raise_if_blocked()
    return completed, refusals


def live_stop(ledger: Ledger, failure: Failure, values: Values) -> dict[str, Any]:
    stop = {name: values[name] for name in STOP_COLUMNS if name in values}
    if "replaced_by_id" in stop:
        stop["replaced_by_id"] = item_named(ledger.campaign, stop["replaced_by_id"]).pk
    return live_values(failure, stop)


def _stop_of(failure: Failure) -> Values:
    return {name: stored_value(getattr(failure, name)) for name in STOP_COLUMNS}
