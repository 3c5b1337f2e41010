"""One column for each role, out of the columns that suggest it."""

from collections.abc import Callable, Sequence

import numpy as np

from importing.columns.headers import Meaning
from importing.columns.profile import ColumnProfile, Content
from importing.columns.role_match import Rank, RoleMatch, names_own_unit
from importing.columns.role_names import role_name
from importing.columns.vocabulary import PART_WORDS, PREVIOUS_WORDS, Concept
from importing.findings import Answer, Place, Question, Setting
from importing.options import ColumnChoice, Options, Role
from importing.values.units import factor
from plans.text import gettext as _
from plans.units import seconds_per

ADDITIVE = (Role.AMOUNT, Role.FAILED)  # several columns in one of these roles add up
# Which of two such columns is taken cannot change a verdict.
_HARMLESS = (Role.DESCRIPTION, Role.REFERENCE, Role.FAILURE_TYPE)


def by_rank(match: RoleMatch) -> tuple:
    return match.rank != Rank.STATED, match.profile.content == Content.EMPTY, match.rank


def choose(
    role: Role, matches: Sequence[RoleMatch], key: Callable[[RoleMatch], tuple] = by_rank
) -> RoleMatch:
    """The best match. Between equals that differ, the user is asked."""
    best, *others = sorted(matches, key=key)
    rivals = [
        other
        for other in others
        if key(other) == key(best)
        and not np.array_equal(other.profile.column.cells, best.profile.column.cells)
    ]
    if rivals and role not in _HARMLESS:
        _ask_which(role, [best, *rivals])
    return best


def _ask_which(role: Role, matches: Sequence[RoleMatch]) -> None:
    sums = [m for m in matches if role == Role.FAILED and m.profile.meaning.has(Concept.TOTAL)]
    if len(sums) == 1:  # it holds the others already
        matches = [*sums, *(match for match in matches if match not in sums)]
    column = matches[0].profile.column
    headers = ", ".join(f"“{match.profile.column.header}”" for match in matches)
    values = {"role": role_name(role), "headers": headers}
    message = _("which column is %(role)s: %(headers)s?") % values
    meanings = [match.profile.meaning for match in matches]
    if role == Role.TIME and len({(each.unit, each.concepts) for each in meanings}) == 1:
        message += " " + _(
            "The other columns will be left out. If each column lists the lifetimes of a group of "
            "units, put all the lifetimes in one column instead, with one row for each unit."
        )
    elif role in (Role.READING, Role.AMOUNT) and any(m.words & PREVIOUS_WORDS for m in meanings):
        message += " " + _(
            "If they are the meter readings at the start and the end of a month, choosing only one"
            " loses a month's use. Rename them “Previous reading” and “Current reading”, and give "
            "a “Month” column in place of any date."
        )
    choices = [ColumnChoice(role, match.profile.column.header) for match in matches]
    answers = [Answer(f"“{choice.header}”", Options(columns=(choice,))) for choice in choices]
    if role == Role.ITEM:
        answers.append(
            Answer(_("These columns together identify the item"), Options(columns=tuple(choices)))
        )
    elif role == Role.AT and len(choices) == 2:
        first, second = (choice.header for choice in choices)
        labels = {
            Role.FAILED_AT: _("The item ran from “%(first)s”, and failed at “%(second)s”"),
            Role.END: _("The item ran from “%(first)s” until “%(second)s”"),
        }
        for later, label in labels.items():
            both = Options(columns=(ColumnChoice(Role.START, first), ColumnChoice(later, second)))
            answers.append(Answer(label % {"first": first, "second": second}, both))
    elif role in ADDITIVE and len(sums) != 1:
        # Two counts of failures are as a rule of two kinds, and to take one would lose the other.
        place = 0 if role == Role.FAILED else len(answers)
        answers.insert(place, Answer(_("Add them together"), Options(columns=tuple(choices))))
    question = Question(Setting.COLUMN, Place(column.table), message, role, tuple(answers))
    column.findings.ask(question)


def choose_item(matches: Sequence[RoleMatch]) -> RoleMatch:
    """A serial beside a type of equipment is the item; beside a finer name it is in doubt."""
    wholes = [
        match
        for match in matches
        if match.rank < Rank.WEAK and not _names_part(match.profile.meaning)
    ]
    best, *others = sorted(
        wholes or matches,
        key=lambda match: (*by_rank(match), not match.profile.meaning.has(Concept.SERIAL)),
    )
    rivals = [
        other
        for other in others
        if (other.rank < Rank.WEAK or best.rank == Rank.WEAK)
        and (best.rank > Rank.NAMED or other.rank <= Rank.CLEAR)
        and (len(other.profile.words) > len(best.profile.words) or _repeats(other, best))
    ]
    if rivals:
        _ask_which(Role.ITEM, [best, *rivals])
    return best


def _names_part(meaning: Meaning) -> bool:
    return bool(meaning.words & PART_WORDS) and not meaning.has(Concept.SERIAL)


def _repeats(one: RoleMatch, other: RoleMatch) -> bool:
    """Two tables side by side each have their own item column."""
    first, second = one.profile.column, other.profile.column
    alike = first.header.split(" #")[0] == second.header.split(" #")[0]
    return alike and not np.array_equal(first.cells, second.cells)


def fits_unit(profile: ColumnProfile, options: Options) -> bool:
    meaning = profile.meaning
    if names_own_unit(profile, options):
        return True
    if meaning.unit:
        return factor(meaning.unit, options.unit) is not None
    if meaning.has(Concept.DISTANCE) or "odo" in profile.column.header.lower():
        return seconds_per(options.unit) is None
    return True


def choose_measure(role: Role, matches: Sequence[RoleMatch], options: Options) -> RoleMatch:
    def key(match: RoleMatch) -> tuple:
        profile, meaning = match.profile, match.profile.meaning
        return (
            match.rank != Rank.STATED,
            profile.content == Content.EMPTY,
            not fits_unit(profile, options),
            profile.column.header.lower() != role,
            meaning.has(Concept.GAP) != options.intervals,
            meaning.has(Concept.DURATION),
            not meaning.has(Concept.METER, Concept.TOTAL),
            match.rank,
            meaning.unit != options.unit,
        )

    return choose(role, matches, key)
