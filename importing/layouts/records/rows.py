"""What the layouts produce: columns of records, each remembering the row that it came from."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from analysis.log import NO_SPARE, Failures, Flags, Floats, Integers, Periods, Readings, Stops
from analysis.serials import normal_serial
from importing.findings import Fault, Findings, Place, Question, Setting, shortened
from importing.values.item_details import ItemDetails
from plans.text import gettext_noop as N_

ROW_BITS = 32  # an origin is the table's number, then the row's
UNSTATED = -1  # a quantity that the item's batch size, or else 1, will fill


@dataclass(frozen=True, eq=False)
class Rows:
    item: Integers
    origin: Integers

    def __len__(self) -> int:
        return len(self.item)

    @property
    def table(self) -> Integers:
        return self.origin >> ROW_BITS

    def take(self, rows: Integers | Flags) -> Self:
        if rows.dtype == np.bool_ and rows.all():
            return self
        return type(self)(*(getattr(self, column.name)[rows] for column in fields(self)))

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        if len(parts) == 1:
            return parts[0]
        types: dict[object, type] = {Floats: np.float64, Flags: np.bool_, Integers: np.int64}
        return cls(
            *(
                np.concatenate([getattr(part, column.name) for part in parts])
                if parts
                else np.empty(0, types.get(column.type, object))
                for column in fields(cls)
            )
        )


@dataclass(frozen=True, eq=False)
class PeriodRows(Rows):
    start: Floats
    end: Floats
    amount: Floats
    quantity: Integers
    relevant: Flags
    in_service: Flags  # says only since when the item is in service, so a real log overrides it
    repeatable: Flags  # the row repeats its period for each failure or outage in it

    @classmethod
    def elapsed(
        cls, item: Integers, origin: Integers, start: Floats, end: Floats, quantity: Integers
    ) -> Self:
        no = np.zeros(len(item), np.bool_)
        return cls(item, origin, start, end, np.full(len(item), np.nan), quantity, ~no, no, no)

    @property
    def until(self) -> Floats:
        return np.where(np.isnan(self.end), np.inf, self.end)

    def for_log(self) -> Periods:
        return Periods(self.item, self.start, self.end, self.amount, self.quantity, self.relevant)


@dataclass(frozen=True, eq=False)
class ReadingRows(Rows):
    at: Floats
    value: Floats
    quantity: Integers
    reset: Flags
    incidental: Flags  # noted in a list of failures

    def for_log(self) -> Readings:
        return Readings(self.item, self.at, self.value, self.quantity, self.reset)


class ExclusionGrounds(NamedTuple):
    """What a campaign needs, beside the evidence, before an exclusion can be proposed."""

    stress: str
    primary: str
    primary_at: str


class Stop(NamedTuple):
    """What became of a failed item. An instant is None until it has come."""

    restored: float | None = None
    spare: str = ""  # a serial number, in normal form
    swapped_back: float | None = None

    def converted(self, convert: Callable[[float], float]) -> "Stop":
        restored, back = (at if at is None else convert(at) for at in (self[0], self[2]))
        return Stop(restored, self.spare, back)


@dataclass(frozen=True, eq=False)
class FailureRows(Rows):
    at: Floats
    standing: Integers
    details: NDArray[np.object_]  # of FailureDetail
    grounds: NDArray[np.object_]  # of ExclusionGrounds, where a failure is excluded
    # Where a row gives only a count, `at` is an estimate within this span. Else they are NaN.
    span_start: Floats
    span_end: Floats
    stops: NDArray[np.object_]  # of Stop, where the item stopped

    @property
    def estimated(self) -> Flags:
        return ~np.isnan(self.span_start)

    def with_stops(self, change: Callable[[Stop], Stop | None]) -> Self:
        changed = (stop and change(stop) for stop in self.stops)
        return replace(self, stops=np.fromiter(changed, object, len(self)))

    def for_log(self, numbers: Mapping[str, int]) -> Failures:
        """`numbers` gives the items by name."""
        stops = [stop or Stop() for stop in self.stops]
        columns = Stops(
            stopped=np.array([stop is not None for stop in self.stops], np.bool_),
            restored=np.array([stop.restored for stop in stops], np.float64),
            spare=np.array([numbers.get(stop.spare, NO_SPARE) for stop in stops], np.int64),
            swapped_back=np.array([stop.swapped_back for stop in stops], np.float64),
        )
        details = self.details.tolist()
        return Failures(self.item, self.at, self.standing, details, self.estimated, columns)


@dataclass(frozen=True, eq=False)
class EventRows(Rows):
    at: Floats
    event: Integers
    count: Integers  # of failures on a failure's row, and of units on any other
    quantity: Integers


@dataclass(frozen=True, eq=False)
class OutageRows(Rows):
    start: Floats
    end: Floats


@dataclass(frozen=True, eq=False)
class StopRows(Rows):
    """What rows say of the time after a failure, until each is given to its failure."""

    at: Floats
    stops: NDArray[np.object_]  # of Stop


@dataclass(frozen=True, eq=False)
class LogRows:
    """A log's records, each with the table and row that it came from."""

    periods: PeriodRows
    readings: ReadingRows
    failures: FailureRows


