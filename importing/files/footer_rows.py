"""Rows below a header that are not data: totals, rules, footers and the header again."""

import re

import numpy as np

from analysis.log import Flags, Integers
from importing.files.cell_tests import CellTests
from importing.files.grid import Grid
from importing.files.header_row import TableRegion

_TOTAL = re.compile(
    r"((grand|sub|sous|overall|fleet)[ -]?)?(totals?|totaux|totale|sum|somme)\b.*"
    r"|.+ (sub)?total|(gesamt|zwischen|end)?(summe|ergebnis)\b.*|(ins)?gesamt\b.*"
    r"|average|mean|moyenne|mittelwert",
    re.IGNORECASE,
)
_RULE = re.compile(r"[-=_+:| ]{3,}|```\w*|~~~")
_FOOTER = re.compile(
    r"(report |last )?(generated|exported|printed|created|updated|as of|généré|exporté|imprimé"
    r"|édité|mis à jour|erstellt|exportiert|gedruckt)"
    r"($| ?:| \d| (on|at|by|from|le|par|am|von)\b)",
    re.IGNORECASE,
)
_COMMENT = re.compile(r"(#+|//)( |$)")
_OPENINGS = ("#", "# ", "##", "//", "--", "==", "__", ":-", "``", "~~")
_MEANS = ("average", "mean", "moyenne", "mittelwert")
_SUM_TOLERANCE = 0.002
_MAX_TOTALS_CHECKED = 20
_MAX_FOOTER_ROWS = 30
_MAX_ROWS_SEARCHED = 20_000


def data_rows(grid: Grid, region: TableRegion, tests: CellTests) -> tuple[Integers, Integers]:
    """The rows of the grid that hold data, and those that are left out."""
    body = region.body
    drop = _repeated_headers(grid, region)
    first = next(column for column, name in zip(grid.columns, region.headers, strict=True) if name)
    for place in np.flatnonzero(np.isin(first.astype("U2")[body], _OPENINGS)).tolist():
        cells = [cell for cell in grid.row(body[place]) if cell]
        comment = bool(_COMMENT.match(cells[0])) and not any(c[0].isdigit() for c in cells)
        drop[place] |= comment or all(map(_RULE.fullmatch, cells))
    _drop_footer(grid, region, drop)
    _drop_totals(grid, region, drop, tests)
    return body[~drop], body[drop]


def _repeated_headers(grid: Grid, region: TableRegion) -> Flags:
    repeated = np.full(len(region.body), region.header_row is not None)
    for column in grid.columns:
        if repeated.any():
            repeated &= (column == column[region.header_row or 0])[region.body]
    return repeated


def _drop_footer(grid: Grid, region: TableRegion, drop: Flags) -> None:
    """Closing lines of prose. A lone word straight after the data may be a row cut short."""
    body = region.body
    if sum(map(bool, region.headers)) < 2:
        return
    for place in range(len(body) - 1, max(len(body) - _MAX_FOOTER_ROWS, 0) - 1, -1):
        cells = [cell for cell in grid.row(body[place]) if cell]
        lone = len(cells) == 1
        set_apart = place > 0 and body[place] - body[place - 1] > 1
        prose = " " in cells[0] and not cells[0][0].isdigit()
        labelled = len(cells) <= 2 and (cells[0].endswith(":") or _FOOTER.match(cells[0]))
        if lone and _is_listed_above(grid, body, place):
            return
        if labelled or (lone and (prose or set_apart or _RULE.fullmatch(cells[0]))):
            drop[place] = True
        elif not drop[place]:
            return


def _is_listed_above(grid: Grid, body: Integers, place: int) -> bool:
    """Whether a lone cell repeats one of its column, as the item of an unfinished row does."""
    row = body[place]
    column = next(column for column in grid.columns if column[row])
    return bool((column == column[row])[body[:place]].any())


def _drop_totals(grid: Grid, region: TableRegion, drop: Flags, tests: CellTests) -> None:
    """A row is a total by its label and by its cells, for an item may be called Total."""
    body = region.body
    if not len(body):
        return
    labelled = _labelled_as_totals(grid, region) & ~drop
    others = body[~labelled & ~drop]
    if not len(others):
        return
    complete = [(column != "")[others].all() for column in grid.columns] if labelled.any() else []
    dated = any(map(tests.is_date, grid.row(others[0])))
    for count, place in enumerate(np.flatnonzero(labelled)[::-1].tolist()):
        cells = grid.row(body[place])
        figures = [cell for cell in cells if cell and not _TOTAL.fullmatch(cell)]
        if dated and not any(map(tests.is_date, cells)):
            drop[place] = True
        elif all(tests.numbers(cell.strip("%€£$ ")) or cell in "-–" for cell in figures):
            gaps = any(
                needed and cell in "-–" for needed, cell in zip(complete, cells, strict=True)
            )
            checked = count < _MAX_TOTALS_CHECKED
            drop[place] = gaps or (checked and _adds_up(grid, body[place], others, tests))
    last = body[-1]
    if len(others) > (1 if dated else 2) and others[-1] == last and not grid.columns[0][last]:
        figures_only = all(tests.numbers(cell) for cell in grid.row(last) if cell)
        drop[-1] = figures_only and _adds_up(grid, last, others[:-1], tests)


def _labelled_as_totals(grid: Grid, region: TableRegion) -> Flags:
    """In a long table, only rows with gaps and those near its ends are looked at."""
    filled = region.filled[region.body]
    unread = filled < np.median(filled)
    unread[:_MAX_ROWS_SEARCHED] = unread[-_MAX_ROWS_SEARCHED:] = True
    labelled = np.zeros_like(unread)
    for column in grid.columns:
        places = np.flatnonzero(unread)
        cells = column[region.body[places]].tolist()
        words = {cell for cell in set(cells) if len(cell) < 60 and _TOTAL.fullmatch(cell)}
        labelled[places] = [cell in words for cell in cells]
        unread[places] = [not cell for cell in cells]
    return labelled


def _adds_up(grid: Grid, row: int, others: Integers, tests: CellTests) -> bool:
    """Whether a figure in the row is the sum or the mean of its column."""
    for column in grid.columns:
        for mark, total in tests.numbers(column[row]).items():
            values = [tests.numbers(cell).get(mark, 0.0) for cell in column[others].tolist()]
            word = next(cell for cell in grid.row(row) if cell).lower()
            expected = np.mean(values) if word in _MEANS else sum(values)
            if abs(expected - total) <= _SUM_TOLERANCE * abs(total):
                return True
    return False
