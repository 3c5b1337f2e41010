"""What is asked, or said, about a table whose columns leave room for doubt."""

from importing.columns import Suggestions
from importing.findings import Place, Question, Setting
from importing.guessing import Guess, Rank
from importing.options import Layout, Role
from importing.roles import NEEDED, Mapped
from importing.tables import Table
from importing.vocabulary import Idea
from plans.text import gettext as _
from plans.text import gettext_noop as N_


def ask_for_layout(table: Table) -> None:
    headers = _quoted_headers(table)
    message = _(
        "the columns %(headers)s fit no layout. Under a header row, a log has an item with a "
        "start and an end, a date and a reading, a date of failure, or a running time."
    )
    question = Question(Setting.COLUMN, Place(table.name), message % {"headers": headers})
    table.findings.ask(question)


def report_columns(mapped: Mapped, chosen: dict[Role, Guess], found: Suggestions) -> None:
    table, place = mapped.table, Place(mapped.table.name)
    needed = list(NEEDED[mapped.layout]) if mapped.layout else []
    if mapped.layout == Layout.PERIODS and not chosen.keys() & {Role.END, Role.DURATION}:
        needed += [Role.END] if found.spare_dates() or found.of(Role.AT) else []
    if mapped.layout == Layout.DOWNTIME and Role.DURATION not in chosen:
        needed.append(Role.DOWN_TO)
    headers = _quoted_headers(table)
    for role in needed:
        if role not in chosen:
            message = _("which column is the %(role)s? The columns are %(headers)s.")
            text = message % {"role": role, "headers": headers}
            table.findings.ask(Question(Setting.COLUMN, place, text, role))
    for role, guess in chosen.items():
        if guess.rank == Rank.WEAK and guess.candidate.words:
            template = N_("%(place)s: the column “%(header)s” was taken as the %(role)s.")
            header = guess.candidate.column.header
            table.findings.warn("column_assumed", template, place, header=header, role=role)


def check_layout(mapped: Mapped, chosen: dict[Role, Guess], hint: Idea | None) -> None:
    """Ask where reading the table in the wrong layout would invent failures or lose them."""
    marks = chosen.keys() & {Role.EVENT, Role.FAILED, Role.FAILED_AT, Role.CLASS, Role.FAILURE_TYPE}
    message = ""
    if mapped.layout == Layout.PERIODS and hint == Idea.FAILURE and not marks:
        message = _("its name says failures, but it has starts and ends. Which layout is it?")
    at = chosen.get(Role.AT)
    if mapped.layout == Layout.FAILURES and at and not (marks or mapped.lists_failures):
        unknown = at.candidate.meaning.unknown and not at.candidate.meaning.has(Idea.EVENT)
        if at.rank == Rank.WEAK and unknown:
            message = _("is “%(header)s” the date of a failure? Say which layout this is.") % {
                "header": at.candidate.column.header
            }
    if message:
        mapped.table.findings.ask(Question(Setting.LAYOUT, Place(mapped.table.name), message))
    if reading := chosen.get(Role.READING):
        plainly_a_meter = reading.candidate.meaning.has(Idea.METER, Idea.TOTAL)
        mapped.measure_in_doubt = not plainly_a_meter and reading.rank != Rank.STATED


def _quoted_headers(table: Table) -> str:
    return ", ".join(f"“{column.header}”" for column in table.columns[:20])
