"""What an earlier export had, and this one no longer has. It stays logged, so that must be said."""

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from analysis.log import Flags, Floats, Integers
from analysis.ordering import by_item_then_instant
from campaigns.imports.existing_rows import ExistingRows
from campaigns.models import Correction, Import, OperatingPeriod
from importing import Options
from importing.findings import Place, Question, Setting, confirmation
from importing.layouts.records.overlaps import sort_keys
from importing.layouts.records.rows import LogRows, PeriodRows, Records

PERIODS_STAY = "missing-periods-stay"
_MAX_COMPARED = 100  # periods that have gone, with the new ones


def check_dropped_rows(
    sent: LogRows, existing: ExistingRows, records: Records, options: Options
) -> None:
    if len(sent.periods) and len(existing.log.periods.item):
        periods = sent.periods.take(by_item_then_instant(sent.periods.item, sent.periods.start))
        _check_periods(periods, existing, records, options)
        _check_counts(periods, sent, existing, records)


def _check_periods(
    periods: PeriodRows, existing: ExistingRows, records: Records, options: Options
) -> None:
    """A period whose date or item was edited at its source would count in both places."""
    old = existing.periods
    holder = _period_at(periods, old.item, old.start)
    repeated = (holder >= 0) & (periods.start[holder] == old.start)
    # An export may drop its oldest rows, and the items that are retired.
    lacking = (holder < 0) & (old.end != old.start) & old.relevant
    lacking &= (old.start >= periods.start.min()) & np.isin(old.item, periods.item)
    if not (repeated.any() and lacking.any()):
        return
    gone = np.flatnonzero(lacking & _imported_along_with(repeated, existing))
    if not len(gone):
        return
    is_new = np.ones(len(periods), np.bool_)
    is_new[holder[holder >= 0]] = False
    new = periods.take(is_new)
    for row in gone[: 0 if PERIODS_STAY in options.confirmed else _MAX_COMPARED].tolist():
        as_long = new.end - new.start == old.end[row] - old.start[row]
        like = np.flatnonzero(
            np.where(new.item == old.item[row], as_long, new.start == old.start[row])
        )
        if len(like):
            nearest = like[np.abs(new.start[like] - old.start[row]).argmin()]
            _ask(records.place(new.origin[nearest]), row, len(gone), existing, records)
            return
    template = gettext_noop(
        "Imported periods that these files no longer have: %(count)d (first: %(item)s, from "
        "%(at)s). They still count. If they were deleted at their source, void them."
    )
    values = existing.describe(old.item[gone[0]], old.start[gone[0]])
    records.findings.warn("periods_dropped", template, Place(), len(gone), **values)


def _ask(place: Place, row: int, count: int, existing: ExistingRows, records: Records) -> None:
    message = _(
        "this period is new, and the files no longer have that of %(item)s from %(at)s. Periods "
        "that they lack: %(count)d. If a row was edited at its source, its time would count "
        "twice: void the logged period under Time, then check again."
    )
    old = existing.periods
    text = message % (existing.describe(old.item[row], old.start[row]) | {"count": count})
    answer = confirmation(_("The logged periods are right too: count both"), PERIODS_STAY)
    records.findings.ask(Question(Setting.CONFIRMED, place, text, "periods", (answer,)))


def _imported_along_with(repeated: Flags, existing: ExistingRows) -> Flags:
    """The periods of the imports that the files repeat, but for those that someone has amended."""
    campaign = existing.campaign
    live = OperatingPeriod.objects.filter(campaign=campaign, voided=False).order_by("pk")
    entries = np.fromiter(live.values_list("created_in", flat=True).iterator(20_000), np.int64)
    imports = Import.objects.filter(campaign=campaign).values_list("created_in", flat=True)
    amended = Correction.objects.filter(campaign=campaign, record_kind=OperatingPeriod.kind())
    return np.isin(entries, np.intersect1d(entries[repeated], list(imports))) & ~np.isin(
        existing.period_ids, list(amended.values_list("record_id", flat=True))
    )


def _check_counts(
    periods: PeriodRows, sent: LogRows, existing: ExistingRows, records: Records
) -> None:
    """A count that was lowered at its source, perhaps to 0, which gives no row of failures."""
    logged = existing.log.failures
    if not logged.estimated.any():
        return

    def in_each_period(item: Integers, at: Floats) -> Integers:
        return np.bincount(_period_at(periods, item, at) + 1, minlength=len(periods) + 1)[1:]

    before = in_each_period(logged.item[logged.estimated], logged.at[logged.estimated])
    fewer = before > in_each_period(sent.failures.item, sent.failures.at)
    template = gettext_noop(
        "Rows that give fewer failures than an earlier import counted: %(count)d (first: "
        "%(place)s). The earlier number still counts. If it was wrong, void the surplus."
    )
    records.warn(periods.origin[fewer], "counts_lowered", template)


def _period_at(periods: PeriodRows, item: Integers, at: Floats) -> Integers:
    """Among periods sorted by item and start, the one in which each instant lies, or -1."""
    row = np.searchsorted(sort_keys(periods.item, periods.start), sort_keys(item, at), "right") - 1
    return np.where((periods.item[row] == item) & (at < periods.until[row]), row, -1)
