"""A sheet's values and its markup together, as one grid."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from analysis.log import Flags
from importing.files.grid import TEXT, Grid, Texts
from importing.files.marks import Covered, Marks, no_rows
from importing.files.unpacker.markup import UNCALCULATED, Block, Markup
from importing.limits import check_extent


def with_markup(grid: Grid, left: int, markup: Markup) -> Grid:
    """`left` is the column of the sheet from which the grid's positions count."""
    places = [left + position for position in grid.positions]
    cells = dict(zip(places, grid.columns, strict=True))
    numeric = dict(zip(places, grid.numeric, strict=True))
    _add_texts(grid.file, cells, numeric, markup)
    places = sorted(cells)
    merged, covered = _fill_merged(cells, numeric, sorted(map(Block._make, markup.merged)))
    marks = [
        Marks(
            position=place,
            hidden=any(place in hidden for hidden in markup.hidden_columns),
            from_1904=markup.from_1904,
            formulas=np.array(markup.formulas.get(place, no_rows())) + 1,
            merged_from=np.array([block.top + 1 for block in merged[place]], np.int64),
            merged_to=np.array([block.bottom + 1 for block in merged[place]], np.int64),
            covered=tuple(covered[place]),
        )
        for place in places
    ]
    return replace(
        grid,
        columns=[cells[place] for place in places],
        positions=[place - min(left, places[0]) for place in places],
        numeric=[numeric[place] for place in places],
        marks=marks,
        has_formulas=bool(markup.formulas) or any(UNCALCULATED in key for key in markup.texts),
        hidden_rows=np.array(markup.hidden_rows) + 1,
    )


def _add_texts(
    name: str, cells: dict[int, Texts], numeric: dict[int, Flags], markup: Markup
) -> None:
    """They may lie beyond all the values."""
    if not markup.texts:
        return
    height = max([*map(len, cells.values()), *(max(rows) + 1 for rows in markup.texts.values())])
    places = cells.keys() | {place for place, _text in markup.texts}
    check_extent(name, height, height * len(places))
    for place in places:
        if missing := height - len(cells.get(place, ())):
            texts, flags = np.zeros(missing, TEXT), np.zeros(missing, np.bool_)
            cells[place] = np.concatenate([cells.get(place, texts[:0]), texts])
            numeric[place] = np.concatenate([numeric.get(place, flags[:0]), flags])
    for (place, text), rows in markup.texts.items():
        cells[place][np.array(rows)], numeric[place][np.array(rows)] = text, False


def _fill_merged(
    cells: dict[int, Texts], numeric: dict[int, Flags], blocks: list[Block]
) -> tuple[dict[int, list[Block]], dict[int, list[Covered]]]:
    """Repeat each block's value down its first column, in the rows that hold anything else."""
    merged: dict[int, list[Block]] = defaultdict(list)
    covered: dict[int, list[Covered]] = defaultdict(list)
    if not (blocks and cells):
        return merged, covered
    in_use = np.any([column != "" for column in cells.values()], axis=0)
    for block in blocks:
        top, left, bottom, right = block
        above = merged[left][-1].bottom if merged[left] else -1
        if left not in cells or not above < top < len(in_use):
            continue
        text = cells[left][top]
        if bottom > top:
            rows = top + np.flatnonzero(in_use[top : bottom + 1])
            cells[left][rows], numeric[left][rows] = text, numeric[left][top]
            merged[left].append(block)
        if right > left and text:
            for place in cells:
                if left < place <= right:
                    covered[place].append(Covered(range(top + 1, bottom + 2), text, left))
    return merged, covered
