"""What importing some files would change in a campaign, worked out without writing."""

from dataclasses import dataclass, replace

import numpy as np
from django.utils.translation import gettext as _

from analysis.log import Failures, Integers, Log, Standing
from analysis.serials import normal_serial
from campaigns.imports import entries
from campaigns.imports.existing_rows import ExistingRows, as_stored
from campaigns.imports.periods import PeriodChanges, period_changes
from campaigns.imports.rules import EXISTING, Rules
from campaigns.models import Classification
from campaigns.models.base import MAX_TEXT_LENGTH
from campaigns.models.classification import IN_FORCE
from importing import Reading
from importing.findings import Place, Question, Setting
from importing.layouts.records.log_checks import warn_of_lookalikes
from importing.layouts.records.rows import (
    FailureRows,
    LogRows,
    PeriodRows,
    ReadingRows,
    Records,
)

MAX_CORRECTIONS = 500


@dataclass(frozen=True, eq=False)
class Merge:
    existing: ExistingRows
    records: Records  # for naming rows
    items: list[tuple[str, int, str]]  # new: name, units, description
    periods: PeriodChanges
    readings: ReadingRows
    failures: FailureRows  # all of the file's
    failure_ids: Integers  # for each, the failure that it repeats, or entries.NEW
    exclusions: Integers  # rows of `failures` with a class that was never proposed
    repeated: int
    log: Log  # the campaign's, afterwards

    @property
    def counts(self) -> dict[str, int]:
        return {
            "items": len(self.items),
            "periods": len(self.periods.new),
            "periods_closed": len(self.periods.closing),
            "readings": len(self.readings),
            "failures": int((self.failure_ids == entries.NEW).sum()),
            "corrections": len(self.periods.altering),
            "exclusions": len(self.exclusions),
            "repeated": self.repeated,
        }


def changes_anything(counts: dict[str, int]) -> bool:
    return any(count for name, count in counts.items() if name != "repeated")


def merge(reading: Reading, existing: ExistingRows, *, may_alter: bool) -> Merge:
    """Raises UnreadableError. `may_alter` says that corrections would take effect at once."""
    findings = reading.findings
    if reading.rows and not reading.log.dated:
        message = _("these are running times. From which date and time do they count?")
        findings.ask(Question(Setting.STARTED_AT, Place(reading.tables[0].name), message))
    findings.raise_if_blocked()
    items, numbers = _new_items(reading, existing)
    names = [*existing.log.items, *(name for name, _units, _text in items)]
    sizes = np.array(
        [*existing.log.batch_sizes.tolist(), *(units for _n, units, _t in items)], np.int64
    )
    tables = [table.name for table in reading.tables]
    records = Records(findings, tables, {name: number for number, name in enumerate(names)})
    if existing.log.items:
        warn_of_lookalikes(names, findings, len(existing.log.items))
    sent = _as_in_campaign(reading, numbers)
    periods, readings = (
        period_changes(sent.periods, existing),
        entries.new_readings(sent.readings, existing),
    )
    failures = entries.with_agreed_consequences(sent.failures, existing.campaign, records)
    failure_ids = entries.matching_failures(failures, existing)
    new_failures = failures.take(failure_ids == entries.NEW)
    entries.warn_of_reused_references(new_failures, existing, records)
    changed = PeriodRows.joined([periods.new, periods.closing, periods.altering])
    after = _time_afterwards(existing, periods, readings, may_alter)
    _check(
        Rules(existing.campaign, records, sizes), LogRows(changed, readings, new_failures), after
    )
    _limit_corrections(periods.altering, records)
    findings.raise_if_blocked()
    log = replace(
        existing.log,
        items=names,
        batch_sizes=sizes,
        periods=after[0].for_log(),
        readings=after[1].for_log(),
        failures=_failures_afterwards(existing.log.failures, new_failures),
    )
    in_file = len(sent.periods) + len(sent.readings) + len(failures)
    repeated = in_file - len(changed) - len(readings) - len(new_failures)
    exclusions = _unproposed(failures, failure_ids, existing)
    return Merge(
        existing,
        records,
        items,
        periods,
        readings,
        failures,
        failure_ids,
        exclusions,
        repeated,
        log,
    )


