"""The markup of an xlsx workbook."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import cache
from xml.etree import ElementTree

from .markup import UNCALCULATED, Block, Markup
from .xml_parts import attributes, chunks, decoded

WORKBOOK = "xl/workbook.xml"
_RELATIONS = "xl/_rels/workbook.xml.rels"
_TRUE, _FALSE = ("1", "true"), ("0", "false")
_HEAD_BYTES = 10_000
_PREFIX = re.compile(rb"<([\w.-]+:)?worksheet\b")
_REFERENCE = re.compile(rb"([A-Z]{1,3})\$?(\d{1,7})")
_CELL_REFERENCE = re.compile(rb"""r=["']([A-Z]{1,3})(\d{1,7})""")
# Each begins with a literal, which makes a search for it many times quicker.
_HIDDEN = re.compile(rb"""hidden=["'](?:1|true)""")
_FLAT = re.compile(rb"""ht=["']0(?:\.0+)?["']""")
_ERROR = re.compile(rb"""t=["']e["']""")


class _NoReferenceError(Exception):
    """A row or a cell leaves its place to be counted, as the format allows."""


def read_markup(book: zipfile.ZipFile) -> dict[str, Markup]:
    workbook = ElementTree.fromstring(book.read(WORKBOOK))
    relations = ElementTree.fromstring(book.read(_RELATIONS))
    targets = {relation.get("Id"): relation.get("Target", "") for relation in relations}
    parts = {name.lower().replace("\\", "/"): name for name in book.namelist()}
    from_1904 = any(each.get("date1904") in _TRUE for each in workbook.iterfind("{*}workbookPr"))
    calculated, sheets = _was_calculated(workbook), {}
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        relation = next((value for name, value in sheet.items() if name.endswith("}id")), "")
        if relation not in targets:  # an old macro module is listed as a sheet with no part
            continue
        path = posixpath.normpath(posixpath.join("/xl", targets[relation])).lower()
        part = parts.get(path[1:]) or parts[path.removeprefix("/xl/")]
        markup = sheets[sheet.get("name", "")] = _read_sheet(book, part, calculated)
        markup.from_1904 = from_1904
    return sheets


def _was_calculated(workbook: ElementTree.Element) -> bool:
    """Libraries cannot calculate, so they ask for it on opening, or leave the settings out."""
    settings = workbook.find("{*}calcPr")
    return not (
        settings is None
        or settings.get("fullCalcOnLoad") in _TRUE
        or settings.get("calcCompleted") in _FALSE
        or settings.get("calcId") == "0"
    )


def _read_sheet(book: zipfile.ZipFile, name: str, calculated: bool) -> Markup:
    with book.open(name) as part:
        root = _PREFIX.search(part.read(_HEAD_BYTES))
    prefix = (root and root[1]) or b""
    row_end = b"</%brow>" % prefix
    try:
        return _Sheet(prefix, calculated).read(chunks(book, name, row_end))
    except _NoReferenceError:
        return _Sheet(prefix, calculated).read(_numbered(chunks(book, name, row_end), prefix))


