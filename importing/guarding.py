"""Text that a spreadsheet would run as a formula is written behind an apostrophe."""

import re

_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_QUOTED = re.compile(r'="([^"]*)"')  # how exports keep the zeros of 007


def guarded(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(cell: str) -> str:
    if cell.startswith("'") and _FORMULA.match(cell):
        return cell[1:]
    quoted = cell.startswith('="') and _QUOTED.fullmatch(cell)
    return quoted[1] if quoted else cell
