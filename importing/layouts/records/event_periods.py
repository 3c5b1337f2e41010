"""Events joined into periods: each start with its end."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from analysis.log import Integers
from importing.layouts.records.life_groups import in_groups, periods_of_groups
from importing.layouts.records.rows import UNSTATED, EventRows, PeriodRows, Records
from importing.options import Event
from plans.text import gettext as _
from plans.text import gettext_noop as N_


def periods_from_events(
    records: Records, logged: Integers, *, dated: bool, repairable: bool
) -> PeriodRows:
    """The items in `logged` have their time from other tables, unless they have starts or ends."""
    events = EventRows.joined(records.events)
    bounded = events.item[events.event != Event.FAILURE]
    events = events.take(~np.isin(events.item, logged) | np.isin(events.item, bounded))
    events = events.take(np.lexsort((events.event, events.at, events.item)))
    grouped = in_groups(events, repairable=repairable) & (not dated)
    groups = periods_of_groups(events.take(grouped), records, repairable=repairable)
    return PeriodRows.joined([groups, _windows(events.take(~grouped), records, dated)])


def _windows(events: EventRows, records: Records, dated: bool) -> PeriodRows:
    sequence = _EventSequence(events, dated)
    spans = np.array(list(sequence.spans()), np.float64).reshape(-1, 3)
    for clashes, message in (
        (sequence.second_starts, _("item %(item)s starts again, with no end since %(other)s.")),
        (sequence.second_ends, _("item %(item)s ends here, but is not running after %(other)s.")),
        (sequence.unstarted, _("item %(item)s ends here, but has no start.")),
    ):
        rows, others = np.array(clashes, np.int64).reshape(-1, 2).T
        records.fault(events.take(rows), events.origin[others], message, None)
    records.warn(
        events.origin[sequence.unended],
        "no_end_rows",
        N_("Items with no end, which stop at their last failure: %(count)d (first: %(place)s)."),
    )
    batch = (events.event != Event.FAILURE) & (events.count > 1) & (events.quantity == UNSTATED)
    template = N_("Counts read as the units in a batch: %(count)d (first: %(place)s).")
    records.warn(events.origin[batch], "count_as_batch", template)
    sizes = np.full(len(records.items), UNSTATED)
    np.maximum.at(sizes, events.item, np.where(batch, events.count, events.quantity))
    last = events.take(spans[:, 0].astype(np.int64))
    return PeriodRows.elapsed(last.item, last.origin, spans[:, 1], spans[:, 2], sizes[last.item])


class _EventSequence:
    """Follows each item through its sorted events."""

    def __init__(self, events: EventRows, dated: bool) -> None:
        self._at, self._event, self._dated = events.at.tolist(), events.event.tolist(), dated
        self._firsts = np.flatnonzero(np.diff(events.item, prepend=-1, append=-1)).tolist()
        self.second_starts: list[tuple[int, int]] = []
        self.second_ends: list[tuple[int, int]] = []
        self.unstarted: list[tuple[int, int]] = []
        self.unended: list[int] = []

    def spans(self) -> Iterator[tuple[int, float, float]]:
        """The row that closes each period, its start and its end."""
        for first, after in pairwise(self._firsts):
            yield from self._spans_of(range(first, after))

    def _spans_of(self, rows: range) -> Iterator[tuple[int, float, float]]:
        at, event = self._at, self._event
        since = None if self._dated or self._opens_with_start(rows) else 0.0
        previous = rows[0]
        for row in self._in_working_order(rows):
            repeated = row != previous and (at[row], event[row]) == (at[previous], event[previous])
            if event[row] == Event.START and not repeated:
                if since is not None and event[previous] == Event.FAILURE:
                    yield previous, since, at[previous]
                elif since is not None:
                    self.second_starts.append((row, previous))
                since = at[row]
            elif event[row] == Event.END and not repeated:
                if since is None:
                    (self.unstarted if row == previous else self.second_ends).append(
                        (row, previous)
                    )
                else:
                    yield row, since, at[row]
                since = None
            previous = row
        if since is not None:
            failed = event[previous] == Event.FAILURE
            self.unended += [previous] * failed
            yield previous, since, np.nan if self._dated and not failed else at[previous]

    def _opens_with_start(self, rows: range) -> bool:
        """Else an item of a running-time log has run from zero."""
        bounds = [row for row in rows if self._event[row] in (Event.START, Event.END)]
        return bool(bounds) and self._event[self._in_working_order(bounds)[0]] == Event.START

    def _in_working_order(self, rows: Sequence[int]) -> Sequence[int]:
        """At one instant an end comes before a start, unless that leaves the end no start."""
        at, event = self._at, self._event
        bounds = [row for row in rows if event[row] >= Event.END]
        starts = sum(event[row] == Event.START for row in bounds)
        if not starts or (starts * 2 < len(bounds) and not self._dated):
            return rows
        ordered, running = list(rows), False
        for place, row in enumerate(ordered):
            following = ordered[place + 1] if place + 1 < len(ordered) else row
            restarts = event[following] == Event.START and at[following] == at[row]
            if event[row] == Event.END and restarts and not running:
                ordered[place], ordered[place + 1] = following, row
            if event[ordered[place]] >= Event.END:
                running = event[ordered[place]] == Event.START
        return ordered
