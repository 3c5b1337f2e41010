"""What importing some files would change in a campaign, worked out without writing."""

from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models.users import Role
from analysis.breach import Table, breaches
from analysis.log import Flags, Integers, Log, Standing
from analysis.log_rules import CAMPAIGN_RULES, between_logged_readings
from campaigns.consent import periods_in_agreed_time, readings_in_agreed_time
from campaigns.imports.dropped_rows import check_dropped_rows
from campaigns.imports.existing_rows import ExistingRows, as_stored
from campaigns.imports.failures import NEW, FailureChanges, failure_changes, failures_afterwards
from campaigns.imports.item_details import (
    DetailChanges,
    check_marks,
    detail_changes,
    without_idle_items,
)
from campaigns.imports.items import NewItem, ask_about_new_items, grown_sizes, new_items
from campaigns.imports.periods import PeriodChanges, period_changes
from campaigns.imports.readings import neighbours, new_readings
from campaigns.imports.service_dates import without_needless_service_dates
from campaigns.models import Classification
from campaigns.models.classification import IN_FORCE
from campaigns.services.log_rules import bounds_of
from importing import Options, Reading
from importing.findings import Place, Question, Setting
from importing.layouts.records.log_checks import NOT_IN_FILES, report_breach
from importing.layouts.records.rows import FailureRows, LogRows, PeriodRows, ReadingRows, Records

MAX_CORRECTIONS = 500
R = TypeVar("R", PeriodRows, ReadingRows, FailureRows)


@dataclass(frozen=True, eq=False)
class Merge:
    existing: ExistingRows
    records: Records  # for naming rows
    items: list[NewItem]
    details: DetailChanges
    sizes: Integers  # that the campaign's items need, the new ones last
    periods: PeriodChanges
    readings: ReadingRows  # the new ones
    failures: FailureChanges
    exclusions: Integers  # rows of `failures` with a class that was never proposed
    rows_in_files: int
    may_alter: bool  # whether corrections take effect at once

    @property
    def grown(self) -> Integers:
        """The items whose number of units is to be corrected."""
        logged = self.existing.log.batch_sizes
        return np.flatnonzero(self.sizes[: len(logged)] > logged)

    @property
    def waiting_periods(self) -> Flags:
        """Those of `periods.new` that are stored void until they are approved."""
        rows = self.periods.new
        agreed = periods_in_agreed_time(self.existing.campaign, rows.start)
        return self.outgrow_batches(rows) | agreed | self._follow_waiting_ends

    @property
    def waiting_readings(self) -> Flags:
        rows, logged = self.readings, self.existing.readings
        between = between_logged_readings(logged, len(self.sizes), rows.item, rows.at)
        agreed = readings_in_agreed_time(self.existing.campaign, rows.at, *neighbours(rows, logged))
        return self.outgrow_batches(rows) | agreed | (between & (not self.may_alter))

    @property
    def corrects_agreed_time(self) -> bool:
        """Judged by where each record begins, so it may say so of one that could go at once."""
        campaign, log = self.existing.campaign, self.existing.log
        if campaign.agreed_through is None:
            return False
        edited = np.isin(self.existing.failure_ids, [pk for _row, pk, _news in self.failures.edits])
        failed_at = np.concatenate([log.failures.at[edited], self.failures.edited.at])
        return bool(
            len(self.grown)
            or periods_in_agreed_time(campaign, log.periods.start[self.periods.altered]).any()
            or (failed_at <= campaign.agreed_through.timestamp()).any()
        )

    @property
    def _follow_waiting_ends(self) -> Flags:
        """The new periods that would overlap an open one until its ending is approved."""
        logged, altered = self.existing.periods, self.periods.altered
        open_since = np.full(len(self.sizes), np.inf)
        if not self.may_alter:
            still_open = altered[np.isnan(logged.end[altered])]
            open_since[logged.item[still_open]] = logged.start[still_open]
        return self.periods.new.start >= open_since[self.periods.new.item]

    def outgrow_batches(self, rows: PeriodRows | ReadingRows) -> Flags:
        return rows.quantity > self._sizes(approved=self.may_alter)[rows.item]

    @property
    def counts(self) -> dict[str, int]:
        periods, failures = self.periods, self.failures
        waiting = int(self.waiting_periods.sum()), int(self.waiting_readings.sum())
        completed = {edit.pk for edit in failures.completed}.difference(
            (edit.pk for edit in failures.edits), (pk for pk, *_row in failures.matched)
        )
        of_rows = {
            "periods": len(periods.new) - waiting[0],
            "periods_closed": len(periods.closing),
            "readings": len(self.readings) - waiting[1],
            "failures": int((failures.ids == NEW).sum()),
            "failures_matched": len(failures.matched),
            "corrections": len(periods.altering) + len(failures.edits) + sum(waiting),
        }
        return {
            "items": len(self.items),
            **({"items_changed": len(self.details.changed)} if self.details.changed else {}),
            **of_rows,
            "corrections": of_rows["corrections"] + len(self.grown),
            "exclusions": len(self.exclusions),
            **({"stops_completed": len(failures.completed)} if failures.completed else {}),
            "repeated": max(self.rows_in_files - sum(of_rows.values()) - len(completed), 0),
        }

    @property
    def log(self) -> Log:
        """The campaign's, straight after an import that only adds rows."""
        log, _rows = self.time_afterwards(approved=self.may_alter)
        new = self.failures.new.for_log(self.records.items)
        return replace(log, failures=failures_afterwards(self.existing.log.failures, new))

    @property
    def later_stops(self) -> Flags:
        """Those of `failures.rows` that are new, and whose stop takes a step of its own."""
        rows, agreed = self.failures.rows, self.existing.campaign.agreed_through
        stopped = np.array([stop is not None for stop in rows.stops], np.bool_)
        replaced = np.array([bool(stop and stop.spare) for stop in rows.stops], np.bool_)
        waits = stopped & (rows.at < (agreed.timestamp() if agreed else -np.inf))
        return (self.failures.ids == NEW) & (replaced | waits)

    @property
    def only_adds_rows(self) -> bool:
        return not (self.failures.edits or self.failures.completed or self.later_stops.any())

    def time_afterwards(self, *, approved: bool) -> tuple[Log, LogRows]:
        """The campaign's time with the files', beside the failures that would be written."""
        changes, (logged, meters) = self.periods, _logged_rows(self.existing.log)
        kept = np.ones(len(logged), np.bool_)
        kept[changes.closed] = False
        kept[changes.altered] = not approved
        if approved:
            periods, readings = [changes.altering, changes.new], self.readings
        else:
            periods = [changes.new.take(~self.waiting_periods)]
            readings = self.readings.take(~self.waiting_readings)
        rows = LogRows(
            PeriodRows.joined([logged.take(kept), changes.closing, *periods]),
            ReadingRows.joined([meters, readings]),
            FailureRows.joined([self.failures.new, self.failures.edited]),
        )
        log = replace(
            self.existing.log,
            items=[*self.existing.log.items, *(item.name for item in self.items)],
            batch_sizes=self._sizes(approved=approved),
            periods=rows.periods.for_log(),
            readings=rows.readings.for_log(),
            failures=rows.failures.for_log(self.records.items),
        )
        return log, rows

    def _sizes(self, *, approved: bool) -> Integers:
        logged = self.existing.log.batch_sizes
        return self.sizes if approved else np.concatenate([logged, self.sizes[len(logged) :]])


