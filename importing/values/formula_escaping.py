"""Text that a spreadsheet would run as a formula is written behind an apostrophe."""

import re
from collections.abc import Iterable

_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_QUOTED = re.compile(r'="([^"]*)"')  # how exports keep the zeros of 007


def escape_formula(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def escape_formulas(cells: Iterable[object]) -> list[object]:
    return [escape_formula(cell) if isinstance(cell, str) else cell for cell in cells]


def unescape_formula(cell: str) -> str:
    if cell.startswith("'") and _FORMULA.match(cell):
        return cell[1:]
    quoted = cell.startswith('="') and _QUOTED.fullmatch(cell)
    return quoted[1] if quoted else cell
