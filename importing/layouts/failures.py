"""Failures: a table of them, and those that other layouts carry."""

import re

import numpy as np

from analysis.log import FailureDetail, Flags, Floats, Integers, Standing
from importing import limits
from importing.options import Event, Role
from importing.records import FailureRows, Grounds, OutageRows
from importing.roles import DETAILS, GROUNDS
from importing.sheet import Sheet
from importing.words import NO, YES, listed, plain
from plans.text import gettext as _
from plans.text import gettext_noop as N_

_CLASSES = {
    "": listed("relevant primary pertinent pertinente primaire primar relevanter") | YES | {""},
    "secondary": listed(
        "secondary secondary-failure dependent secondaire defaillance-secondaire sekundar "
        "sekundaer folgeausfall folgefehler sekundarausfall"
    ),
    "misuse": listed(
        "misuse misuse-failure mishandling mauvais-emploi mauvaise-utilisation mauvais-usage "
        "fehlbedienung fehlgebrauch missbrauch"
    ),
    "design_corrected": listed(
        "design-corrected designcorrected corrected-by-design design-correction "
        "conception-corrigee corrigee-par-conception konstruktiv-behoben"
    ),
}
_CLASS_OF = {word: name for name, words in _CLASSES.items() for word in words}
_NO_EVIDENCE = NO | listed("tbd tbc todo pending unknown aucune keine keiner") | {""}


def read_failures(sheet: Sheet) -> None:
    at, events = sheet.times[Role.AT], sheet.events
    counts = failure_counts(sheet, by_default=True)
    sheet.require(Role.AT, at.empty & (counts > 0))
    if events is not None:
        message = _("an end needs a start. Add the starts, or ignore this event.")
        sheet[Role.EVENT].fault(events == Event.END, message)
        message = _("a start does not belong in a list of failures. Choose the layout of events.")
        sheet[Role.EVENT].fault(events == Event.START, message)
    add_failures(sheet, at.values, counts)
    add_repair_outages(sheet, at.values)


def failure_counts(sheet: Sheet, *, by_default: bool, stated: Flags | None = None) -> Integers:
    """How many failures each row holds. `by_default` applies if no column tells."""
    failing = sheet.filled(by_default) if stated is None else stated
    flagged = sheet.whole(Role.FAILED, 0)
    if sheet.events is not None:
        failing = (sheet.events == Event.FAILURE) | (stated if stated is not None else False)
        failing |= (flagged > 0) & (sheet.events != Event.IGNORE)
    elif Role.FAILED in sheet:
        failing = (flagged > 0) | (stated if stated is not None else False)
    elif Role.CENSORED in sheet:
        censored = sheet.whole(Role.CENSORED, -1)
        sheet[Role.CENSORED].fault((censored < 0) | (censored > 1), _("write yes or no here."))
        failing = censored == 0
    return np.where(failing, np.maximum(flagged, 1) * sheet.whole(Role.COUNT, 1), 0)


def add_failures(sheet: Sheet, at: Floats, counts: Integers) -> None:
    rows = np.flatnonzero((counts > 0) & ~np.isnan(at))
    total = counts[rows].sum(dtype=np.float64) + sum(map(len, sheet.records.failures))
    if total > limits.MAX_FAILURES:
        message = _("over the limit of %(limit)s failures for one import.")
        place = sheet[Role.ITEM].place(int(counts.argmax()))
        sheet.findings.fault(place, message % {"limit": f"{limits.MAX_FAILURES:,}"})
        return
    details, standing = _details(sheet, rows)
    grounds, excluded = np.full(len(rows), None), np.flatnonzero(standing == Standing.EXCLUDED)
    for index, *texts in zip(
        excluded, *(sheet.texts(r, rows[excluded]) for r in GROUNDS), strict=True
    ):
        grounds[index] = Grounds(*texts)
    item, origin = sheet.item[rows], sheet.origin[rows]
    failures = FailureRows(item, origin, at[rows], standing, details, grounds)
    sheet.records.failures.append(failures.take(np.repeat(np.arange(len(rows)), counts[rows])))


def add_repair_outages(sheet: Sheet, failed_at: Floats) -> None:
    if Role.DOWN_TO in sheet:
        end = sheet.times[Role.DOWN_TO]
        outages = OutageRows(sheet.item, sheet.origin, failed_at, end.values, sheet.filled(True))
        known = ~np.isnan(failed_at) & (end.empty | (end.values >= failed_at))
        sheet.records.outages.append(outages.take(known))


def _details(sheet: Sheet, rows: Integers) -> tuple[np.ndarray, Integers]:
    details = np.full(len(rows), FailureDetail(), object)
    standing = np.full(len(rows), Standing.RELEVANT, np.int64)
    if not any(role in sheet for role in DETAILS):
        return details, standing
    classes = _CLASS_OF | {plain(name): name for name in sheet.options.further_classes}
    unknown, unproven = sheet.filled(False), sheet.filled(False)
    columns = zip(*(sheet.texts(role, rows) for role in DETAILS), strict=True)
    for index, (word, evidence, description, reference, kind, effects) in enumerate(columns):
        name, proven = classes.get(plain(word)), plain(evidence) not in _NO_EVIDENCE
        unknown[rows[index]], unproven[rows[index]] = name is None, bool(name) and not proven
        if name and proven:
            standing[index] = Standing.EXCLUDED
        consequences = tuple(filter(None, map(str.strip, re.split("[;|\n]", effects))))
        details[index] = FailureDetail(
            name if name and proven else "", evidence, description, reference, kind, consequences
        )
    _warn_of_classes(sheet, unknown, unproven)
    return details, standing


def _warn_of_classes(sheet: Sheet, unknown: Flags, unproven: Flags) -> None:
    sheet[Role.ITEM].warn(
        unproven,
        "class_without_evidence",
        N_(
            "Failures that still count, as their non-relevant class has no evidence: "
            "%(count)d (first: %(place)s)."
        ),
    )
    sheet[Role.ITEM].warn(
        unknown,
        "unknown_class",
        N_(
            "Failures that still count, as their class is not an agreed non-relevant one "
            "(secondary, misuse, design-corrected): %(count)d (first: %(place)s)."
        ),
    )
