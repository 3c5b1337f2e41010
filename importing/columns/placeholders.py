"""What a placeholder date means, which depends on its column's role."""

from collections.abc import Mapping

import numpy as np

from analysis.log import Flags, Floats
from importing.columns.mapping import ColumnMapping
from importing.columns.vocabulary import Concept
from importing.findings import Question, Setting, confirmation, shortened
from importing.options import CLOCK_OF, INSTANT_ROLES, Options, Role
from importing.values.date_fields import DAY
from importing.values.dates import NEVER, DateColumn, within_range
from importing.values.placeholder_dates import (
    LATE_YEARS,
    holds_whole_instants,
    isolated,
    placeholder_years,
)
from plans.text import gettext as _
from plans.text import gettext_noop as N_

BEGINNING_OF = {Role.END: Role.START, Role.DOWN_TO: Role.DOWN_FROM}
_ARE_REAL = "placeholder-dates-are-real"
_FIRST_FUTURE_YEAR = 2038


def reclaim_dates(mapping: ColumnMapping) -> None:
    """Columns that their placeholders made look like times of day, on another column's date."""
    columns = mapping.columns
    for role in (Role.END, Role.FAILED_AT, Role.DOWN_TO):
        clock, date = columns.get(CLOCK_OF[role]), columns.get(role)
        lenders = [other for other in INSTANT_ROLES if other != role and columns.get(other) is date]
        if not (clock and date and lenders):
            continue
        whole = lenders[0] in BEGINNING_OF.values() and CLOCK_OF[lenders[0]] not in columns
        dated = whole or clock.meaning.has(Concept.DATE)
        if holds_whole_instants(clock.column, may_be_all_placeholders=dated):
            columns[role] = columns.pop(CLOCK_OF[role])


def settle_placeholders(
    mapping: ColumnMapping, dates: Mapping[Role, DateColumn], order: str, options: Options
) -> None:
    """Each becomes an empty cell, stays as a real date, or is withheld until it is explained."""
    years = {role: placeholder_years(each) for role, each in dates.items()}
    flags = isolated([(dates[role], years[role]) for role in dates], order)
    found = dict(zip(dates, flags, strict=True))
    for role, each in dates.items():
        where = found[role]
        if not where.any():
            continue
        days = each.days(order)
        real = where & within_range(days) & (years[role] < _FIRST_FUTURE_YEAR)
        if begin := dates.get(BEGINNING_OF.get(role, Role.IGNORE)):
            real &= ~(days < begin.days(order))
        meaning = _meaning_of_none(role, dates)
        if meaning and meaning[1] in options.confirmed:
            _read_as_empty(each, where)
            continue
        if meaning:
            moot = _after_as_of(years[role], options)
            if role in BEGINNING_OF:
                moot |= (years[role] >= NEVER) | _lacks(begin)
            _read_as_empty(each, where & moot)
            where = where & ~moot
        else:  # an odd day in the coming decades is no more than a date in the future
            where = where & ~((years[role] >= _FIRST_FUTURE_YEAR) & (years[role] < LATE_YEARS[0]))
        if _ARE_REAL in options.confirmed:
            where = where & ~real
        if where.any():
            _question(mapping, each, where, real, meaning)
            each.withhold(where)


def _meaning_of_none(role: Role, dates: Mapping[Role, DateColumn]) -> tuple[str, str] | None:
    """The label and the statement that make it an empty cell, where that is allowed."""
    if role == Role.END:
        return _("It means that the item is still running"), "placeholder-ends-are-open"
    if role == Role.DOWN_TO:
        return _("It means that the item is still down"), "placeholder-outages-are-open"
    if role == Role.FAILED_AT and len(dates) > 1:
        return _("It means that there was no failure"), "placeholder-dates-mean-no-failure"
    if role == Role.DOWN_FROM and Role.START in dates:
        return _("It means that there was no outage"), "placeholder-dates-mean-no-outage"
    return None


def _after_as_of(years: Floats, options: Options) -> Flags:
    """Nothing counts after that instant, so a later date is as good as none."""
    as_of = np.inf if options.as_of is None else 1970 + options.as_of / (365 * DAY)
    return (years >= _FIRST_FUTURE_YEAR) & (years > as_of)


def _lacks(begin: DateColumn | None) -> Flags | bool:
    return begin is not None and begin.empty | begin.withheld


def _read_as_empty(dates: DateColumn, where: Flags) -> None:
    if where.any():
        template = N_(
            "Placeholder dates such as %(value)s under “%(header)s”, read as no date: "
            "%(count)d (first: %(place)s)."
        )
        column = dates.column
        value = shortened(column.cells[where.argmax()])
        column.warn(where, "placeholder_dates", template, value=value, header=column.header)
        dates.withhold(where)
        dates.empty |= where


def _question(
    mapping: ColumnMapping,
    dates: DateColumn,
    where: Flags,
    real: Flags,
    meaning: tuple[str, str] | None,
) -> None:
    column = dates.column
    if not meaning:
        message = _(
            "this looks like a placeholder, which software writes when it has no date. Write the "
            "real date here."
        )
        column.fault(where & ~real, message)
        where = where & real
    if not where.any():
        return
    answers = [confirmation(*meaning)] if meaning else []
    if real[where].all():
        answers.append(confirmation(_("It is the real date"), _ARE_REAL))
    index = int(where.argmax())
    message = _(
        "“%(value)s” looks like a placeholder, which software writes when it has no date. Rows "
        "like it: %(count)d. Write the real date in the file, or say what it means."
    ) % {"value": shortened(column.cells[index]), "count": where.sum()}
    place = mapping.place(column, index)
    column.findings.ask(Question(Setting.CONFIRMED, place, message, column.header, (*answers,)))