@dataclass(eq=False)
class Records:
    """All that the tables of one import hold, before it is checked as a whole."""

    findings: Findings
    tables: list[str] = field(default_factory=list)
    items: dict[str, int] = field(default_factory=dict)
    signatures: list[tuple[str, str]] = field(default_factory=list)  # with each table's file
    batch_sizes: dict[int, int] = field(default_factory=dict)
    descriptions: dict[int, str] = field(default_factory=dict)
    details: dict[str, ItemDetails] = field(default_factory=dict)  # by serial number
    periods: list[PeriodRows] = field(default_factory=list)
    readings: list[ReadingRows] = field(default_factory=list)
    failures: list[FailureRows] = field(default_factory=list)
    events: list[EventRows] = field(default_factory=list)
    outages: list[OutageRows] = field(default_factory=list)
    stops: list[StopRows] = field(default_factory=list)
    dated: dict[bool, str] = field(default_factory=dict)  # a table of each sort
    ending_on_days: set[int] = field(default_factory=set)  # tables whose ends have no time of day
    stating_stops: set[int] = field(default_factory=set)  # tables that say if an item stopped
    item_aliases: Mapping[str, str] = field(default_factory=dict)  # both names in normal form
    can_hold_failures: bool = False  # some table has a place in which to record one
    first_rows: list[int] = field(default_factory=list)  # the origin of each item
    totals: list[PeriodRows] = field(default_factory=list)  # those of `periods` that are totals
    # By table: what to ask if its failures fall within periods that earn the clock's time.
    downtime_questions: dict[int, Question] = field(default_factory=dict)

    def serial(self, name: str) -> str:
        name = normal_serial(name)
        return self.item_aliases.get(name, name)

    def item_details(self) -> dict[int, ItemDetails]:
        return {self.items[name]: each for name, each in self.details.items() if name in self.items}

    def item_number(self, name: str, origin: int) -> int:
        number = self.items.setdefault(self.serial(name), len(self.items))
        if number == len(self.first_rows):
            self.first_rows.append(origin)
        return number

    def place(self, origin: int) -> Place:
        return Place(self.tables[origin >> ROW_BITS], int(origin & (2**ROW_BITS - 1)))

    def warn(self, origins: Integers, code: str, template: str) -> None:
        if len(origins):
            self.findings.warn(code, template, self.place(origins.min()), len(origins))

    def warn_of_idle_items(self, origins: Integers) -> None:
        template = N_(
            "Spare or retired items that were not put in service: %(count)d (first: %(place)s). "
            "If one did run, log that period."
        )
        self.warn(origins, "idle_items", template)

    def fault(self, rows: Rows, others: Integers, message: str, cure: Setting | None) -> None:
        """`message` may name the %(item)s, and the %(other)s row that it contradicts."""
        self.fault_with(rows, message, lambda index: self.place(others[index]), cure)

    def fault_with(
        self, rows: Rows, message: str, other: Callable[[int], object], cure: Setting | None = None
    ) -> None:
        """`other` gives the %(other)s of the row at an index."""
        names, listed = list(self.items) if len(rows) else [], []
        for index in np.argsort(rows.origin)[: self.findings.room]:
            values = {"item": shortened(names[rows.item[index]]), "other": other(index)}
            listed.append(Fault(self.place(rows.origin[index]), message % values, cure=cure))
        self.findings.add(listed, len(rows))
