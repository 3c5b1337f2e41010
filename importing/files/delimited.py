"""CSV, TSV and pasted rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice, zip_longest

from importing.files.grid import Grid, GridBuilder
from importing.limits import check_extent
from plans.text import InputError
from plans.text import gettext as _

RowScore = Callable[[list[str]], float]

_DELIMITERS = "\t;,| "
_SEPARATOR_LINE = re.compile(rb'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_MARKUP = re.compile(rb"\s*(<\?xml|<!doctype|<html|<table|%PDF|\[\s*\{|\{\s*\")", re.IGNORECASE)
_BLOCK_ROWS = 500  # small enough to be freed before the garbage collector walks it
_BLOCK_BYTES = 100_000
_SAMPLE_ROWS = 100
_END = "\x00"  # decoding removes these, so it marks the end for certain


def read_delimited(name: str, data: bytes, header_score: RowScore) -> Grid:
    if _MARKUP.match(data):
        raise InputError(
            _("%(name)s is a web page, PDF, XML or JSON, not a table. Save it as CSV or xlsx.")
            % {"name": name}
        )
    check_extent(name, max(data.count(b"\n"), data.count(b"\r")))
    if declared := _SEPARATOR_LINE.match(data):
        data, delimiter = data[declared.end() :], declared[1].decode("latin-1")
    else:
        delimiter = max(_DELIMITERS, key=lambda candidate: _fit(data, candidate, header_score))
    if delimiter == " ":
        data = re.sub(rb"(?m)^ +", b"", data)
    check_extent(name, 0, data.count(delimiter.encode()))
    builder = GridBuilder(name)
    for block in _blocks(
        name, _add_plain_rows(data, delimiter, builder), delimiter, builder.height
    ):
        check_extent(name, 0, len(block) * max(map(len, block), default=0))
        builder.add(list(zip_longest(*block, fillvalue="")), len(block), ())
    positions, columns, _numeric = builder.finish()
    return Grid(name, "", columns, positions, delimiter)


def _lines(data: bytes) -> Iterable[str]:
    return io.TextIOWrapper(io.BytesIO(data), "utf-8", "replace", newline="")


def _fit(data: bytes, delimiter: str, header_score: RowScore) -> tuple[float, float]:
    """How well a delimiter cuts the first rows: by the header it reveals, then by regularity."""
    reader = csv.reader(_lines(data[:100_000]), delimiter=delimiter, skipinitialspace=True)
    rows = [row for row in islice(reader, _SAMPLE_ROWS) if any(row)]
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return -1, delimiter == ","
    width, regular = widths.most_common(1)[0]
    if delimiter == " ":  # prose has spaces too, so they only count if nothing else serves
        split_below = regular > 1 or len(rows) == 1  # not one header of several words
        return (0.5 if split_below and any(header_score(row) > 1 for row in rows) else -2), 0
    split = [row for row in rows if len(row) > 1]
    return max(max(map(header_score, split)), 0), regular + width / 1000


def _add_plain_rows(data: bytes, delimiter: str, builder: GridBuilder) -> bytes:
    """The quick way, for as long as rows are of one width and unquoted. Returns the rest."""
    done = 0
    while delimiter != " " and (end := data.find(b"\n", done + _BLOCK_BYTES) + 1):
        text = data[done:end].decode(errors="replace").replace("\r\n", "\n")
        if '"' in text or "\r" in text:
            break
        cells = text.replace("\n", f"{delimiter}{_END}{delimiter}").split(delimiter)[:-1]
        rows, step = text.count("\n"), cells.index(_END) + 1
        if cells[step - 1 :: step] != [_END] * rows:
            break
        builder.add([cells[column::step] for column in range(step - 1)], rows, ())
        done = end
    return data[done:]


def _blocks(name: str, data: bytes, delimiter: str, done: int) -> Iterator[list[list[str]]]:
    reader = csv.reader(chain(_lines(data), [_END]), delimiter=delimiter, skipinitialspace=True)
    lines_read = 0
    try:
        while block := list(islice(reader, _BLOCK_ROWS)):
            if reader.line_num - lines_read > len(block):
                _check_quotes(name, block, done, delimiter)
            if block[-1] == [_END]:
                block.pop()
            yield block
            done, lines_read = done + len(block), reader.line_num
    except csv.Error as error:
        raise InputError(
            _("%(name)s, after row %(row)d: a cell is too long, or a quotation mark is not closed.")
            % {"name": name, "row": done}
        ) from error


def _check_quotes(name: str, block: list[list[str]], done: int, delimiter: str) -> None:
    """A cell may hold line breaks, but a stray quotation mark must not swallow whole rows."""
    for number, row in enumerate(block, done + 1):
        for cell in row:
            unclosed = cell.endswith(_END) and row != [_END]
            if unclosed or any(_is_row(line, row, delimiter) for line in cell.splitlines()[1:]):
                raise InputError(
                    _("%(name)s, row %(row)d: a quotation mark is opened and not closed.")
                    % {"name": name, "row": number}
                )


def _is_row(line: str, row: list[str], delimiter: str) -> bool:
    cells = line.split(delimiter)
    return len(cells) >= len(row) > 2 and all(
        cell[:1].isdigit() == model[:1].isdigit() and not cell.startswith(" ")
        for cell, model in zip(cells, row[:-1], strict=False)
        if cell and model
    )
