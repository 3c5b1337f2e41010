"""What a sheet says about its cells that the parser of values does not pass on."""

from array import array
from collections import defaultdict
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple, TypeAlias

UNCALCULATED = "#UNCALCULATED"  # stands for a formula with no stored result

Rows: TypeAlias = "array[int]"
_no_rows = partial(array, "q")


class Block(NamedTuple):
    """Counted from 0, with both ends included."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass
class Markup:
    # The parser reads an error, or a formula with no result, as an empty cell. In an `end` column
    # that would mean "still running". Here are their rows, by column and by the text to show.
    texts: dict[tuple[int, str], Rows] = field(default_factory=lambda: defaultdict(_no_rows))
    # By column, and only in a file that no spreadsheet program seems to have calculated.
    formulas: dict[int, Rows] = field(default_factory=lambda: defaultdict(_no_rows))
    merged: list[tuple[int, ...]] = field(default_factory=list)  # as Block orders them
    hidden_rows: Rows = field(default_factory=_no_rows)
    hidden_columns: list[range] = field(default_factory=list)
    from_1904: bool = False  # day 0 is 1904-01-01, as in old Excel for the Mac

    def add_text(self, block: Block, text: str) -> None:
        for column in range(block.left, block.right + 1):
            self.texts[column, text].extend(range(block.top, block.bottom + 1))

    def add_formulas(self, block: Block) -> None:
        for column in range(block.left, block.right + 1):
            self.formulas[column].extend(range(block.top, block.bottom + 1))
