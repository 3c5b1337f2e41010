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

MAX_RETRIES = 5


def write_stops(ledger: Ledger, merged: Merge, ids: Integers) -> tuple[list[Any], list[str]]:
    """Returns `Import.completed_stops`, and why some logged failures stay as they are."""
    rows, findings = merged.failures.rows, merged.records.findings
    later = np.flatnonzero(merged.later_stops).tolist()
    new = [Edit(row, int(ids[row]), stop_values(rows.stops[row])) for row in later]
    # In order of time, since a spare may have been swapped back before its next use.
    edits = sorted(new + merged.failures.completed, key=lambda each: rows.at[each.row])
    completed: list[Any] = []
    refused = _fill_in(ledger, edits, completed)
    for _round in range(MAX_RETRIES):  # A later ticket may have freed the unit that one needs.
        if len(refused) in (0, len(edits)):
            break
        edits = [edit for edit, _error in refused]
        refused = _fill_in(ledger, edits, completed)
    refusals, new_rows = [], set(later)
    for edit, error in refused:
        place = merged.records.place(rows.origin[edit.row])
        if edit.row in new_rows:
            findings.fault(place, str(error))
        message = _("%(place)s: the logged failure was not corrected. %(cause)s")
        refusals.append(message % {"place": place, "cause": error})
    findings.raise_if_blocked()
    return completed, refusals


def _fill_in(
    ledger: Ledger, edits: list[Edit], completed: list[Any]
) -> list[tuple[Edit, InputError]]:
    """Adds to `completed`, and returns those that were refused."""
    refused = []
    for edit in edits:
        _row, pk, values = edit
        failure = ledger.records(Failure).get(pk=pk)
        is_new = failure.created_in == ledger.sequence
        ended = None if is_new else ended_period(failure)
        if ended and later_periods(ended):
            continue  # The periods say already how long it was down.
        before = _stop_of(failure) | ({"stopped": True} if ended else {})
        try:
            waiting = fill_in_stop(ledger, failure, live_stop(ledger, failure, values))
        except InputError as error:
            refused.append((edit, error))
        else:
            if not is_new:
                completed.append([pk, before, before if waiting else _stop_of(failure)])
    return refused


def live_stop(ledger: Ledger, failure: Failure, values: Values) -> dict[str, Any]:
    stop = {name: values[name] for name in STOP_COLUMNS if name in values}
    if "replaced_by_id" in stop:
        stop["replaced_by_id"] = item_named(ledger.campaign, stop["replaced_by_id"]).pk
    return live_values(failure, stop)


def _stop_of(failure: Failure) -> Values:
    return {name: stored_value(getattr(failure, name)) for name in STOP_COLUMNS}
