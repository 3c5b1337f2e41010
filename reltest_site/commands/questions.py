"""The reader's faults and questions, each with the options that settle it."""

from collections.abc import Iterator
from contextlib import contextmanager

from importing.findings import Findings, Question, Setting, UnreadableError
from importing.options import Layout, Options, Role
from plans.text import InputError
from reltest_site.console import shell_words

_CURES = {
    Setting.COLUMN: "Name a column with --column ROLE=HEADER; --column ignore=HEADER drops it.",
    Setting.COLUMN_UNITS: "State a column's unit with --column-unit HEADER=UNIT.",
    Setting.DATE_ORDER: "Give --date-order dmy (day first) or --date-order mdy (month first).",
    Setting.DECIMAL_MARK: "Give --decimal point or --decimal comma.",
    Setting.EVENT: (
        "For each word give --failure-event WORD, or --ignore-event WORD if it is no failure. "
        "If the item starts or stops then, give --start-event or --end-event; if it did not run "
        "in that period, --idle-event; if it got a new meter, --reset-event. If the words are "
        "all types of failure, give --column failure_type=HEADER instead."
    ),
    Setting.HEADER: "Name the columns, in order, with --header, such as --header item,start,end.",
    Setting.IN_SERVICE_FROM: "If the items all ran from one date, give --in-service-from WHEN.",
    Setting.LAYOUT: f"Give --layout NAME=LAYOUT for a file or sheet: {', '.join(Layout)}.",
    Setting.MERGE_OVERLAPS: "Correct the rows, or give --merge-overlaps to count the time once.",
    Setting.NUMBER_DATES: "Give --number-dates or --no-number-dates.",
    Setting.ROLLOVER: "If the meters roll over, give --rollover with the reading at which they do.",
    Setting.STARTED_AT: "Give --started-at WHEN.",
    Setting.UNIT: "The unit of the test is set with --unit, or by the campaign.",
}
_MAX_FAULTS_SHOWN = 40


@contextmanager
def explained() -> Iterator[None]:
    """Follow the reader's faults and questions with the options that settle them."""
    try:
        yield
    except UnreadableError as error:
        raise InputError(_explanation(error.findings)) from error


def _explanation(findings: Findings) -> str:
    faults = findings.faults[:_MAX_FAULTS_SHOWN]
    lines = [line for question in findings.questions for line in _question_lines(question)]
    lines += map(str, faults)
    if findings.fault_count > len(faults):
        lines.append(f"… and {findings.fault_count - len(faults):,} more faults.")
    settings = [question.setting for question in findings.questions if not question.answers]
    # The columns offered for a role may not be all. A header may spell a role's name too.
    about_roles = (q for q in findings.questions if q.subject in tuple(Role) and not q.place.column)
    settings += [question.setting for question in about_roles]
    settings += [fault.cure for fault in findings.faults if fault.cure]
    cures = [_CURES[setting] for setting in dict.fromkeys(settings) if setting in _CURES]
    if findings.blocking > 1:
        lines = ["the files cannot be used as they are.", *(f"  {line}" for line in lines)]
    return "\n".join([*lines, *cures])


def _question_lines(question: Question) -> Iterator[str]:
    yield str(question)
    for answer in question.answers:
        yield f"  - {answer.label}: {shell_words(as_arguments(answer.options))}"


def as_arguments(options: Options) -> list[str]:
    """The command-line words that state these options."""
    words = []
    pairs: list[tuple[str, ...]]
    for name, value in options.stated().items():
        flag = f"--{name.replace('_', '-')}"
        match name:
            case "columns":
                pairs = [("--column", f"{choice.role}={choice.header}") for choice in value]
            case "column_units":
                pairs = [("--column-unit", f"{header}={unit}") for header, unit in value.items()]
            case "layouts":
                pairs = [("--layout", f"{table}={layout}") for table, layout in value.items()]
            case "events":
                pairs = [(f"--{event.name.lower()}-event", word) for word, event in value.items()]
            case "confirmed":
                pairs = [("--confirm", statement) for statement in sorted(value)]
            case "item_aliases":
                pairs = [("--same-item", *alias) for alias in value.items()]
            case "decimal_mark":
                pairs = [("--decimal", "point" if value == "." else "comma")]
            case "repairable":
                pairs = [("--non-repairable", "")]
            case _ if isinstance(value, bool):
                pairs = [(flag if value else f"--no-{flag[2:]}", "")]
            case _:
                pairs = [(flag, str(value))]
        words += [word for pair in pairs for word in pair if word]
    return words
