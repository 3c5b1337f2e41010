"""Reading a table of boundaries as people type it, or paste it from a spreadsheet or a PDF."""

import csv
import re
from collections.abc import Iterator
from typing import NamedTuple

from plans.plan import MOST_SEQUENTIAL_ROWS
from plans.text import InputError
from plans.text import gettext as _

LONGEST_TEXT = 200_000
_NOTHING = {"", "-", "--", "–", "—", "n/a", "n.a.", "na", "none", "null", "always", "s/o"}
_HEADINGS = [
    re.compile(words, re.IGNORECASE)
    for words in (
        r"^r$|failures|d[ée]faillances|ausf[äa]lle",
        r"reje[ct]|ablehn",
        r"accept|annahme",
    )
]
_COUNT = re.compile(r"(\d{1,6})(?:[.,]0)?(?:\s*[-–]\s*(\d{1,6}))?", re.ASCII)
_TIME = re.compile(r"(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?", re.ASCII | re.IGNORECASE)
_COMMA_AFTER_THOUSANDS = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
_SPACED_THOUSANDS = re.compile(r"(?<=\d)[ \u00a0\u202f](?=\d{3}\b)")


class _Line(NamedTuple):
    number: int
    first: int
    last: int
    cells: list[str]


def read_boundaries(text: str) -> tuple[list[float], list[float | None]]:
    """The accept and the reject column of lines that give failures, reject time, accept time.

    The two times may come in either order, since a reject time is always the smaller.
    A last line without an accept time is the count that always rejects.
    """
    if len(text) > LONGEST_TEXT:
        raise _error(_("The table may have at most %(most)d characters.") % {"most": LONGEST_TEXT})
    lines = list(_lines(text))
    decimal_comma = _has_decimal_comma(lines)
    pairs = [[_time(cell, line, decimal_comma) for cell in line.cells] for line in lines]
    accept_first = _accept_comes_first(pairs)
    accept: list[float] = []
    reject: list[float | None] = []
    for line, pair in zip(lines, pairs, strict=True):
        if line.first != len(accept) or not line.first <= line.last < MOST_SEQUENTIAL_ROWS:
            cause = _("expected %(count)d failures, as rows count up from 0 to at most %(most)d")
            raise _at(line, cause % {"count": len(accept), "most": MOST_SEQUENTIAL_ROWS - 1})
        no, yes = _sides(pair[::-1] if accept_first else pair, reject)
        if yes is None:
            _check_closing_line(line, line is lines[-1], no, accept)
            break
        accept += [yes] * (line.last - line.first + 1)
        reject += [no or None] * (line.last - line.first + 1)
    if not accept:
        raise _error(_("Give one line for each number of failures: failures, reject, accept."))
    return accept, reject


def _lines(text: str) -> Iterator[_Line]:
    started = False
    named: list[int] = []
    separator, width = ",", 0
    for number, raw in enumerate(text.lstrip("\ufeff").splitlines(), 1):
        cells = _cells(raw)
        if named and len(row := _split(raw, separator)) == width:
            cells = [row[column] for column in named]
        count = _COUNT.fullmatch(cells[0]) if cells else None
        if count:
            started = True
            while len(cells) > 3 and not cells[-1]:
                cells.pop()
            line = _Line(number, int(count[1]), int(count[2] or count[1]), cells[1:])
            if len(line.cells) > 2:
                raise _at(line, _("expected three columns: failures, reject, accept"))
            yield line
        elif not started and not named:
            separator = next((mark for mark in "\t;" if mark in raw), ",")
            headings = _split(raw, separator)
            named, width = _named_columns(headings), len(headings)
        elif started and any(cell.strip(",") for cell in cells):
            raise _at(_Line(number, 0, 0, cells), _("it does not start with a number of failures"))


def _named_columns(headings: list[str]) -> list[int]:
    """Where failures, reject and accept stand, if a heading line names each exactly once."""
    found = [[at for at, text in enumerate(headings) if name.search(text)] for name in _HEADINGS]
    columns = [places[0] for places in found if len(places) == 1]
    return columns if len(set(columns)) == len(_HEADINGS) else []


def _cells(line: str) -> list[str]:
    if "|" in line:
        line = line.strip().removeprefix("|").removesuffix("|")
    separator = next((mark for mark in "\t;|" if mark in line), None)
    if separator is None and re.match(r'\s*"?[\d\s–-]*\d"?\s*,', line):
        separator = None if re.match(r"\s*\d+\s+[\d–-]", line) else ","
    return line.split() if separator is None else _split(line, separator)


def _split(line: str, separator: str) -> list[str]:
    cells = next(csv.reader([line[:1000]], delimiter=separator, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _has_decimal_comma(lines: list[_Line]) -> bool:
    """One convention holds for the whole table, and an unclear one is refused."""
    cells = [(line, cell) for line in lines for cell in line.cells if cell.lower() not in _NOTHING]
    with_comma = [(line, cell) for line, cell in cells if "," in cell]
    if any(not _COMMA_AFTER_THOUSANDS.fullmatch(cell) for _line, cell in with_comma):
        return True
    certain = any("." in cell or cell.count(",") > 1 for _line, cell in cells)
    if with_comma and not certain:
        line, cell = with_comma[0]
        cause = _("the comma in %(cell)s could mark decimals or thousands; use a point or nothing")
        raise _at(line, cause % {"cell": cell})
    return False


def _time(cell: str, line: _Line, decimal_comma: bool) -> float | None:
    if cell.lower() in _NOTHING:
        return None
    plain = _SPACED_THOUSANDS.sub("", cell).replace(",", "." if decimal_comma else "")
    if not _TIME.fullmatch(plain) or (decimal_comma and "." in cell):
        raise _at(line, _("cannot read %(cell)r as a time") % {"cell": cell[:40]})
    return float(plain)


def _accept_comes_first(pairs: list[list[float | None]]) -> bool:
    first = next((pair for pair in pairs if len(pair) == 2), [None, None])
    return (first[0] or 0) > (first[1] or 0)


def _sides(
    pair: list[float | None], rejects_so_far: list[float | None]
) -> tuple[float | None, float | None]:
    """(reject, accept). A lone time accepts, unless the reject column has already begun."""
    if len(pair) == 2:
        return pair[0], pair[1]
    lone = pair[0] if pair else None
    return (lone, None) if any(rejects_so_far[-1:]) else (None, lone)


def _check_closing_line(line: _Line, last: bool, reject: float | None, accept: list[float]) -> None:
    if not last or not accept or (reject is not None and reject < accept[-1]):
        cause = _("the accept time is missing; only a last row that always rejects has none")
        raise _at(line, cause)


def _at(line: _Line, cause: str) -> InputError:
    values = {"line": line.number, "cause": cause}
    return _error(_("Line %(line)d of the table: %(cause)s.") % values)


def _error(message: str) -> InputError:
    return InputError(message, field="boundaries")
