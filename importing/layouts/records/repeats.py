"""Failures that are listed twice."""

import numpy as np

from analysis.log import FailureDetail, Integers
from importing.layouts.records.rows import FailureRows, Records
from importing.values.words import plain
from plans.text import gettext_noop as N_


def without_repeated_failures(failures: FailureRows, records: Records) -> FailureRows:
    """Identical rows of one list each count. Another list's copies of them do not."""
    order = np.lexsort((failures.origin, failures.estimated, failures.at, failures.item))
    tied = (np.diff(failures.item[order]) == 0) & (np.diff(failures.at[order]) == 0)
    tied &= ~(failures.estimated[order[1:]] | failures.estimated[order[:-1]])
    edges = np.flatnonzero(np.diff(np.concatenate([[0], tied, [0]]))).reshape(-1, 2)
    keep, twins = np.ones(len(failures), np.bool_), []
    # The sheets of one file that share their headers are one list.
    lists = [records.signatures.index(form) for form in records.signatures]
    table, origin, details = np.take(lists, failures.table), failures.origin, failures.details
    for first, last in edges.tolist():
        rows = order[first : last + 1].tolist()
        kept = _distinct_failures(rows, table, details)
        keep[list(set(rows) - set(kept))] = False
        origins = {origin[row]: details[row] for row in kept}
        twins += list(origins)[-1:] * (len(origins) - len(set(origins.values())))
    records.warn(
        np.array(twins, np.int64),
        "identical_failures",
        N_("Failure rows identical to another, each counted: %(count)d (first: %(place)s)."),
    )
    records.warn(
        origin[~keep],
        "repeated_failures",
        N_("Failures listed in more than one table, counted once: %(count)d (first: %(place)s)."),
    )
    return failures.take(keep)


def _distinct_failures(rows: list[int], table: Integers, details: np.ndarray) -> list[int]:
    """Of one item's failures at one instant: the fullest table's, and those plainly not in it."""
    by_table: dict[int, list[int]] = {}
    for row in rows:
        by_table.setdefault(table[row], []).append(row)
    kept = max(
        reversed(by_table.values()),
        key=lambda own: (len(own), sum(details[row] != FailureDetail() for row in own)),
    )
    for own in [own for own in by_table.values() if own is not kept]:
        kept = kept + [r for r in own if all(_differ(details[r], details[k]) for k in kept)]
    return kept


def _differ(one: FailureDetail, other: FailureDetail) -> bool:
    """By their references or, where one has none, by their descriptions."""
    for first, second in ((one.reference, other.reference), (one.description, other.description)):
        if first and second:
            return plain(first) != plain(second)
    return False
