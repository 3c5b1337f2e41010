"""Files in which no failure could have been recorded, and which so can only ever accept."""

import re
from collections.abc import Iterable

from importing.columns.clues import Clues
from importing.columns.mapping import ColumnMapping
from importing.columns.profile import ColumnProfile, Content
from importing.columns.role_match import Rank
from importing.columns.vocabulary import FAILURE_LIKE_WORDS, PERIOD_WORDS, Concept
from importing.findings import Place, Question, Setting, confirmation, shortened
from importing.layouts.records.rows import Records
from importing.options import Layout, Options, Role, Statement
from importing.values.event_words import may_void_ticket
from importing.values.words import YES, plain
from plans.text import gettext as _
from plans.text import gettext_noop as N_

_TROUBLE = re.compile(
    r"\b(fail|fault|broke|leak|trip|error|outage|alarm|down|dead|jam|panne|ausfall)"
)
_FAILURE = re.compile(
    r"\b(fail(s|ed|ures?)?|fault[sy]?|broken?|breakdowns?|defective|tripped|forced|unplanned"
    r"|unscheduled|pannes?|defaillan\w+|fortuit|ausgefallen|defekt|ungeplant)\b|ausfall|storung"
)
_ROUTINE = re.compile(
    r"\b(fail ?(safe|over)|(fault|failure|alarm|error|trip|leak) (log|check|test|inject|simulat)"
    r"|forced (air|cool|vent|conv)|(shut|power|powered|cool|ramp) down)"
)
_DENIAL = re.compile(r"\b(no|not|without|zero|free|sans|aucune?|pas|ohne|keine?)\b|frei\b")


def failure_questions(mapping: ColumnMapping, options: Options) -> list[Question]:
    """What to ask about a table, should no table turn out to hold failures."""
    if mapping.layout in (None, Layout.IGNORE):
        return []
    suspects = [profile for profile in mapping.unused() if _may_hold_failures(mapping, profile)]
    questions = [_about_column(mapping, profile) for profile in suspects[:1]]
    columns = mapping.columns
    if mapping.layout == Layout.PERIODS and not mapping.stated and describes_troubles(mapping):
        reason = _("each row has a cause, as outages and failures do.")
        questions.append(about_operation(mapping.clues, reason))
    if not questions and (about_words := _about_words(mapping)):
        return [about_words]
    # Items' dates of entry into service, less bare outages, are a whole log of planned stops.
    ticketed = columns.keys() & {Role.REFERENCE, Role.FAILURE_TYPE, Role.DESCRIPTION}
    doubtful = mapping.layout == Layout.DOWNTIME and (ticketed or options.in_service_from)
    settled = mapping.stated or mapping.clues.confirms(Statement.OUTAGES_ARE_NOT_FAILURES)
    return [*questions, _about_outages(mapping)] if doubtful and not settled else questions


def check_for_failures(records: Records, questions: Iterable[Question]) -> None:
    if records.can_hold_failures or not (records.periods or records.readings or records.outages):
        return
    for question in questions:
        records.findings.ask(question)
    template = N_(
        "Nothing in these files could have recorded a failure: they have no list of failures, and "
        "no column of events or counts. If there were failures, add them."
    )
    records.findings.reserve("no_place_for_failures", template, Place())


def _may_hold_failures(mapping: ColumnMapping, profile: ColumnProfile) -> bool:
    meaning, content = profile.meaning, profile.content
    headed = meaning.words & FAILURE_LIKE_WORDS or meaning.has(Concept.FAILURE)
    if content == Content.DATE:
        return bool(headed) and mapping.layout == Layout.PERIODS
    if (
        meaning.unit
        or meaning.has(Concept.TIME, Concept.DURATION)
        or mapping.layout == Layout.ITEMS
    ):
        return False
    if content == Content.FLAG:
        return bool(headed) and not YES.isdisjoint(map(plain, profile.words))
    if not profile.holds_counts or not (profile.first_numbers > 0).any():
        return False
    summed_up = mapping.layout in (Layout.USAGE, Layout.TOTALS) and not meaning.words & PERIOD_WORDS
    return not meaning.has(Concept.ID) and bool(
        (headed and meaning.words.isdisjoint({"cost", "rate"}))
        or (summed_up and not meaning.has(Concept.UNRELATED))
    )