class _Sheet:
    def __init__(self, prefix: bytes, calculated: bool) -> None:
        self._markup, self._prefix, self._calculated = Markup(), prefix, calculated
        name = re.escape(prefix)
        formula = rb"<%bf\b([^>]*+)>(?:(?<=/>)|[^<]*+</%bf>)\s*+" % (name, name)
        result = rb"<%b(?:v\b[^>/]*+>[^<]|is\b)" % name
        self._value = re.compile(rb"<%bv\b[^>/]*+>([^<]*)" % name)
        ending = rb"(?!%b)(?:(<%bv\b))?" % (result, name)
        self._unfinished = re.compile(formula + ending)
        self._finished = re.compile(formula + result)

    def read(self, pieces: Iterator[bytes]) -> Markup:
        for chunk in pieces:
            for sign in (_HIDDEN, _FLAT):
                for found in sign.finditer(chunk):
                    self._add_hidden(*self._tag_at(chunk, found.start()))
            for found in _ERROR.finditer(chunk):
                self._add_error(chunk, found.start())
            self._add_unfinished(chunk)
            for formula in () if self._calculated else self._finished.finditer(chunk):
                self._add_formula(chunk, formula, stored=True)
        return self._markup

    def _tag_at(self, chunk: bytes, position: int) -> tuple[bytes, dict[bytes, bytes]]:
        """The name and the attributes of the tag around a position; nothing if it is in text."""
        start = chunk.rfind(b"<", 0, position)
        end = chunk.find(b">", start)
        if end < position:
            return b"", {}
        name, *rest = chunk[start + 1 : end].split(maxsplit=1)
        return name.removeprefix(self._prefix), attributes(b"".join(rest))

    def _add_hidden(self, name: bytes, tag: dict[bytes, bytes]) -> None:
        if name == b"col":
            self._markup.hidden_columns.append(range(int(tag[b"min"]) - 1, int(tag[b"max"])))
        elif name == b"row" and (tag.get(b"hidden") in (b"1", b"true") or _is_flat(tag)):
            if b"r" not in tag:
                raise _NoReferenceError
            self._markup.hidden_rows.append(int(tag[b"r"]) - 1)

    def _add_error(self, chunk: bytes, position: int) -> None:
        name, tag = self._tag_at(chunk, position)
        if name == b"c" and tag.get(b"t") == b"e":
            end = chunk.find(b"</%bc>" % self._prefix, position)
            if value := self._value.search(chunk, position, end):
                self._markup.add_text(_block(tag.get(b"r", b"")), decoded(value[1]))

    def _add_unfinished(self, chunk: bytes) -> None:
        """Only text can be empty. An empty number is no result at all."""
        for formula in self._unfinished.finditer(chunk):
            start = chunk.rfind(b"<", 0, formula.start())
            if not (formula[2] and b"str" in chunk[start : formula.start()]):
                self._add_formula(chunk, formula, stored=False)
            elif not self._calculated:
                self._add_formula(chunk, formula, stored=True)

    def _add_formula(self, chunk: bytes, formula: re.Match[bytes], *, stored: bool) -> None:
        markup, end = self._markup, formula.start()
        cell = _CELL_REFERENCE.search(chunk, chunk.rfind(b"<", 0, end), end)
        if not cell:
            if chunk.startswith(b"<%bc" % self._prefix, chunk.rfind(b"<", 0, end)):
                raise _NoReferenceError
        elif formula[1] and b"array" in formula[1]:
            block = _block(attributes(formula[1]).get(b"ref", cell[0]))
            if stored:
                markup.add_formulas(block)
            else:
                markup.add_text(block, UNCALCULATED)
        else:
            column = _column(cell[1])
            rows = markup.formulas[column] if stored else markup.texts[column, UNCALCULATED]
            rows.append(int(cell[2]) - 1)


def _is_flat(row: dict[bytes, bytes]) -> bool:
    """Dragging a row shut hides it as well."""
    return float(row.get(b"ht", 1)) == 0 and row.get(b"customHeight") in (b"1", b"true")


@cache
def _column(letters: bytes) -> int:
    return sum(26**power * (code - 64) for power, code in enumerate(reversed(letters))) - 1


def _letters(column: int) -> bytes:
    return (_letters(column // 26 - 1) if column >= 26 else b"") + bytes([65 + column % 26])


def _block(reference: bytes) -> Block:
    corners = [(int(row) - 1, _column(letters)) for letters, row in _REFERENCE.findall(reference)]
    if not corners:
        raise _NoReferenceError
    return Block(*corners[0], *corners[-1])


def _numbered(pieces: Iterator[bytes], prefix: bytes) -> Iterator[bytes]:
    """With a reference in every row and cell."""
    row, column = 0, -1

    def number(tag: re.Match[bytes]) -> bytes:
        nonlocal row, column
        given = attributes(tag[2]).get(b"r")
        if tag[1] == b"row":
            row, column = int(given or row + 1), -1
            reference = b"%d" % row
        else:
            column = _block(given).left if given else column + 1
            reference = b"%b%d" % (_letters(column), row)
        return tag[0] if given else b'<%b%b r="%b"%b' % (prefix, tag[1], reference, tag[2])

    tags = re.compile(rb"<%b(row|c)(?=[\s/>])([^>]*+)" % re.escape(prefix))
    return (tags.sub(number, chunk) for chunk in pieces)
