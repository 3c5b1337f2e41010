"""The rows of a file, as they are paired off with the failures that a campaign has."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from enum import Enum, auto

from accounts.models.instants import from_microseconds
from campaigns.display import show_instant
from campaigns.imports.existing_rows import ExistingRows
from campaigns.imports.logged_failures import (
    FailureValues,
    LoggedFailure,
    logged_failures,
    values_of,
)
from importing import Options
from importing.findings import Answer, Question, Setting, shortened
from importing.layouts.records.rows import FailureRows, Records


class Ground(Enum):
    """Why a row is taken to be a logged failure."""

    INSTANT = auto()  # and item
    EDIT = auto()  # of the row at its source
    NEARNESS = auto()  # as the sender confirmed
    COUNT = auto()  # the row is one of a count, which the failure accounts for
    DATING = auto()  # the failure was one of a count, and the row gives its date


class FailurePairs:
    """Each row and each failure is paired only once."""

    def __init__(
        self, rows: FailureRows, existing: ExistingRows, records: Records, options: Options
    ) -> None:
        self.campaign, self.records, self.confirmed = existing.campaign, records, options.confirmed
        self.zones = (existing.campaign.time_zone, options.time_zone or "UTC")
        self.logged = logged_failures(existing) if len(rows) else []
        self.sent = values_of(rows) if self.logged else []
        self.paired: dict[int, tuple[LoggedFailure, Ground]] = {}
        self._taken: set[int] = set()
        self._origins, self._names = rows.origin, existing.log.items

    def pair(self, row: int, failure: LoggedFailure, ground: Ground) -> None:
        self.paired[row] = failure, ground
        self._taken.add(failure.pk)

    def is_free(self, failure: LoggedFailure) -> bool:
        return failure.pk not in self._taken

    def free_rows(self, *, estimated: bool) -> Iterator[tuple[int, FailureValues]]:
        for row, values in enumerate(self.sent):
            if row not in self.paired and (values.span_start is not None) == estimated:
                yield row, values

    def free_failures_by(
        self, key: Callable[[FailureValues], Hashable]
    ) -> dict[Hashable, list[LoggedFailure]]:
        """A failure is listed under the key of each of its forms."""
        found = defaultdict(list)
        for failure in filter(self.is_free, self.logged):
            for each in set(map(key, failure.forms)):
                found[each].append(failure)
        return found

    def describe(self, values: FailureValues) -> dict[str, str]:
        names = self._names if values.item < len(self._names) else list(self.records.items)
        at = show_instant(from_microseconds(values.at), self.campaign.zone)
        return {"item": shortened(names[values.item]), "at": at}

    def ask(self, row: int, subject: str, message: str, *answers: Answer) -> None:
        place = self.records.place(self._origins[row])
        self.records.findings.ask(Question(Setting.CONFIRMED, place, message, subject, answers))
