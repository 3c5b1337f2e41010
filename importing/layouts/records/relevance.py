"""Failures and time that a column such as `Chargeable` or `Phase` says are not to be counted."""

import re

import numpy as np

from analysis.log import Flags, Integers
from importing.columns.mapping import DETAILS
from importing.columns.profile import ColumnProfile, Content
from importing.files.grid import distinct
from importing.findings import Setting, confirmation, shortened
from importing.layouts.records.mapped_table import MappedTable
from importing.options import Role, Statement
from importing.values.words import NO, YES, plain
from plans.text import gettext as _
from plans.text import gettext_noop as N_

_COUNTS = (
    r"(chargeable|relevant|countable|counted|attributable|scoreable|scored|imputable"
    r"|pertinente?|anrechenbar)"
)
_COUNTED = re.compile(rf"\b{_COUNTS}\b|\b(counts?|included?) (in|for|towards?|against)\b")
_NOT_COUNTED = re.compile(rf"\b((non|not|nicht) ?{_COUNTS}|irrelevant|excluded?|exclue?)\b")
# `Safety relevant: no` is a failure all the same.
_OTHER_MATTER = re.compile(r"safety|securite|sicherheit|environment|customer|tenant|hours|cost")
_BURN_IN = re.compile(
    r"(burn ?in|run(ning)? in|(stress )?screening|ess|shakedown|deverminage|rodage|einlauf)"
    r"( (test|phase|period))?"
)


def burn_in_rows(table: MappedTable) -> Flags:
    """Burn-in comes before a test, unless it is all that the table holds."""
    clues, none = table.clues, table.filled(False)
    if clues.confirms(Statement.BURN_IN_COUNTS):
        return none
    for profile in clues.found.profiles:
        roles = set(table.mapping.roles_of(profile)) - {Role.RELEVANT, *DETAILS}
        if roles or profile in clues.found.ignored or (rows := burn_in_of(profile)) is None:
            continue
        if clues.confirms(Statement.BURN_IN_IS_LEFT_OUT):
            table.mapping.further[profile] = Role.RELEVANT
            return rows
        if rows.all():
            continue
        row = int(rows.argmax())
        message = _("does time marked “%(word)s” count as test time? Rows marked so: %(count)d.")
        clues.ask(
            Setting.CONFIRMED,
            message % {"word": shortened(profile.column.cells[row]), "count": rows.sum()},
            confirmation(_("No: it came before the test"), Statement.BURN_IN_IS_LEFT_OUT),
            confirmation(_("Yes: count it"), Statement.BURN_IN_COUNTS),
            place=profile.column.place(row),
        )
    return none


def burn_in_of(profile: ColumnProfile) -> Flags | None:
    """None for a column that names no such phase."""
    if profile.content != Content.TEXT:
        return None
    if not any(_BURN_IN.fullmatch(plain(cell)) for cell in {*profile.first_cells, *profile.sample}):
        return None
    texts, codes = distinct(profile.column.cells.tolist())
    return np.array([bool(_BURN_IN.fullmatch(plain(text))) for text in texts], np.bool_)[codes]


def without_marked_failures(table: MappedTable, counts: Integers) -> Integers:
    """Only a class with its evidence excludes a failure unasked."""
    clues = table.clues
    if clues.confirms(Statement.MARKED_FAILURES_COUNT) or not counts.any():
        return counts
    for profile in (*table.mapping.unused(), *table.mapping.further_in(Role.RELEVANT)):
        marked = _marked(profile, counts)
        if marked is None and clues.confirms(Statement.BURN_IN_IS_LEFT_OUT):
            marked = None if (phase := burn_in_of(profile)) is None else phase & (counts > 0)
        if marked is None or not marked.any():
            continue
        header = profile.column.header
        if table.options.in_campaign:  # where one party's word excludes nothing
            template = N_(
                "Failures that count until their exclusion is approved, whatever “%(header)s” "
                "says: %(count)d (first: %(place)s)."
            )
            profile.column.warn(marked, "marked_failures", template, header=header)
            continue
        if clues.confirms(Statement.MARKED_FAILURES_ARE_LEFT_OUT):
            table.mapping.further[profile] = Role.RELEVANT
            template = N_(
                "Failures left out, as “%(header)s” says that they do not count: %(count)d "
                "(first: %(place)s)."
            )
            profile.column.warn(marked, "marked_failures", template, header=header)
            table.left_out[_("marked as not counting")] = marked
            counts = np.where(marked, 0, counts)
            continue
        row = int(marked.argmax())
        message = _("does a failure marked “%(word)s” count? Rows marked so: %(count)d.")
        clues.ask(
            Setting.CONFIRMED,
            message % {"word": shortened(profile.column.cells[row]), "count": marked.sum()},
            confirmation(_("No: leave them out"), Statement.MARKED_FAILURES_ARE_LEFT_OUT),
            confirmation(_("Yes: count them"), Statement.MARKED_FAILURES_COUNT),
            place=profile.column.place(row),
        )
    return counts


def _marked(profile: ColumnProfile, counts: Integers) -> Flags | None:
    """None for a column that is not about relevance."""
    header, marks = plain(profile.column.header), frozenset[str]()
    if _OTHER_MATTER.search(header):
        return None
    if _NOT_COUNTED.search(header):
        marks = YES | {"1"}
    elif _COUNTED.search(header):
        marks = NO | {"0"}
    elif profile.content != Content.TEXT or not any(
        _COUNTED.fullmatch(word) or _NOT_COUNTED.fullmatch(word)
        for word in map(plain, profile.sample)
    ):
        return None
    texts, codes = distinct(profile.column.cells.tolist())
    against = [word in marks or bool(_NOT_COUNTED.fullmatch(word)) for word in map(plain, texts)]
    return np.array(against, np.bool_)[codes] & (counts > 0)
