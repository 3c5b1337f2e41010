"""What `evaluate` and `import` share: the options that say how to read files."""

import argparse
import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from importing import ColumnChoice, Event, Layout, Options, Role, Source, limits
from importing.reader import Progress
from importing.values.date_fields import ORDERS
from importing.values.dates import parse_instant
from importing.values.words import plain
from plans.text import InputError

_EVENT_OPTIONS = {
    "failure": (Event.FAILURE, "means a failure"),
    "start": (Event.START, "means that the item starts"),
    "end": (Event.END, "means that the item stops"),
    "reset": (Event.RESET, "means a new meter"),
    "idle": (Event.IDLE, "marks a period in which the item did not run"),
    "ignore": (Event.IGNORE, "is to be ignored"),
}


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="CSV, xlsx, xls or ods")
    add = parser.add_argument_group("how to read the files").add_argument
    add(
        "--timezone",
        metavar="Z",
        default="",
        help="the time zone of the files, such as Europe/Paris",
    )
    add(
        "--date-order",
        choices=ORDERS,
        default="",
        help="whether the day, month or year comes first in 01/02/2024",
    )
    add("--decimal", choices=("point", "comma"), help="the decimal mark, for numbers such as 1,200")
    add("--encoding", default="", help="the character set of text files, such as cp1250")
    add(
        "--number-dates",
        action=argparse.BooleanOptionalAction,
        help="whether a number such as 45292 is a spreadsheet's date",
    )
    add("--intervals", action="store_true", help="running times are gaps between events")
    add("--merge-overlaps", action="store_true", help="count overlapping periods once")
    add("--rollover", type=float, metavar="N", help="meters go back to 0 at this reading")
    add("--started-at", metavar="WHEN", help="the date and time from which running times count")
    add(
        "--in-service-from",
        metavar="WHEN",
        help="the date from which items with no log of time have run",
    )
    add("--header", default="", metavar="A,B,C", help="the columns of a file with no header row")
    add(
        "--confirm",
        action="append",
        default=[],
        metavar="STATEMENT",
        help="answer a question with the statement that it offers",
    )
    add(
        "--same-item",
        action="append",
        default=[],
        nargs=2,
        metavar=("NAME", "ITEM"),
        help="rows of NAME belong to ITEM",
    )
    add(
        "--column",
        action="append",
        default=[],
        metavar="ROLE=HEADER",
        help="say what a column holds, such as start=Installed",
    )
    add(
        "--column-unit",
        action="append",
        default=[],
        metavar="HEADER=UNIT",
        help="say a column's unit, such as Age=d",
    )
    add(
        "--layout",
        action="append",
        default=[],
        metavar="NAME=LAYOUT",
        help="say what kind of table a file or sheet is",
    )
    for name, (_event, effect) in _EVENT_OPTIONS.items():
        add(f"--{name}-event", action="append", default=[], metavar="WORD", help=f"WORD {effect}")


def reading_options(given: argparse.Namespace, base: Options) -> Options:
    if given.rollover is not None and not 0 < given.rollover < math.inf:
        raise InputError("--rollover must be a number greater than 0.")
    options = replace(
        base,
        time_zone=given.timezone or base.time_zone,
        date_order=given.date_order,
        decimal_mark={"point": ".", "comma": ","}.get(given.decimal, ""),
        encoding=given.encoding,
        number_dates=given.number_dates,
        intervals=given.intervals,
        merge_overlaps=given.merge_overlaps,
        rollover=given.rollover,
        columns=tuple(map(_column, given.column)),
        column_units=dict(map(_column_unit, given.column_unit)),
        layouts=dict(_layout(text, given.files) for text in given.layout),
        events=_events(given),
        header=tuple(map(str.strip, given.header.split(","))) if given.header else (),
        confirmed=frozenset(given.confirm),
        item_aliases=dict(given.same_item),
    )
    return replace(
        options,
        started_at=instant(given.started_at, options, "--started-at"),
        in_service_from=instant(given.in_service_from, options, "--in-service-from"),
    )


def instant(text: str | None, options: Options, name: str) -> float | None:
    if text is None:
        return None
    return parse_instant(text, options.time_zone or "UTC", options.date_order, name)


def _column(text: str) -> ColumnChoice:
    role, _, header = (part.strip() for part in text.partition("="))
    role = plain(role).replace(" ", "_")
    if role not in tuple(Role) or not header:
        raise InputError(f"--column {text}: write ROLE=HEADER, with a role of {', '.join(Role)}.")
    return ColumnChoice(Role(role), header)


def _column_unit(text: str) -> tuple[str, str]:
    header, _, unit = (part.strip() for part in text.rpartition("="))
    if not (header and unit):
        raise InputError(f"--column-unit {text}: write HEADER=UNIT, such as Age=d.")
    return header, unit


def _layout(text: str, files: list[Path]) -> tuple[str, Layout]:
    name, _, layout = text.rpartition("=")
    layout = plain(layout).replace(" ", "_")
    if layout not in tuple(Layout) or (not name and len(files) > 1):
        raise InputError(f"--layout {text}: write NAME=LAYOUT, with one of {', '.join(Layout)}.")
    return name or files[0].name, Layout(layout)


def _events(given: argparse.Namespace) -> dict[str, Event]:
    events: dict[str, Event] = {}
    for name, (event, _effect) in _EVENT_OPTIONS.items():
        for word in getattr(given, f"{name}_event"):
            if events.setdefault(word.casefold(), event) != event:
                raise InputError(f"the event {word!r} is given two meanings.")
    return events


def read_sources(paths: list[Path]) -> list[Source]:
    limits.check_bytes(str(paths[-1]), sum(path.stat().st_size for path in paths))
    return [Source.from_path(path) for path in paths]


@contextmanager
def terminal_progress(label: str) -> Iterator[Progress]:
    """A percentage that rewrites itself, on a terminal only."""

    def show(fraction: float) -> None:
        if sys.stderr.isatty():
            print(f"\r{label}… {fraction:4.0%}", end="", file=sys.stderr, flush=True)

    show(0)
    try:
        yield show
    finally:
        if sys.stderr.isatty():
            print("\r" + " " * (len(label) + 6), end="\r", file=sys.stderr, flush=True)
