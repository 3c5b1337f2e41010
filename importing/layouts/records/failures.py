"""The failures that a table's rows hold, in any layout."""

import re
from contextlib import suppress
from datetime import datetime

import numpy as np

from analysis.log import FailureDetail, Flags, Floats, Integers, Standing
from importing import limits
from importing.columns.mapping import DETAILS, GROUNDS
from importing.columns.profile import Content
from importing.columns.vocabulary import Concept
from importing.files.grid import distinct
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.relevance import without_marked_failures
from importing.layouts.records.rows import ExclusionGrounds, FailureRows
from importing.layouts.records.running_totals import counts_so_far, rises
from importing.options import Event, Role
from importing.values.event_words import names_types
from importing.values.words import NO, YES, plain, word_set
from plans.text import gettext as _
from plans.text import gettext_noop as N_

_CLASSES = {
    "": word_set("relevant primary pertinent pertinente primaire primar relevanter") | YES | {""},
    "secondary": word_set(
        "secondary secondary-failure dependent secondaire defaillance-secondaire sekundar "
        "sekundaer folgeausfall folgefehler sekundarausfall"
    ),
    "misuse": word_set(
        "misuse misuse-failure mishandling mauvais-emploi mauvaise-utilisation mauvais-usage "
        "fehlbedienung fehlgebrauch missbrauch"
    ),
    "design_corrected": word_set(
        "design-corrected designcorrected corrected-by-design design-correction "
        "conception-corrigee corrigee-par-conception konstruktiv-behoben"
    ),
}
_CLASS_OF = {word: name for name, words in _CLASSES.items() for word in words}
_NO_EVIDENCE = NO | word_set("tbd tbc todo pending unknown aucune keine keiner") | {""}


def failure_counts(
    table: MappedTable, *, by_default: bool, stated: Flags | None = None, at: Floats | None = None
) -> Integers:
    """How many failures each row holds. `by_default` applies if no column tells.

    `at` orders the rows, should the column be a running total.
    """
    failing = table.filled(by_default) if stated is None else stated
    flagged = _flagged(table, at)
    marked = any(role in table for role in (Role.EVENT, Role.FAILED, Role.CENSORED, Role.FAILED_AT))
    table.records.can_hold_failures |= by_default or marked
    if table.events is not None:
        failing = (table.events == Event.FAILURE) | (stated if stated is not None else False)
        failing |= (flagged > 0) & (table.events != Event.IGNORE)
    elif Role.FAILED in table:
        failing = (flagged > 0) | (stated if stated is not None else False)
    elif Role.CENSORED in table:
        censored = table.whole(Role.CENSORED, -1)
        table[Role.CENSORED].fault((censored < 0) | (censored > 1), _("write yes or no here."))
        failing = censored == 0
        if table.mapping.columns[Role.CENSORED].content == Content.NUMBER:
            template = N_("%(place)s: under “%(header)s”, 0 was read as a failure and 1 as none.")
            column = table[Role.CENSORED]
            table.findings.warn("censor_codes", template, column.place(), header=column.header)
    return np.where(failing, np.maximum(flagged, 1) * table.whole(Role.COUNT, 1), 0)


def _flagged(table: MappedTable, at: Floats | None) -> Integers:
    """A running total of failures gives the new ones on each row."""
    profile = table.mapping.columns.get(Role.FAILED)
    if not (profile and (profile.is_cumulative or counts_so_far(table, profile))):
        return table.whole(Role.FAILED, 0)
    totals = table.whole(Role.FAILED, -1)
    counts = rises(table, Role.FAILED, np.where(totals < 0, np.nan, totals), at)
    return np.nan_to_num(counts).astype(np.int64)


def counted_over_span(table: MappedTable, counts: Integers) -> Flags:
    """The rows that say only how many failures fell in their span, and not when."""
    profile = table.mapping.columns.get(Role.FAILED)
    spread = table.filled(bool(profile and profile.counts_failures))
    if table.events is not None:
        spread &= table.events != Event.FAILURE
    ended_by_it = (counts == 1) & (table.quantity <= 1) & (not table.options.repairable)
    return spread & ~ended_by_it


