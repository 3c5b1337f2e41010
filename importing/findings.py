"""What reading a file brings up: faults, questions and warnings, each with its place."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum

from importing.options import Event, Options
from plans.text import InputError, Notice
from plans.text import gettext as _

MAX_LISTED = 200
MAX_ANSWERS = 5  # columns offered for one role
_MAX_VALUE_LENGTH = 60


@dataclass(frozen=True)
class Place:
    table: str = ""  # the file, and the sheet if it is a workbook
    row: int | None = None  # as a spreadsheet numbers it
    column: str = ""
    item: str = ""  # the row's

    @property
    def short(self) -> str:
        """The place in no language, for a warning that is translated later: log.csv:12."""
        return f"{self.table}:{self.row}" if self.row else self.table

    def __str__(self) -> str:
        row = _("row %(row)d") % {"row": self.row} if self.row else ""
        column = _("column “%(column)s”") % {"column": self.column} if self.column else ""
        place = ", ".join(part for part in (self.table, row, column) if part)
        return f"{place} ({self.item})" if self.item else place


class Setting(StrEnum):
    """The option that answers a question or cures a fault."""

    COLUMN = "column"
    COLUMN_UNITS = "column_units"
    CONFIRMED = "confirmed"
    DATE_ORDER = "date_order"
    DECIMAL_MARK = "decimal_mark"
    EVENT = "event"
    HEADER = "header"
    IN_SERVICE_FROM = "in_service_from"
    LAYOUT = "layout"
    MERGE_OVERLAPS = "merge_overlaps"
    NUMBER_DATES = "number_dates"
    ROLLOVER = "rollover"
    STARTED_AT = "started_at"
    UNIT = "unit"


@dataclass(frozen=True)
class Fault:
    place: Place
    message: str
    value: str = ""
    cure: Setting | None = None

    def __str__(self) -> str:
        value = f"“{self.value}”" if self.value else ""
        return ": ".join(part for part in (str(self.place), value, self.message) if part)


@dataclass(frozen=True)
class Answer:
    label: str
    options: Options  # states only what this answer settles


def confirmation(label: str, statement: str) -> Answer:
    """An answer that puts `statement`, such as `rollovers-are-real`, in `Options.confirmed`."""
    return Answer(label, Options(confirmed=frozenset({str(statement)})))


def event_meanings(label: str, meanings: Mapping[str, Event]) -> Answer:
    return Answer(label, Options(events=meanings))


@dataclass(frozen=True)
class Question:
    """Something that the file leaves open and only its owner knows."""

    setting: Setting
    place: Place
    message: str
    subject: str = ""  # the event word or the role that is asked about
    answers: tuple[Answer, ...] = ()  # the likeliest first; with none, `setting` answers it

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


class Findings:
    """Collects everything, so that the user can mend a file in one go."""

    def __init__(self) -> None:
        self.faults: list[Fault] = []
        self.fault_count = 0
        self.questions: list[Question] = []
        self._warnings: dict[tuple, Notice] = {}
        self._reserved: set[str] = set()

    @property
    def blocking(self) -> int:
        return self.fault_count + len(self.questions)

    @property
    def room(self) -> int:
        """How many more faults are worth describing."""
        return max(MAX_LISTED - len(self.faults), 0)

    @property
    def warnings(self) -> tuple[Notice, ...]:
        return tuple(self._warnings.values())

    @property
    def reservations(self) -> tuple[Notice, ...]:
        """The warnings that put a verdict drawn from these files alone in doubt."""
        return tuple(notice for notice in self.warnings if notice.code in self._reserved)

    def fault(
        self, place: Place, message: str, value: str = "", cure: Setting | None = None
    ) -> None:
        self.add([Fault(place, message, shortened(value), cure)], 1)

    def add(self, listed: list[Fault], count: int) -> None:
        self.faults += listed[: self.room]
        self.fault_count += count

    def ask(self, question: Question) -> None:
        asked = {(other.setting, other.subject, other.place.table) for other in self.questions}
        if (question.setting, question.subject, question.place.table) not in asked:
            self.questions.append(question)

    def warn(self, code: str, template: str, place: Place, count: int = 1, **values: str) -> None:
        """One warning for each kind and its values, with the total count and the first place."""
        notice = Notice(code, template, {**values, "place": place.short, "count": count})
        self._count((code, *values.values()), notice)

    def reserve(
        self, code: str, template: str, place: Place, count: int = 1, **values: str
    ) -> None:
        """A warning that is also a reservation."""
        self._reserved.add(code)
        self.warn(code, template, place, count, **values)

    def _count(self, key: tuple, notice: Notice) -> None:
        if first := self._warnings.get(key):
            total = int(first.values["count"]) + int(notice.values["count"])
            notice = replace(first, values={**first.values, "count": total})
        self._warnings[key] = notice

    def include(self, other: "Findings") -> None:
        self.add(sorted(other.faults, key=lambda fault: fault.place.row or 0), other.fault_count)
        self.questions += other.questions
        self._reserved |= other._reserved
        for key, notice in other._warnings.items():
            self._count(key, notice)

    def raise_if_blocked(self) -> None:
        if self.blocking:
            raise UnreadableError(self)


class UnreadableError(InputError):
    """The files have faults, or leave questions open."""

    def __init__(self, findings: Findings) -> None:
        self.findings = findings
        lines = [str(entry) for entry in (*findings.questions, *findings.faults)]
        if unlisted := findings.fault_count - len(findings.faults):
            lines.append(_("Further faults, not listed: %(count)d.") % {"count": unlisted})
        super().__init__("\n".join(lines))


def shortened(value: str) -> str:
    """A cell as a message can quote it: short, and with nothing that steers a terminal."""
    shown = value if len(value) <= _MAX_VALUE_LENGTH else value[: _MAX_VALUE_LENGTH - 1] + "…"
    return "".join(char if char.isprintable() else " " for char in shown)
