"""Failures that are listed twice."""

import numpy as np

from analysis.log import FailureDetail, Integers
from importing.records import FailureRows, Records
from plans.text import gettext_noop as N_


def without_repeated_failures(failures: FailureRows, records: Records) -> FailureRows:
    """Identical rows of one table each count. Another table's copies of them do not."""
    order = np.lexsort((failures.origin, failures.at, failures.item))
    tied = (np.diff(failures.item[order]) == 0) & (np.diff(failures.at[order]) == 0)
    edges = np.flatnonzero(np.diff(np.concatenate([[0], tied, [0]]))).reshape(-1, 2)
    keep, twins = np.ones(len(failures), np.bool_), []
    table, origin, details = failures.table, failures.origin, failures.details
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
    """Of one item's failures at one instant: the fullest table's, and any with a new reference."""
    by_table: dict[int, list[int]] = {}
    for row in rows:
        by_table.setdefault(table[row], []).append(row)
    kept = max(
        reversed(by_table.values()),
        key=lambda own: (len(own), sum(details[row] != FailureDetail() for row in own)),
    )
    references = {details[row].reference for row in kept}
    for row in rows if all(references) else ():
        if details[row].reference and details[row].reference not in references:
            kept = [*kept, row]
            references.add(details[row].reference)
    return kept