def changes_anything(counts: dict[str, int]) -> bool:
    return any(count for name, count in counts.items() if name != "repeated")


def merge(reading: Reading, existing: ExistingRows, options: Options, role: str) -> Merge:
    """For a sender in this role. Raises UnreadableError."""
    findings = reading.findings
    if reading.rows and not reading.log.dated:
        message = _("these are running times. From which date and time do they count?")
        findings.ask(Question(Setting.STARTED_AT, Place(reading.tables[0].name), message))
    findings.raise_if_blocked()
    items, numbers = new_items(reading, existing)
    names = [*existing.log.items, *(item.name for item in items)]
    tables = [table.name for table in reading.tables]
    records = Records(findings, tables, {name: number for number, name in enumerate(names)})
    sent = _as_in_campaign(reading, numbers)
    ask_about_new_items(items, sent, existing, records, options)
    findings.raise_if_blocked()  # What else is new depends on the answers.
    check_dropped_rows(sent, existing, records, options)
    findings.raise_if_blocked()
    running = sent.periods.take(sent.periods.quantity > 0)
    details = detail_changes(reading, numbers, existing, records)
    running_on = without_needless_service_dates(running, existing, records)
    running_on = without_idle_items(running_on, details, records)
    periods = period_changes(running_on, existing, role)
    template = gettext_noop(
        "Periods left as they are logged, because a correction of them awaits approval: "
        "%(count)d (first: %(place)s). Once it is decided, send the file again."
    )
    records.warn(periods.deferred.origin, "deferred_periods", template)
    readings = new_readings(sent.readings, existing)
    failures = failure_changes(sent.failures, periods.moved_ends, existing, records, options)
    sizes = np.array([*existing.log.batch_sizes, *(item.quantity for item in items)], np.int64)
    changed = LogRows(PeriodRows.joined([periods.new, periods.altering]), readings, failures.new)
    merged = Merge(
        existing,
        records,
        items,
        details,
        grown_sizes(sizes, changed, records, options),
        periods,
        readings,
        failures,
        _unproposed(failures, existing),
        len(running) + len(sent.readings) + len(sent.failures),
        may_alter=role == Role.ADMINISTRATION,
    )
    if merged.corrects_agreed_time:  # The log must be sound meanwhile, so they all wait.
        merged = replace(merged, may_alter=False)
    _check_rules(merged, options)
    _limit_corrections(merged)
    if details.new or details.changed:
        check_marks(details, merged.time_afterwards(approved=True)[0], records)
    findings.raise_if_blocked()
    return merged


