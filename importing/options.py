"""What the user can say about files, where they do not speak for themselves."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, field, replace
from enum import IntEnum, StrEnum
from typing import Any


class Layout(StrEnum):
    PERIODS = "periods"
    READINGS = "readings"
    FAILURES = "failures"
    RUNNING_TIME = "running_time"
    EVENTS = "events"  # dated starts, stops and failures, one a row
    DOWNTIME = "downtime"
    USAGE = "usage"  # hours, distance or units in service for each month, week or day
    TOTALS = "totals"
    ITEMS = "items"
    IGNORE = "ignore"


class Role(StrEnum):
    ITEM = "item"
    START = "start"
    START_TIME = "start_time"
    END = "end"
    END_TIME = "end_time"
    AT = "at"
    AT_TIME = "at_time"
    FAILED_AT = "failed_at"
    FAILED_AT_TIME = "failed_at_time"
    DOWN_FROM = "down_from"
    DOWN_FROM_TIME = "down_from_time"
    DOWN_TO = "down_to"
    DOWN_TO_TIME = "down_to_time"
    PERIOD = "period"  # a month, a quarter, a week or a year
    ZONE = "zone"
    TIME = "time"
    READING = "reading"
    AMOUNT = "amount"
    DURATION = "duration"
    START_READING = "start_reading"
    END_READING = "end_reading"
    UNIT = "unit"
    QUANTITY = "quantity"
    ADDED = "added"  # units that joined the installed base
    RELEVANT = "relevant"
    EVENT = "event"
    STATE = "state"  # of a ticket
    COUNT = "count"
    FAILED = "failed"
    CENSORED = "censored"
    CLASS = "class"
    EVIDENCE = "evidence"
    DESCRIPTION = "description"
    REFERENCE = "reference"
    FAILURE_TYPE = "failure_type"
    CONSEQUENCES = "consequences"
    STRESS = "stress"
    PRIMARY = "primary"
    PRIMARY_AT = "primary_at"
    ESTIMATED_WITHIN = "estimated_within"
    STOPPED = "stopped"
    REPLACED_BY = "replaced_by"
    SWAPPED_BACK = "swapped_back"
    SWAPPED_BACK_TIME = "swapped_back_time"
    SITE = "site"
    ATTRIBUTE = "attribute"  # of an item, named by its header; any number of columns
    ITEM_STATUS = "item_status"  # active, spare or retired
    IGNORE = "ignore"


INSTANT_ROLES = (
    Role.START,
    Role.END,
    Role.AT,
    Role.FAILED_AT,
    Role.DOWN_FROM,
    Role.DOWN_TO,
    Role.SWAPPED_BACK,
)
CLOCK_OF = {role: Role(f"{role}_time") for role in INSTANT_ROLES}


class Event(IntEnum):
    """What an event word means. Events at one instant take effect in this order."""

    FAILURE = 0
    RUNNING = 1  # nothing happened: the item was still running then
    END = 2
    START = 3
    RESET = 4
    IDLE = 5  # the period is not relevant time
    IGNORE = 6


class Statement(StrEnum):
    """What a user can confirm about how a kind of table is kept. Campaigns remember these.

    `Options.confirmed` also takes statements that vouch for one file's values only.
    """

    EACH_ROW_IS_A_LIFE = "each-row-is-a-life"
    EVERY_ROW_IS_A_FAILURE = "every-row-is-a-failure"
    ITEMS_ARE_REPAIRED = "items-are-repaired"
    TIMES_ARE_CUMULATIVE = "times-are-cumulative"
    IGNORED_ROWS_ARE_VOID = "ignored-rows-are-void"
    ONE_ITEM = "one-item"
    AMOUNTS_ARE_POOLED = "amounts-are-pooled"
    AMOUNTS_ARE_PER_UNIT = "amounts-are-per-unit"
    REPEATED_ROWS_ADD_UP = "repeated-rows-add-up"
    OUTAGES_ARE_FAILURES = "outages-are-failures"
    OUTAGES_ARE_NOT_FAILURES = "outages-are-not-failures"
    ONE_FAILURE_PER_REFERENCE = "one-failure-per-reference"
    DOWNTIME_COMES_OFF = "downtime-comes-off"
    EACH_TABLE_IS_AN_ITEM = "each-table-is-an-item"
    BLANK_ITEMS_REPEAT = "blank-items-repeat"
    FAILURE_ROWS_ARE_DOWNTIME = "failure-rows-are-downtime"
    FAILURES_END_THEIR_ROWS = "failures-end-their-rows"
    MARKED_FAILURES_COUNT = "marked-failures-count"
    MARKED_FAILURES_ARE_LEFT_OUT = "marked-failures-are-left-out"
    LAST_ROWS_ARE_FAILURES = "last-rows-are-failures"
    LAST_ROWS_ARE_ENDS = "last-rows-are-ends"
    COUNTS_ARE_RUNNING_TOTALS = "counts-are-running-totals"
    COUNTS_ARE_FOR_EACH_ROW = "counts-are-for-each-row"
    ONLY_THE_SHARE_COUNTS = "only-the-share-counts"
    EACH_FITTED_UNIT_COUNTS = "each-fitted-unit-counts"
    BURN_IN_IS_LEFT_OUT = "burn-in-is-left-out"
    BURN_IN_COUNTS = "burn-in-counts"


@dataclass(frozen=True)
class ColumnChoice:
    role: Role
    header: str
    signature: str = ""  # only in tables with these headers; empty: wherever the header occurs


@dataclass(frozen=True)
class Options:
    unit: str = "h"
    time_zone: str = ""  # empty: UTC, with a warning
    as_of: float | None = None  # None: now, if any period is open, with a warning
    repairable: bool = True
    intervals: bool = False  # running times are gaps since the item's previous row
    merge_overlaps: bool = False
    date_order: str = ""
    decimal_mark: str = ""
    encoding: str = ""
    number_dates: bool | None = None  # whether 45292 under `start` is a spreadsheet's date
    rollover: float | None = None  # the reading at which meters go back to zero
    started_at: float | None = None  # puts running times on the calendar, from this instant
    columns: tuple[ColumnChoice, ...] = ()
    layouts: Mapping[str, Layout] = field(default_factory=dict)  # by table, file or sheet name
    events: Mapping[str, Event] = field(default_factory=dict)
    further_classes: tuple[str, ...] = ()  # non-relevant classes that a campaign adds
    batch_sizes: Mapping[str, int] = field(default_factory=dict)  # of a campaign's items
    known_items: Container[str] = ()  # a campaign's, which a file may name as spares
    tickets_say_restored: bool = False  # a campaign's earlier ones did, so a blank means down
    item_aliases: Mapping[str, str] = field(default_factory=dict)  # a name, and the item it means
    in_service_from: float | None = None  # every item without a log of time ran from then
    header: tuple[str, ...] = ()  # for tables that have no header row
    confirmed: frozenset[str] = frozenset()  # statements that questions offer as answers
    column_units: Mapping[str, str] = field(default_factory=dict)  # by header
    counts_from: float | None = None  # when a campaign's test began, perhaps within a month
    in_campaign: bool = False  # so open periods go on running, and need no as-of instant

    def stated(self) -> dict[str, Any]:
        """The options that differ from their defaults."""
        defaults = vars(Options())
        return {name: value for name, value in vars(self).items() if value != defaults[name]}

    def updated(self, other: "Options") -> "Options":
        """These options, with all that `other` states added."""
        changes = other.stated()
        changes["columns"] = (*self.columns, *other.columns)
        for name in ("layouts", "events", "column_units", "confirmed", "item_aliases"):
            changes[name] = getattr(self, name) | getattr(other, name)
        return replace(self, **changes)
