"""The layout that fits a table best, and the column that plays each role in it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from importing.columns.best_match import ADDITIVE, choose, choose_item, choose_measure
from importing.columns.clues import Clues
from importing.columns.item_names import (
    ask_which_item,
    joined_items,
    name_as_confirmed,
    quoted_headers,
)
from importing.columns.layout import Chosen, Fit, LayoutRules
from importing.columns.mapping import MEASURES, ColumnMapping
from importing.columns.profile import Content
from importing.columns.role_match import Rank, RoleMatch
from importing.columns.role_matches import RoleMatches
from importing.columns.role_names import role_name, taken_as
from importing.columns.vocabulary import REGISTER_WORDS, Concept
from importing.findings import MAX_ANSWERS, Place, Question, Setting
from importing.options import Layout, Role
from plans.text import gettext as _


def map_table(
    clues: Clues, layouts: Mapping[Layout, LayoutRules], stated: Layout | None
) -> ColumnMapping:
    table, found = clues.table, clues.found
    dated = any(
        p.content == Content.DATE and not p.meaning.words & REGISTER_WORDS for p in found.profiles
    )
    if stated == Layout.IGNORE:
        return ColumnMapping(clues, stated, has_dates=dated)
    if not table.has_header and not found.stated(*Role):
        message = _(
            "this table has no header row: its first row already holds data. What is in each "
            "column?"
        )
        clues.ask(Setting.HEADER, message, place=Place(table.name, int(table.rows[0])))
        return ColumnMapping(clues, None, has_dates=dated)
    layout = layouts[stated] if stated else _best_layout(clues, layouts.values())
    if layout is None:
        _ask_about_columns(clues)
        items = {match.role: match.profile for match in found.of(Role.ITEM)[:1]}
        return ColumnMapping(clues, None, items, has_dates=dated)
    mapping = ColumnMapping(
        clues, layout.name, stated=bool(stated), has_dates=dated, event_context=layout.event_context
    )
    layout.assign_roles(clues, mapping)
    chosen = _choose_columns(clues, layout)
    if len(parts := [m.profile for m in found.of(Role.ITEM) if m.rank == Rank.STATED]) > 1:
        chosen[Role.ITEM] = RoleMatch(joined_items(parts), Role.ITEM, Rank.STATED)
        mapping.further |= dict.fromkeys(parts, Role.ITEM)
    for role in chosen.keys() & ADDITIVE:
        mapping.further |= {m.profile: role for m in found.of(role)[1:] if m.rank == Rank.STATED}
    mapping.columns = {role: match.profile for role, match in chosen.items()}
    if Role.ITEM not in chosen:
        name_as_confirmed(mapping)
    _report_columns(mapping, chosen, (*layout.required, *layout.complete(mapping)))
    if not stated and not any(q.subject in layout.required[1:] for q in table.findings.questions):
        layout.confirm(clues, mapping, chosen)
    return mapping


def _best_layout(clues: Clues, layouts: Iterable[LayoutRules]) -> LayoutRules | None:
    fit, layout = max(((layout.fit(clues), layout) for layout in layouts), key=lambda pair: pair[0])
    return None if fit == Fit.NONE else layout


def _choose_columns(clues: Clues, layout: LayoutRules) -> Chosen:
    chosen: Chosen = {}
    for role in layout.roles:
        matches = (
            clues.holding_events(layout.holds_events)
            if role == Role.EVENT
            else clues.found.of(role)
        )
        if not matches:
            continue
        if role in (Role.ITEM, *ADDITIVE) and clues.found.stated(role):
            chosen[role] = matches[0]
        elif role == Role.ITEM:
            chosen[role] = choose_item(matches)
        elif role in MEASURES:
            chosen[role] = choose_measure(role, matches, clues.options)
        else:
            chosen[role] = choose(role, matches)
    _settle_failure_words(clues.found, layout, chosen)
    return chosen


def _settle_failure_words(found: RoleMatches, layout: LayoutRules, chosen: Chosen) -> None:
    """Text under `Fault` on a few rows marks those rows as failures: the user is asked."""
    marks = (Role.EVENT, Role.FAILED, Role.CENSORED, Role.FAILED_AT)
    kind = chosen.get(Role.FAILURE_TYPE)
    unmarked = not chosen.keys() & marks
    if (
        kind
        and kind.profile.words
        and unmarked
        and (layout.marks_failures(kind.profile) or kind.profile.names_survivors)
    ):
        chosen[Role.EVENT] = replace(kind, role=Role.EVENT)
    causes = [m for m in found.of(Role.EVENT) if m.profile.meaning.concepts == {Concept.TYPE}]
    if not kind and causes and causes[0] is not chosen.get(Role.EVENT):
        chosen[Role.FAILURE_TYPE] = replace(causes[0], rank=Rank.LIKELY)


def _ask_about_columns(clues: Clues) -> None:
    table = clues.table
    message = _(
        "the columns %(headers)s fit no layout that reltest knows. A log needs a header row, a "
        "column for the item, and one of these: a start and an end, a date and a meter reading, a "
        "date of failure, a running time, or a month and its hours."
    )
    text = message % {"headers": quoted_headers(table)}
    answer = clues.as_layout(_("It only lists items: keep the columns as attributes"), Layout.ITEMS)
    logs = any(
        profile.meaning.unit or profile.meaning.has(Concept.FAILURE, Concept.DOWN)
        for profile in clues.found.profiles
    )
    answers = (answer,) if clues.found.of(Role.ITEM) and not logs else ()
    table.findings.ask(Question(Setting.COLUMN, Place(table.name), text, answers=answers))


def _ask_for_role(mapping: ColumnMapping, role: Role) -> None:
    table, found = mapping.table, mapping.clues.found
    kinds = (Content.NUMBER, Content.CLOCK) if role in MEASURES else (Content.DATE, Content.SPAN)
    fitting = [p for p in mapping.unused() if p.content in kinds and role != Role.EVENT]
    answers = [found.answer(f"“{p.column.header}”", role, p) for p in fitting[:MAX_ANSWERS]]
    if role == Role.END and answers:
        label = _("None of them: the items are still running")
        answers.append(found.answer(label, Role.IGNORE, *fitting))
    message = _("which column is %(role)s? The columns are %(headers)s.")
    text = message % {"role": role_name(role), "headers": quoted_headers(table)}
    table.findings.ask(Question(Setting.COLUMN, Place(table.name), text, role, tuple(answers)))


def _report_columns(mapping: ColumnMapping, chosen: Chosen, required: Iterable[Role]) -> None:
    table, place = mapping.table, Place(mapping.table.name)
    for role in required:
        if role == Role.ITEM and role not in mapping.columns:
            ask_which_item(mapping)
        elif role not in mapping.columns:
            _ask_for_role(mapping, role)
    for role, match in chosen.items():
        if match.rank == Rank.WEAK and match.profile.words:
            header = match.profile.column.header
            table.findings.warn("column_assumed", taken_as(role), place, header=header, role=role)
