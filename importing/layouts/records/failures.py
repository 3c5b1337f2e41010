"""The failures that a table's rows hold, in any layout."""

import re

import numpy as np

from analysis.log import FailureDetail, Flags, Floats, Integers, Standing
from importing import limits
from importing.columns.mapping import DETAILS, GROUNDS
from importing.layouts.records.mapped_table import MappedTable
from importing.layouts.records.rows import ExclusionGrounds, FailureRows, OutageRows
from importing.options import Event, Role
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
    table: MappedTable, *, by_default: bool, stated: Flags | None = None
) -> Integers:
    """How many failures each row holds. `by_default` applies if no column tells."""
    failing = table.filled(by_default) if stated is None else stated
    flagged = table.whole(Role.FAILED, 0)
    if table.events is not None:
        failing = (table.events == Event.FAILURE) | (stated if stated is not None else False)
        failing |= (flagged > 0) & (table.events != Event.IGNORE)
    elif Role.FAILED in table:
        failing = (flagged > 0) | (stated if stated is not None else False)
    elif Role.CENSORED in table:
        censored = table.whole(Role.CENSORED, -1)
        table[Role.CENSORED].fault((censored < 0) | (censored > 1), _("write yes or no here."))
        failing = censored == 0
    return np.where(failing, np.maximum(flagged, 1) * table.whole(Role.COUNT, 1), 0)


def add_failures(table: MappedTable, at: Floats, counts: Integers) -> None:
    rows = np.flatnonzero((counts > 0) & ~np.isnan(at))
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
    exact = np.full(len(rows), np.nan)
    failures = FailureRows(item, origin, at[rows], standing, details, grounds, exact, exact)
    table.records.failures.append(failures.take(np.repeat(np.arange(len(rows)), counts[rows])))


def add_repair_outages(table: MappedTable, failed_at: Floats) -> None:
    if Role.DOWN_TO in table:
        end = table.times[Role.DOWN_TO]
        outages = OutageRows(table.item, table.origin, failed_at, end.values, table.filled(True))
        known = ~np.isnan(failed_at) & (end.empty | (end.values >= failed_at))
        table.records.outages.append(outages.take(known))


def _details(table: MappedTable, rows: Integers) -> tuple[np.ndarray, Integers]:
    details = np.full(len(rows), FailureDetail(), object)
    standing = np.full(len(rows), Standing.RELEVANT, np.int64)
    if not any(role in table for role in DETAILS):
        return details, standing
    classes = _CLASS_OF | {plain(name): name for name in table.options.further_classes}
    unknown, unproven = table.filled(False), table.filled(False)
    columns = zip(*(table.texts(role, rows) for role in DETAILS), strict=True)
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