def add_failures(
    table: MappedTable, at: Floats, counts: Integers, since: Floats | None = None
) -> None:
    """Where `since` is not NaN, a row's failures fell at some time between it and `at`."""
    rows = np.flatnonzero((without_marked_failures(table, counts) > 0) & ~np.isnan(at))
    total = counts[rows].sum(dtype=np.float64) + sum(map(len, table.records.failures))
    if total > limits.MAX_FAILURES:
        message = _("over the limit of %(limit)s failures for one import.")
        place = table[Role.ITEM].place(int(counts.argmax()))
        table.findings.fault(place, message % {"limit": f"{limits.MAX_FAILURES:,}"})
        return
    details, standing = _details(table, rows)
    grounds, excluded = np.full(len(rows), None), np.flatnonzero(standing == Standing.EXCLUDED)
    for index, *texts in zip(
        excluded, *(table.texts(r, rows[excluded]) for r in GROUNDS), strict=True
    ):
        grounds[index] = ExclusionGrounds(*texts)
    item, origin = table.item[rows], table.origin[rows]
    start = np.full(len(rows), np.nan) if since is None else since[rows]
    start = np.where(start < at[rows], start, np.nan)
    end = np.where(np.isnan(start), np.nan, at[rows])
    if Role.ESTIMATED_WITHIN in table and since is None:
        start, end = _stated_spans(table, rows, at[rows])
    no_stops = np.full(len(rows), None)
    failures = FailureRows(item, origin, at[rows], standing, details, grounds, start, end, no_stops)
    table.records.failures.append(failures.take(np.repeat(np.arange(len(rows)), counts[rows])))


def _stated_spans(table: MappedTable, rows: Integers, at: Floats) -> tuple[Floats, Floats]:
    """As a campaign exports an estimated failure: two instants in ISO 8601, around a slash."""
    texts, codes = distinct(table.texts(Role.ESTIMATED_WITHIN, rows))
    spans = np.full((len(texts), 2), np.nan)
    for span, text in zip(spans, texts, strict=True):
        with suppress(ValueError):
            first, last = map(datetime.fromisoformat, text.split("/"))
            span[:] = [each.timestamp() if each.tzinfo else np.nan for each in (first, last)]
    start, end = spans[codes].T
    wrong = table.filled(False)
    stated = np.array(list(map(bool, texts)), np.bool_)[codes]
    wrong[rows] = stated & ~((start - 1 < at) & (at < end + 1))
    message = _(
        "write the span around the failure's time like 2024-01-01 00:00Z/2024-02-01 00:00Z, or "
        "leave it empty if that time is known."
    )
    table[Role.ESTIMATED_WITHIN].fault(wrong, message)
    return start, end


def _details(table: MappedTable, rows: Integers) -> tuple[np.ndarray, Integers]:
    details = np.full(len(rows), FailureDetail(), object)
    standing = np.full(len(rows), Standing.RELEVANT, np.int64)
    roles = [_role_of_types(table) if role == Role.FAILURE_TYPE else role for role in DETAILS]
    if not any(role in table for role in roles):
        return details, standing
    classes = _CLASS_OF | {plain(name): name for name in table.options.further_classes}
    unknown, unproven = table.filled(False), table.filled(False)
    columns = zip(*(table.texts(role, rows) for role in roles), strict=True)
    for index, (word, evidence, description, reference, kind, effects) in enumerate(columns):
        name, proven = classes.get(plain(word)), plain(evidence) not in _NO_EVIDENCE
        unknown[rows[index]], unproven[rows[index]] = name is None, bool(name) and not proven
        if name and proven:
            standing[index] = Standing.EXCLUDED
        consequences = tuple(filter(None, map(str.strip, re.split("[;|\n]", effects))))
        details[index] = FailureDetail(
            name if name and proven else "", evidence, description, reference, kind, consequences
        )
    _warn_of_classes(table, unknown, unproven)
    return details, standing


def _role_of_types(table: MappedTable) -> Role:
    """A column called `Type` that is read for its events may tell the failures' types too."""
    event = table.mapping.columns.get(Role.EVENT)
    if not event or Role.FAILURE_TYPE in table or event.meaning.concepts != {Concept.TYPE}:
        return Role.FAILURE_TYPE
    return Role.EVENT if names_types(event.words, table.options.events) else Role.FAILURE_TYPE


def _warn_of_classes(table: MappedTable, unknown: Flags, unproven: Flags) -> None:
    table[Role.ITEM].warn(
        unproven,
        "class_without_evidence",
        N_(
            "Failures that still count, as their non-relevant class has no evidence: "
            "%(count)d (first: %(place)s)."
        ),
    )
    table[Role.ITEM].warn(
        unknown,
        "unknown_class",
        N_(
            "Failures that still count, as their class is not an agreed non-relevant one "
            "(secondary, misuse, design-corrected): %(count)d (first: %(place)s)."
        ),
    )
