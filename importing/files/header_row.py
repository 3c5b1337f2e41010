"""Finding the header among titles and export details, and a second table below the first."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from analysis.log import Integers
from importing.files.cell_tests import CellTests
from importing.files.delimited import RowScore
from importing.files.grid import Grid

_MAX_TITLE_ROWS = 100
_MAX_GAPS_SEARCHED = 500
_MAX_HEADER_CELLS = 300
_VALUE = re.compile(r"[-+.]?\d[\d\s.,:/+TZ-]*([AP]M)?", re.IGNORECASE)
_YEAR = re.compile(r"(19|20)\d\d")
_PART_OF_INSTANT = re.compile(r"date|time|heure|datum|(uhr)?zeit|[(\[].*[)\]]|[dmyhjat:/. -]{5,}")


@dataclass(frozen=True, eq=False)
class TableRegion:
    """Where a table lies in its grid."""

    headers: list[str]
    header_row: int | None  # None if the file has no header
    body: Integers  # the rows below the header that hold anything
    filled: Integers  # how many cells each row of the grid holds
    titles: Integers  # the rows above the grid's first header that hold anything


def header_scorer(tests: CellTests) -> RowScore:
    """A row is the likelier a header the more known names and the fewer values it has."""

    def score(row: list[str]) -> float:
        cells = {cell.strip() for cell in row[:_MAX_HEADER_CELLS]} - {""}
        values = sum(bool(_VALUE.fullmatch(cell)) for cell in cells)
        if values > 1 and tests.is_header(row[0]) and all(map(_YEAR.match, filter(None, row[1:]))):
            values = sum(map(tests.is_date, cells))  # the years or months are headers
        names = sum(tests.is_header(cell) for cell in cells if not cell.endswith(":") or not values)
        return names - 0.75 * min(values, 2)

    return score


def find_tables(grid: Grid, tests: CellTests, header: Sequence[str] = ()) -> Iterator[TableRegion]:
    """`header` names the columns if the grid turns out to have no header row."""
    if not grid.columns:
        return
    filled = np.zeros(len(grid.columns[0]), np.int64)
    for column in grid.columns:
        filled += column != ""
    rows = np.flatnonzero(filled)
    if not len(rows):
        return
    tops = [_first_header(grid, rows, filled, tests)]
    if _is_data(grid, rows, tops[0], tests):
        top = next(
            row for row in rows.tolist() if row == tops[0] or _is_data(grid, rows, row, tests)
        )
        names = [header[at] if at < len(header) else f"#{at + 1}" for at in grid.positions]
        yield TableRegion(names, None, rows[rows >= top], filled, rows[rows < top])
        return
    for top in _later_headers(grid, rows[rows >= tops[0]], header_scorer(tests)):
        if grid.row(top) != grid.row(tops[-1]):
            tops.append(top)
    for top, bottom in zip(tops, [*tops[1:], len(filled)], strict=True):
        headers, body = _with_groups(grid, top), rows[(rows > top) & (rows < bottom)]
        if len(body) and _continues_header(grid.row(body[0]), grid.row(top), tests):
            headers, body = _with_second_line(headers, grid.row(body[0]), tests), body[1:]
        yield TableRegion(
            headers, top, body, filled, rows[rows < top] if top == tops[0] else rows[:0]
        )


def _first_header(grid: Grid, rows: Integers, filled: Integers, tests: CellTests) -> int:
    candidates, score = rows[:_MAX_TITLE_ROWS].tolist(), header_scorer(tests)
    scores = [score(grid.row(row)) if filled[row] > 1 else 0 for row in candidates]
    for row, next_row, value in zip(candidates, candidates[1:], scores, strict=False):
        # Two cells over "Start date, 2024-01-01" are export details, and not a table.
        likely = value >= 2 and (filled[row] > 2 or score(grid.row(next_row)[:1]) < 1)
        if (
            likely
            and _has_values(grid.row(next_row), tests)
            and not _has_values(grid.row(row), tests)
        ):
            return row
        if _is_row_of_months(grid.row(row), grid.row(next_row), tests):
            return row
    if max(scores) >= 1:
        return max(zip(scores, filled[candidates], -rows, candidates, strict=False))[-1]
    usual = Counter(filled[candidates].tolist()).most_common(1)[0][0]
    first = grid.row(candidates[0])
    if usual == len(first) == 2 and not first[0] and tests.is_header(first[1]):
        return candidates[0]  # R and pandas write no header over their row numbers
    return next(row for row in candidates if filled[row] >= usual)


def _is_row_of_months(row: list[str], below: list[str], tests: CellTests) -> bool:
    """Months, dates or successive years, with numbers below them."""
    years = [int(cell) for cell in row if _YEAR.fullmatch(cell)]
    yearly = len(years) > 1 and years == list(range(years[0], years[0] + len(years)))
    figures = [
        lower
        for cell, lower in zip(row, below, strict=True)
        if tests.is_calendar(cell) or (yearly and _YEAR.fullmatch(cell))
    ]
    filled = [cell for cell in figures if not tests.is_blank(cell)]
    return len(figures) > 1 and bool(filled) and all(map(tests.numbers, filled))


def _is_data(grid: Grid, rows: Integers, top: int, tests: CellTests) -> bool:
    """Whether the best that was found for a header is a row like the one below it."""
    row, below = grid.row(top), grid.row(rows[min(int(rows.searchsorted(top)) + 1, len(rows) - 1)])
    dates, numbers = (
        sum(bool(test(cell) and test(lower)) for cell, lower in zip(row, below, strict=True))
        for test in (tests.is_date, tests.numbers)
    )
    alike = dates or 0 < numbers >= sum(map(tests.is_header, row))
    return bool(alike) and not _is_row_of_months(row, below, tests)


def _has_values(row: list[str], tests: CellTests) -> bool:
    """A placeholder such as n/a stands where a value would."""
    found = any(_VALUE.fullmatch(cell) or (cell and tests.is_blank(cell)) for cell in row)
    return found and not any(cell.endswith(":") for cell in row)


def _later_headers(grid: Grid, rows: Integers, score: RowScore) -> list[int]:
    """Headers that follow an empty row, at once or after a title, or come early in the file."""
    after_gap = np.flatnonzero(np.diff(rows) > 1)[:_MAX_GAPS_SEARCHED] + 1
    places = np.unique(np.concatenate([after_gap, after_gap + 1, np.arange(2, _MAX_TITLE_ROWS)]))
    return [
        row
        for row in rows[places[(places > 1) & (places < len(rows))]].tolist()
        if not any(char.isdigit() for cell in grid.row(row) for char in cell)
        and score(grid.row(row)) >= max(2, 0.6 * sum(map(bool, grid.row(row))))
    ]


def _with_groups(grid: Grid, top: int) -> list[str]:
    """Prefix repeated headers with the group above them: Start over Date and Time."""
    headers = grid.row(top)
    above = grid.row(top - 1) if top else []
    repeats = Counter(header for header in headers if header)
    if sum(map(bool, above)) < 2 or max(repeats.values()) < 2:
        return headers
    joined, group = [], ""
    for upper, header in zip(above, headers, strict=True):
        group = upper or group
        joined.append(f"{group} {header}" if repeats[header] > 1 else header or upper)
    return joined


def _continues_header(row: list[str], headers: list[str], tests: CellTests) -> bool:
    """A row of units, or of Date and Time, or what is left of cells merged down two rows."""
    cells = [cell for cell, header in zip(row, headers, strict=True) if cell and cell != header]
    if any(char.isdigit() for cell in cells for char in cell):
        return False
    if cells and all(map(tests.is_blank, cells)):
        return True
    return any(tests.is_unit(c) or _PART_OF_INSTANT.fullmatch(c.lower()) for c in cells)


def _with_second_line(headers: list[str], second: list[str], tests: CellTests) -> list[str]:
    joined, group = [], ""
    for header, cell in zip(headers, second, strict=True):
        group = header or group
        if cell == header or tests.is_blank(cell):
            joined.append(header)
        elif re.fullmatch("date|time|heure|datum|(uhr)?zeit", cell.lower()):
            joined.append(f"{group} {cell}")
        else:
            joined.append(f"{header} ({cell.strip('()[]')})" if header else cell)
    return joined
