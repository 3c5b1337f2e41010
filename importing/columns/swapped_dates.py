"""Dates that a spreadsheet of another country has half converted.

Set to month first, it takes 05/03/2024 for the third of May, and leaves 25/03/2024 as text.
"""

from collections.abc import Mapping

import numpy as np

from analysis.log import Flags
from importing.columns.mapping import ColumnMapping
from importing.columns.placeholders import BEGINNING_OF
from importing.findings import Answer, Question, Setting, confirmation
from importing.options import Options, Role
from importing.values.dates import DateColumn
from plans.text import gettext as _
from plans.text import gettext_noop as N_

# Swapped, and not: for a table that shows the mixture, and for one beside it that cannot.
_MIXED = ("converted-dates-are-swapped", "converted-dates-are-right")
_UNMIXED = ("other-dates-are-swapped-too", "other-dates-are-right")
_MAX_EXCEPTIONS = 0.1  # the share of dates that may have been typed in since


def settle_swapped(
    mapping: ColumnMapping, dates: Mapping[Role, DateColumn], order: str, options: Options
) -> None:
    mixed = any(each.parts.mark.any() for each in dates.values())
    if not (mixed or _MIXED[0] in options.confirmed):
        return
    suspects = _suspects(dates, order, mixed)
    if not any(map(np.any, suspects.values())):
        return
    swapped = {role: dates[role].swapped(where) for role, where in suspects.items()}
    as_they_are, if_swapped = _backwards(dates, order), _backwards({**dates, **swapped}, order)
    yes, no = _MIXED if mixed else _UNMIXED
    stated = options.confirmed & {yes, no}
    if stated == {no} or (if_swapped > as_they_are and not stated):
        return
    if stated == {yes}:
        for role, where in suspects.items():
            dates[role].parts, dates[role].counted = swapped[role].parts, swapped[role].counted
            template = N_("Dates read with day and month swapped: %(count)d (first: %(place)s).")
            dates[role].column.warn(where, "swapped_dates", template)
        return
    answers = [confirmation(_("Yes, swap them back"), yes)]
    if as_they_are <= if_swapped:
        answers.append(confirmation(_("No, they are right"), no))
    role = next(role for role, where in suspects.items() if where.any())
    _ask(mapping, dates[role], swapped[role], suspects[role], answers, mixed)
    for role, where in suspects.items():
        dates[role].withhold(where)


def _suspects(dates: Mapping[Role, DateColumn], order: str, mixed: bool) -> dict[Role, Flags]:
    """The dates that would change, in columns where all that could be converted was."""
    suspects, texts_left = {}, False
    for role, each in dates.items():
        parts, (_year, month, day) = each.parts, each.calendar()
        text = parts.mark > 0
        converted = ~np.isnan(each.days(order)) & ~text & np.isnan(parts.offset)
        if _mostly(day <= 12, converted) and _mostly(np.maximum(day, month) > 12, text):
            suspects[role] = converted & (day <= 12) & (day != month)
            texts_left |= bool(text.any())
    return suspects if texts_left or (not mixed and len(suspects) == len(dates)) else {}


def _mostly(holds: Flags, among: Flags) -> bool:
    return bool((among & ~holds).sum() <= _MAX_EXCEPTIONS * among.sum())


def _backwards(dates: Mapping[Role, DateColumn], order: str) -> int:
    """How many periods end before they start, which rules a reading out."""
    return sum(
        int((dates[end].days(order) < dates[start].days(order)).sum())
        for end, start in BEGINNING_OF.items()
        if end in dates and start in dates
    )


def _ask(
    mapping: ColumnMapping,
    dates: DateColumn,
    swapped: DateColumn,
    where: Flags,
    answers: list[Answer],
    mixed: bool,
) -> None:
    index = int(where.argmax())
    held, meant = (np.datetime64(int(d.days("")[index]), "D") for d in (dates, swapped))
    cause = (
        _(
            "a spreadsheet seems to have converted only those dates whose day and month could be "
            "mixed up, and left the others as text."
        )
        if mixed
        else _("all the dates in this table could have had their day and month swapped too.")
    )
    message = _("Were day and month swapped, so that %(held)s stands for %(meant)s?")
    text = f"{cause} {message % {'held': held, 'meant': meant}}"
    place = mapping.place(dates.column, index)
    dates.column.findings.ask(Question(Setting.CONFIRMED, place, text, _MIXED[0], (*answers,)))
