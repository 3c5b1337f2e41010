"""Words and tables that a page and a report both know how to set out."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from django.utils.dateformat import format as format_date
from django.utils.translation import gettext as _

from analysis.instants import local_text
from analysis.log_figures import LogFigures
from plans.figures import amount, number
from plans.wording import Fact


class Column(NamedTuple):
    label: str
    is_number: bool = False
    is_detail: bool = False  # A phone leaves it out.


class Cell(NamedTuple):
    text: str
    tone: str = ""  # "accept" or "reject", for a badge
    failure: int | None = None  # a row of the log's failures, which a page links to
    is_item: bool = False  # The text is an item's name, which a page links to.


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell | str]]
    note: str = ""
    marked: int | None = None  # the row to look at first

    def lines(self) -> list[list[tuple[Column, Cell]]]:
        cells = (
            [each if isinstance(each, Cell) else Cell(each) for each in row] for row in self.rows
        )
        return [list(zip(self.columns, row, strict=True)) for row in cells]


@dataclass(frozen=True)
class Terms:
    rules: Sequence[str]  # whole sentences
    facts: Sequence[Fact] = ()
    warning: str = ""
    tables: Sequence[Table] = ()


def month_name(day: date) -> str:
    return format_date(day, "F Y")


def moment(at: float, figures: LogFigures) -> str:
    """A date, or the item's own running time in a log without dates."""
    return local_text(at, figures.time_zone) if figures.dated else amount(at, figures.unit)


def cut_note(shown: int, total: int) -> str:
    counts = {"shown": number(shown), "all": number(total)}
    return _("These are the first %(shown)s of %(all)s.") % counts if shown < total else ""