def describes_troubles(mapping: ColumnMapping) -> bool:
    if Role.AMOUNT in mapping.columns:
        return False
    cause, note = (mapping.columns.get(role) for role in (Role.FAILURE_TYPE, Role.DESCRIPTION))
    if cause and cause.sample and "" not in cause.first_cells:
        return not cause.meaning.words.isdisjoint(("cause", "reason", "motif", "ursache", "grund"))
    troubled = list(map(reads_like_trouble, note.first_cells if note else ()))
    return sum(troubled) * 2 > len(troubled)


def reads_like_trouble(cell: str) -> bool:
    return _tells_of(_TROUBLE, cell)


def about_operation(clues: Clues, reason: str) -> Question:
    """Whether rows with a start are periods of operation at all."""
    answers = [clues.as_layout(_("Failures, or the outages that they caused"), Layout.FAILURES)]
    if clues.found.of(Role.END, Role.DURATION):
        answers.append(clues.as_layout(_("Outages that are not failures"), Layout.DOWNTIME))
    answers.append(clues.as_layout(_("Periods in which the items operated"), Layout.PERIODS))
    answers.append(clues.as_layout(_("Something else: leave the table out"), Layout.IGNORE))
    message = _("%(reason)s What are its rows?") % {"reason": reason}
    return Question(Setting.LAYOUT, Place(clues.table.name), message, "", tuple(answers))


def _about_column(mapping: ColumnMapping, profile: ColumnProfile) -> Question:
    found, dated = mapping.clues.found, profile.content == Content.DATE
    answers = (
        found.answer(_("Yes"), Role.FAILED_AT if dated else Role.FAILED, profile),
        found.answer(_("No"), Role.IGNORE, profile),
    )
    message = _("no other column records failures. Does this one?")
    place = profile.column.place()
    return Question(Setting.COLUMN, place, message, place.column, answers)


def _about_words(mapping: ColumnMapping) -> Question | None:
    """A remark such as `PSU failed` may be all the record that a failure has."""
    found = mapping.clues.found
    if mapping.layout not in (Layout.PERIODS, Layout.READINGS, Layout.USAGE, Layout.DOWNTIME):
        return None
    notes = [mapping.columns.get(role) for role in (Role.DESCRIPTION, Role.FAILURE_TYPE)]
    stated = {match.profile for match in found.matches if match.rank == Rank.STATED}
    for profile in (*filter(None, notes), *mapping.unused()):
        if profile.content != Content.TEXT or profile in stated:
            continue
        cells = list(dict.fromkeys(profile.first_cells))
        telling = [cell for cell in cells if _tells_of(_FAILURE, cell)]
        # The cause of an outage need not say that it was a failure, unless others say the reverse.
        if not telling or (
            mapping.layout == Layout.DOWNTIME and not any(map(may_void_ticket, cells))
        ):
            continue
        yes = found.answer(_("Yes: ask what each entry means"), Role.EVENT, profile)
        answers = [yes, found.answer(_("No"), Role.IGNORE, profile)]
        message = _(
            "“%s” sounds like a failure, and no other column records failures. Does this column "
            "record them?"
        )
        place = profile.column.place(profile.first_cells.index(telling[0]))
        text = message % shortened(telling[0])
        return Question(Setting.COLUMN, place, text, place.column, tuple(answers))
    return None


def _tells_of(words: re.Pattern[str], cell: str) -> bool:
    text = _ROUTINE.sub("", plain(cell))
    return bool(words.search(text)) and not _DENIAL.search(text)


def _about_outages(mapping: ColumnMapping) -> Question:
    answers = (
        confirmation(_("Yes: each outage is a failure"), Statement.OUTAGES_ARE_FAILURES),
        confirmation(
            _("No: they only reduce the operating time"), Statement.OUTAGES_ARE_NOT_FAILURES
        ),
    )
    message = _("no column says which outages were failures. Was every outage a failure?")
    place = Place(mapping.table.name)
    return Question(Setting.CONFIRMED, place, message, "outages", answers)
