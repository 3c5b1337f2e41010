"""The sites, attributes and marks that files give to new items, and to those already listed."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from analysis.log import Flags, Integers, Log
from analysis.stops import periods_as_run
from campaigns.fleet.attributes import DETAIL_FIELDS, NO_DETAILS, DetailMerger
from campaigns.fleet.facts import live_items
from campaigns.imports.existing_rows import ExistingRows
from importing import Reading
from importing.findings import Place, Setting, shortened
from importing.layouts.records.rows import PeriodRows, Records
from plans.text import InputError

Values = dict[str, Any]


@dataclass(frozen=True, eq=False)
class DetailChanges:
    """By the campaign's number for each item, the new ones last."""

    spare: Flags  # as they will be
    retired: Flags
    new: dict[int, Values] = field(default_factory=dict)
    changed: dict[int, tuple[Values, Values]] = field(default_factory=dict)  # before and after


def detail_changes(
    reading: Reading, numbers: Integers, existing: ExistingRows, records: Records
) -> DetailChanges:
    items = live_items(existing.campaign)
    needed = items if reading.details else items.filter(spare=True) | items.filter(retired=True)
    stored = {
        int(existing.item_ids.searchsorted(pk)): dict(zip(DETAIL_FIELDS, values, strict=True))
        for pk, *values in needed.values_list("pk", *DETAIL_FIELDS)
    }
    changes = DetailChanges(*np.zeros((2, len(records.items)), np.bool_))
    merger = DetailMerger(existing.campaign)
    for index, details in reading.details.items():
        number = int(numbers[index])
        try:
            values = merger.changed(stored.get(number, NO_DETAILS), details)
        except InputError as error:
            place = Place(records.tables[0], item=shortened(reading.log.items[index]))
            records.findings.fault(place, str(error), cure=Setting.COLUMN)
            break
        if values and number in stored:
            changes.changed[number] = stored[number], values
        elif values:
            changes.new[number] = values
    after = stored | changes.new | {number: new for number, (_old, new) in changes.changed.items()}
    for number, values in after.items():
        changes.spare[number], changes.retired[number] = values["spare"], values["retired"]
    return changes


def without_idle_items(periods: PeriodRows, changes: DetailChanges, records: Records) -> PeriodRows:
    """A date of entry into service does not start a spare, nor an item that was retired before."""
    was_retired = changes.retired.copy()
    was_retired[_newly(changes, "retired")] = False
    idle = periods.in_service & (changes.spare | was_retired)[periods.item]
    records.warn_of_idle_items(periods.origin[idle])
    return periods.take(~idle)


def check_marks(changes: DetailChanges, log: Log, records: Records) -> None:
    """A mark stops nothing, so it must not hide that an item goes on earning time."""
    logged, run = log.periods, periods_as_run(log)  # Neither a unit that is out, nor its spare.
    running = np.intersect1d(logged.item[np.isnan(logged.end)], run.item[np.isnan(run.end)])
    place = Place(records.tables[0])
    for number in np.intersect1d(running, _newly(changes, "retired"))[: records.findings.room]:
        message = _(
            "%(item)s is listed as retired, but nothing says when it stopped running. Give that "
            "date in the file, or retire the item on the list of items first."
        )
        records.findings.fault(place, message % {"item": shortened(log.items[number])})
    if len(spares := np.intersect1d(running, _newly(changes, "spare"))):
        template = gettext_noop(
            "Items listed as spares that are running, and go on earning test time: %(count)d "
            "(first: %(item)s). Stop those that are back on the shelf."
        )
        first = shortened(log.items[spares[0]])
        records.findings.warn("running_spares", template, Place(), len(spares), item=first)


def _newly(changes: DetailChanges, mark: str) -> list[int]:
    changed = (n for n, (old, new) in changes.changed.items() if new[mark] and not old[mark])
    return [*changed, *(number for number, values in changes.new.items() if values[mark])]