def _as_in_campaign(reading: Reading, numbers: Integers) -> LogRows:
    assert reading.rows

    def converted(rows: R, *instants: str) -> R:
        stored: dict[str, Any] = {name: as_stored(getattr(rows, name)) for name in instants}
        return replace(rows, item=numbers[rows.item], **stored)

    return LogRows(
        converted(reading.rows.periods, "start", "end"),
        converted(reading.rows.readings, "at"),
        converted(reading.rows.failures, "at", "span_start", "span_end"),
    )


def _logged_rows(log: Log) -> tuple[PeriodRows, ReadingRows]:
    old, meter = log.periods, log.readings
    origin = np.full(len(old.item), NOT_IN_FILES)
    periods = PeriodRows.elapsed(old.item, origin, old.start, old.end, old.quantity)
    origin = np.full(len(meter.item), NOT_IN_FILES)
    readings = ReadingRows(
        meter.item, origin, meter.at, meter.value, meter.quantity, meter.reset, origin == 0
    )
    return replace(periods, amount=old.amount, relevant=old.relevant), readings


def _check_rules(merged: Merge, options: Options) -> None:
    """The log must be sound once all is approved, and in the meantime too."""
    bounds = bounds_of(merged.existing.campaign)
    bounds = replace(bounds, other_zones=(options.time_zone,) if options.time_zone else ())
    waits = not merged.may_alter and merged.counts["corrections"]
    for approved in (True, False) if waits else (True,):
        log, rows = merged.time_afterwards(approved=approved)
        in_files = {table: getattr(rows, table).origin != NOT_IN_FILES for table in Table}
        for breach in breaches(log, CAMPAIGN_RULES, bounds):
            report_breach(breach.involving(in_files), log, bounds, rows, merged.records)
        merged.records.findings.raise_if_blocked()


def _limit_corrections(merged: Merge) -> None:
    altering, records = merged.periods.altering, merged.records
    if len(altering) > MAX_CORRECTIONS:
        message = _(
            "this would alter a period of %(item)s, and one import alters at most %(other)s. "
            "If the earlier import was wrong, withdraw it."
        )
        records.fault_with(altering, message, lambda index: MAX_CORRECTIONS)
    for waiting in (
        merged.periods.new.take(merged.waiting_periods),
        merged.readings.take(merged.waiting_readings),
    ):
        template = gettext_noop(
            "Rows that count only once the other party approves them: %(count)d (first: "
            "%(place)s). Such a row changes time that both have signed off, lies between logged "
            "readings, or rests on a correction that awaits approval."
        )
        records.warn(waiting.origin, "rows_await_approval", template)
        if len(waiting) > MAX_CORRECTIONS:
            message = _(
                "this row of %(item)s needs approval, and one import proposes at most %(other)s. "
                "Send fewer at a time."
            )
            records.fault_with(waiting, message, lambda index: MAX_CORRECTIONS)


def _unproposed(changes: FailureChanges, existing: ExistingRows) -> Integers:
    """Rows whose class is news: a later export does not raise a declined proposal again."""
    failures, ids = changes.rows, changes.ids
    earlier = Classification.objects.filter(campaign=existing.campaign)
    proposed = set(earlier.values_list("failure", "failure_class", "evidence"))
    settled = set(earlier.filter(state__in=IN_FORCE).values_list("failure", flat=True))
    live = {NEW, *existing.failure_ids.tolist()} - settled
    rows = [
        row
        for row in np.flatnonzero(failures.standing == Standing.EXCLUDED).tolist()
        if ids[row] in live
        and (ids[row], failures.details[row].failure_class, failures.details[row].evidence)
        not in proposed
    ]
    return np.array(rows, np.int64)