def _new_items(
    reading: Reading, existing: ExistingRows
) -> tuple[list[tuple[str, int, str]], Integers]:
    """The items to add, and the campaign's number for each of the file's items."""
    known = {normal_serial(name): number for number, name in enumerate(existing.log.items)}
    items: list[tuple[str, int, str]] = []
    numbers = []
    sizes = reading.log.batch_sizes.tolist()
    for index, name in enumerate(reading.log.items):
        numbers.append(known.get(name, len(existing.log.items) + len(items)))
        if name not in known:
            items.append(
                (name, sizes[index], reading.descriptions.get(index, "")[:MAX_TEXT_LENGTH])
            )
    return items, np.array(numbers, np.int64)


def _as_in_campaign(reading: Reading, numbers: Integers) -> LogRows:
    assert reading.rows
    periods, readings, failures = reading.rows.periods, reading.rows.readings, reading.rows.failures
    start, end = as_stored(periods.start), as_stored(periods.end)
    return LogRows(
        replace(periods, item=numbers[periods.item], start=start, end=end),
        replace(readings, item=numbers[readings.item], at=as_stored(readings.at)),
        replace(failures, item=numbers[failures.item], at=as_stored(failures.at)),
    )


def _time_afterwards(
    existing: ExistingRows, changes: PeriodChanges, readings: ReadingRows, may_alter: bool
) -> tuple[PeriodRows, ReadingRows]:
    old, meter = existing.log.periods, existing.log.readings
    periods = PeriodRows.elapsed(
        old.item, np.full(len(old.item), EXISTING), old.start, old.end, old.quantity
    )
    kept = np.ones(len(periods), np.bool_)
    kept[changes.closed] = False
    kept[changes.altered] = not may_alter
    parts = [replace(periods, amount=old.amount, relevant=old.relevant).take(kept), changes.closing]
    parts += [changes.altering, changes.new] if may_alter else [changes.new]
    origin = np.full(len(meter.item), EXISTING)
    existing_readings = ReadingRows(
        meter.item, origin, meter.at, meter.value, meter.quantity, meter.reset, origin == 0
    )
    return PeriodRows.joined(parts), ReadingRows.joined([existing_readings, readings])


def _check(rules: Rules, changed: LogRows, afterwards: tuple[PeriodRows, ReadingRows]) -> None:
    rules.check_periods(changed.periods)
    rules.check_readings(changed.readings)
    rules.check_failures(changed.failures)
    rules.check_together(*afterwards)


def _limit_corrections(altering: PeriodRows, records: Records) -> None:
    if len(altering) > MAX_CORRECTIONS:
        message = _(
            "this would alter a period of %(item)s, and one import alters at most %(other)s. "
            "If the earlier import was wrong, withdraw it."
        )
        records.fault_with(altering, message, lambda index: MAX_CORRECTIONS)


def _failures_afterwards(old: Failures, new: FailureRows) -> Failures:
    """A class in a file is only a proposal, so every new failure counts."""
    return Failures(
        item=np.concatenate([old.item, new.item]),
        at=np.concatenate([old.at, new.at]),
        standing=np.concatenate([old.standing, np.minimum(new.standing, Standing.PROPOSED)]),
        details=[*old.details, *new.details],
    )


def _unproposed(failures: FailureRows, ids: Integers, existing: ExistingRows) -> Integers:
    """Rows whose class is news: a later export does not raise a declined proposal again."""
    earlier = Classification.objects.filter(campaign=existing.campaign)
    proposed = set(earlier.values_list("failure", "failure_class", "evidence"))
    settled = set(earlier.filter(state__in=IN_FORCE).values_list("failure", flat=True))
    live = {entries.NEW, *existing.failure_ids.tolist()} - settled
    rows = [
        row
        for row in np.flatnonzero(failures.standing == Standing.EXCLUDED).tolist()
        if ids[row] in live
        and (ids[row], failures.details[row].failure_class, failures.details[row].evidence)
        not in proposed
    ]
    return np.array(rows, np.int64)
