"""A file or a sheet as bare columns of text, before its header is found."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any

import numpy as np
from numpy.dtypes import StringDType

from analysis.log import Flags, Integers
from importing.files.marks import Marks, no_rows
from importing.limits import check_extent

Texts = np.ndarray[Any, np.dtype[Any]]
TEXT: np.dtype[Any] = StringDType()


@dataclass(frozen=True, eq=False)
class Grid:
    file: str
    sheet: str
    columns: list[Texts]  # trimmed; columns that are wholly empty are left out
    positions: list[int]  # of each column in the file, from 0
    delimiter: str = ""  # empty for a workbook
    numeric: list[Flags] = field(default_factory=list)  # a workbook's cells that hold numbers
    hidden: bool = False
    marks: list[Marks] = field(default_factory=list)  # of a workbook's columns
    has_formulas: bool = False  # any that may never have been calculated
    hidden_rows: Integers = field(default_factory=no_rows)  # by their numbers, from 1

    def row(self, index: int) -> list[str]:
        return [column[index] for column in self.columns]


def table_name(file: str, sheet: str) -> str:
    return f"{file} [{sheet}]" if sheet else file


class GridBuilder:
    """Packs blocks of rows into compact columns, so that a long file is never Python strings."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._blocks: dict[int, list[tuple[int, Texts, bytes]]] = {}
        self.height = 0

    def add(self, columns: Sequence[Sequence[str]], rows: int, numeric: Sequence[bytes]) -> None:
        for position, cells in enumerate(columns):
            if any(cells):
                block = np.array(list(map(str.strip, cells)), TEXT)
                flags = numeric[position] if numeric else b""
                self._blocks.setdefault(position, []).append((self.height, block, flags))
        self.height += rows
        check_extent(self._name, self.height, self.height * len(self._blocks))

    def finish(self) -> tuple[list[int], list[Texts], list[Flags]]:
        positions, columns, numeric = sorted(self._blocks), [], []
        for position in positions:
            cells, flags = np.zeros(self.height, TEXT), np.zeros(self.height, np.bool_)
            for top, block, block_flags in self._blocks.pop(position):
                cells[top : top + len(block)] = block
                flags[top : top + len(block_flags)] = np.frombuffer(block_flags, np.bool_)
            columns.append(cells)
            numeric.append(flags)
        return positions, columns, numeric


def distinct(values: Sequence[Any]) -> tuple[list[Any], Integers]:
    """The different values in order of appearance, and each value's place among them."""
    firsts: dict[Any, int] = {}
    first = np.fromiter(map(firsts.setdefault, values, count()), np.int64, len(values))
    return list(firsts), (np.cumsum(first == np.arange(len(values))) - 1)[first]
