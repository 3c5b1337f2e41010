"""Formulas that were never calculated, which stop the reading only where their results matter."""

import numpy as np

from analysis.log import Flags
from importing.columns.headers import meaning_of, same_header
from importing.columns.mapping import ColumnMapping
from importing.columns.vocabulary import Concept
from importing.files.formulas import DOUBTFUL_ZERO
from importing.files.table import Column
from importing.files.unpacker.markup import UNCALCULATED
from importing.findings import Answer, Question, Setting, confirmation
from importing.options import ColumnChoice, Options, Role
from plans.text import gettext as _
from plans.text import gettext_noop as N_

ARE_ZERO = "formulas-give-zero"
_WORDING = {Role.DESCRIPTION, Role.REFERENCE, Role.CONSEQUENCES}  # no figure rests on these
_OUTCOMES = {Role.EVENT, Role.FAILED, Role.CENSORED}


def report(mapping: ColumnMapping, options: Options) -> bool:
    """Whether any result that is needed is missing."""
    findings, questions, faulty = mapping.table.findings, [], False
    cure = _(
        "Open the workbook in Excel and save it again. In LibreOffice, press Ctrl+Shift+F9 "
        "before you save."
    )
    for column in mapping.table.columns:
        used = _is_used(column, mapping)
        if not (used or _may_hold_outcomes(column, mapping, options)):
            continue
        if not (doubtful := _unknown(column)).any():
            continue
        missing = column.cells == UNCALCULATED
        answers = (
            [confirmation(_("The result of these formulas really is 0"), ARE_ZERO)]
            if not missing.any()
            else []
        )
        if not used:
            ignored = Options(columns=(ColumnChoice(Role.IGNORE, column.header),))
            answers.append(Answer(_("The column says nothing about failures"), ignored))
        if used and missing.any():
            column.fault(missing, _("this formula has never been calculated.") + f" {cure}")
            faulty = True
        else:
            message = _(
                "this formula seems never to have been calculated, so its result is unknown. "
                "Cells like it in this column: %(count)d."
            ) % {"count": doubtful.sum()}
            place, text = mapping.place(column, int(doubtful.argmax())), f"{message} {cure}"
            questions.append(Question(Setting.CONFIRMED, place, text, column.header, (*answers,)))
    if faulty or questions:
        findings.questions[:] = questions  # the others arose from cells that say nothing
    return faulty or bool(questions)


def _is_used(column: Column, mapping: ColumnMapping) -> bool:
    """With no layout, it may be the missing results that hide one."""
    roles = {role for role, found in mapping.columns.items() if found.column is column}
    if meaning_of(column.header).has(Concept.TYPE):
        roles.discard(Role.FAILURE_TYPE)
    return mapping.layout is None or bool(roles - _WORDING)


def _may_hold_outcomes(column: Column, mapping: ColumnMapping, options: Options) -> bool:
    """A column such as Status is recognised by its words, which are what is missing here."""
    meaning = meaning_of(column.header)
    return (
        meaning.has(Concept.STATUS, Concept.EVENT, Concept.FAILURE, Concept.CENSORED)
        and not meaning.has(Concept.UNRELATED, Concept.TYPE, Concept.DESCRIPTION, Concept.ID)
        and not (mapping.lists_failures or _OUTCOMES & mapping.columns.keys())
        and not any(same_header(choice.header, column.header) for choice in options.columns)
    )


def without_unneeded(mapping: ColumnMapping) -> ColumnMapping:
    """The others are emptied. So go the rows into which only formulas were filled down."""
    table = mapping.table
    unknown = {column: where for column in table.columns if (where := _unknown(column)).any()}
    if not unknown:
        return mapping
    for column, where in unknown.items():
        column.cells[where] = ""
    empty = np.all([column.cells == "" for column in table.columns], axis=0)
    for profile in mapping.columns.values():
        if profile.column in unknown:
            template = N_(
                "Formulas that were never calculated, read as empty text: "
                "%(count)d (first: %(place)s)."
            )
            profile.column.warn(unknown[profile.column] & ~empty, "uncalculated_text", template)
    return mapping.without(empty, _("only formulas with no result"))


def _unknown(column: Column) -> Flags:
    return (column.cells == UNCALCULATED) | (column.cells == DOUBTFUL_ZERO)
