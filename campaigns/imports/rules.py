"""The rules of `services.log_rules`, applied to whole columns, with each fault at its row."""

from datetime import UTC, datetime
from typing import Any

import numpy as np
from django.utils import timezone
from django.utils.translation import gettext as _

from analysis.conflicts import overlapping_periods
from analysis.log import Flags, Floats, Integers
from analysis.spans import consecutive_readings
from campaigns.display import show_instant
from campaigns.models import Campaign, Failure
from campaigns.services.log_rules import EARLIEST, READING_SLACK_SECONDS
from importing.layouts.records.rows import FailureRows, PeriodRows, ReadingRows, Records, Rows
from plans.plan import TOLERANCE

EXISTING = -1  # the origin of a record that is not from the file
_TEXTS = ("description", "reference", "failure_type")


class Rules:
    def __init__(self, campaign: Campaign, records: Records, batch_sizes: Integers) -> None:
        self._campaign, self._records, self._sizes = campaign, records, batch_sizes

    def _when(self, seconds: float) -> str:
        return show_instant(datetime.fromtimestamp(seconds, UTC), self._campaign.zone)

    def _refuse(self, rows: Rows, where: Flags, message: str, times: Floats | None = None) -> None:
        """`times` gives each row's %(other)s."""
        chosen = np.flatnonzero(where)
        self._records.fault_with(
            rows.take(chosen),
            message,
            lambda index: "" if times is None else self._when(times[chosen[index]]),
        )

    def _check_instants(self, rows: Rows, first: Floats, last: Floats) -> None:
        future = last > timezone.now().timestamp()
        self._refuse(rows, future, _("%(other)s lies in the future."), last)
        earliest = max(self._campaign.counts_from or EARLIEST, EARLIEST)
        begins = np.full(len(rows), earliest.timestamp())
        message = _("this lies before %(other)s, when the test began.")
        self._refuse(rows, first < begins, message, begins)

    def _check_quantities(self, rows: PeriodRows | ReadingRows) -> None:
        self._refuse(rows, rows.quantity < 1, _("at least one unit must be running."))
        message = _("more units are running than the campaign's item %(item)s has.")
        self._refuse(rows, rows.quantity > self._sizes[rows.item], message)

    def check_periods(self, rows: PeriodRows) -> None:
        self._check_instants(rows, rows.start, np.fmax(rows.start, rows.end))
        self._check_quantities(rows)
        length, seconds = rows.end - rows.start, self._campaign.unit_seconds
        stated = ~np.isnan(rows.amount)
        message = _("a period with an amount needs an end after its start.")
        self._refuse(rows, stated & ~(length > 0), message)
        message = _("the amount is less than earlier imports gave for part of this period.")
        self._refuse(rows, rows.amount < 0, message)
        if seconds is None:
            message = _("the campaign does not count time, so a period needs its end and amount.")
            self._refuse(rows, ~stated, message)
        else:
            excess = (length > 0) & (rows.amount * seconds > length * (1 + TOLERANCE))
            self._refuse(rows, excess, _("the amount is more than the period lasts."))

    def check_readings(self, rows: ReadingRows) -> None:
        self._check_instants(rows, rows.at, rows.at)
        self._check_quantities(rows)

    def check_failures(self, rows: FailureRows) -> None:
        self._check_instants(rows, rows.at, rows.at)
        for name in _TEXTS:
            field: Any = Failure._meta.get_field(name)
            lengths = np.array([len(getattr(detail, name)) for detail in rows.details], np.int64)
            message = _("“%(name)s” has at most %(most)d characters.")
            values = {"name": field.verbose_name, "most": field.max_length}
            self._refuse(rows, lengths > field.max_length, message % values)

    def check_together(self, periods: PeriodRows, readings: ReadingRows) -> None:
        """The campaign's time as it would be: existing records, then the file's."""
        message = _("this overlaps the period of %(item)s that the campaign has from %(other)s.")
        self._clash(periods, overlapping_periods(periods.for_log()), periods.start, message)
        self._check_meters(readings)
        self._check_counted_once(periods, readings)

    def _clash(
        self, rows: Rows, pairs: tuple[Integers, Integers], times: Floats, message: str
    ) -> None:
        """Report each pair at whichever of the two is in the file."""
        earlier, later = pairs
        in_file = rows.origin[later] != EXISTING
        own = rows.take(np.where(in_file, later, earlier))
        self._refuse(own, own.origin != EXISTING, message, times[np.where(in_file, earlier, later)])

    def _check_meters(self, readings: ReadingRows) -> None:
        earlier, later = consecutive_readings(readings.for_log())
        gain = readings.value[later] - readings.value[earlier]
        elapsed = readings.at[later] - readings.at[earlier]
        too_fast = gain * (self._campaign.unit_seconds or 0) > elapsed + READING_SLACK_SECONDS
        for wrong, message in (
            (
                (gain != 0) & (elapsed == 0),
                _(
                    "the meter of %(item)s would show two values at %(other)s. Give each its time "
                    "of day, or correct the campaign's reading on the item's page."
                ),
            ),
            (
                (gain < 0) & (elapsed > 0),
                _("against its reading of %(other)s, the meter of %(item)s would go backwards."),
            ),
            (
                too_fast & (elapsed > 0),
                _("against its reading of %(other)s, the meter of %(item)s outruns the clock."),
            ),
        ):
            self._clash(readings, (earlier[wrong], later[wrong]), readings.at, message)

    def _check_counted_once(self, periods: PeriodRows, readings: ReadingRows) -> None:
        first = np.full(len(self._sizes), np.inf)
        last = -first
        np.minimum.at(first, readings.item, readings.at)
        np.maximum.at(last, readings.item, readings.at)
        since, until = first[periods.item], last[periods.item]
        twice = (since < until) & (periods.start < until) & (periods.until > since)
        message = _("%(item)s would have the same time twice, in a period and on its meter.")
        self._refuse(periods, twice & (periods.origin != EXISTING), message)
        metered = np.isin(readings.item, periods.item[twice & (periods.origin == EXISTING)])
        self._refuse(readings, metered & (readings.origin != EXISTING), message)
