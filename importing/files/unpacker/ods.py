"""The markup of an ods workbook."""

import re
import zipfile

from .markup import UNCALCULATED, Block, Markup
from .xml_parts import attributes, chunks, decoded

CONTENT = "content.xml"
_MAX_META_BYTES = 100_000
_CALCULATING_PROGRAM = re.compile(rb"generator>[^<]*(?:Office|Gnumeric|gnumeric|Calligra)")
_FROM_1904 = re.compile(rb"""<table:null-date [^>]*date-value=["']1904""")
_TAG = re.compile(rb"<table:(table|table-column|table-row)(?=[\s/>])([^>]*+)>")
_ROW = re.compile(rb"<table:table-row[\s/>]")
_REPEATED_ROWS = re.compile(rb"""number-rows-repeated=["'](\d+)""")
_CELL = re.compile(
    rb"""<table:((?:covered-)?table-cell)((?:[^>"']++|"[^"]*+"|'[^']*+')*+)>"""
    rb"(?:(?<=/>)|(.*?)</table:\1>)",
    re.DOTALL,
)
_PARAGRAPH = re.compile(rb"<text:p\b[^>]*+>([^<]*)")
_CELL_SIGNS = (b"-spanned=", b'type="error"')
_TAG_SIGNS = (b"table:visibility=", b"<table:table ", b"<table:table-column")
_NO_RESULT = re.compile(rb'table:formula="[^"]*+"(?![^>]*value-type)')


def read_markup(book: zipfile.ZipFile) -> dict[str, Markup]:
    content = _Content(calculated=_was_calculated(book))
    for chunk in chunks(book, CONTENT, b"</table:table-row>"):
        content.read(chunk)
    return content.sheets


def _was_calculated(book: zipfile.ZipFile) -> bool:
    if "meta.xml" not in book.namelist():
        return False
    with book.open("meta.xml") as meta:
        return bool(_CALCULATING_PROGRAM.search(meta.read(_MAX_META_BYTES)))


class _Content:
    """Cells do not state their places, so rows and columns are counted."""

    def __init__(self, *, calculated: bool) -> None:
        self.sheets: dict[str, Markup] = {}
        self._calculated, self._from_1904 = calculated, False
        self._markup, self._row, self._column = Markup(), 0, 0

    def read(self, chunk: bytes) -> None:
        if not self.sheets and _FROM_1904.search(chunk):
            self._from_1904 = True
        marked = self._has_marked_cells(chunk)
        if not (marked or any(sign in chunk for sign in _TAG_SIGNS)):
            repeats = [int(count) - 1 for count in _REPEATED_ROWS.findall(chunk)]
            self._row += len(_ROW.findall(chunk)) + sum(repeats)
            return
        tags = list(_TAG.finditer(chunk))
        for tag, following in zip(tags, [*tags[1:], None], strict=False):
            if tag[1] == b"table":
                self._start_sheet(chunk, tag.start())
            elif tag[1] == b"table-column":
                self._add_columns(attributes(tag[2]))
            else:
                cells = chunk[tag.end() : following and following.start()] if marked else b""
                self._add_rows(attributes(tag[2]), cells)

    def _has_marked_cells(self, text: bytes) -> bool:
        if any(sign in text for sign in _CELL_SIGNS):
            return True
        return bool(_NO_RESULT.search(text)) if self._calculated else b"table:formula=" in text

    def _start_sheet(self, chunk: bytes, position: int) -> None:
        tag = attributes(chunk[position : chunk.find(b"<", position + 1)])
        self._markup, self._row, self._column = Markup(from_1904=self._from_1904), 0, 0
        self.sheets[decoded(tag.get(b"table:name", b""))] = self._markup

    def _add_columns(self, tag: dict[bytes, bytes]) -> None:
        first = self._column
        self._column += _count(tag, b"columns-repeated")
        if _is_hidden(tag):
            self._markup.hidden_columns.append(range(first, self._column))

    def _add_rows(self, tag: dict[bytes, bytes], cells: bytes) -> None:
        top, left = self._row, 0
        self._row += _count(tag, b"rows-repeated")
        if _is_hidden(tag):
            self._markup.hidden_rows.extend(range(top, self._row))
        if cells and self._has_marked_cells(cells):
            for _name, written, content in _CELL.findall(cells):
                cell = attributes(written)
                after = left + _count(cell, b"columns-repeated")
                self._add_cell(Block(top, left, self._row - 1, after - 1), cell, content)
                left = after

    def _add_cell(self, block: Block, cell: dict[bytes, bytes], content: bytes) -> None:
        if (merged := _spanned(block, cell, b"")) != block:
            self._markup.merged.append(tuple(merged))
        shown = _PARAGRAPH.search(content)
        if cell.get(b"calcext:value-type") == b"error" and shown:
            self._markup.add_text(block, decoded(shown[1]))
        elif b"table:formula" in cell:
            block = _spanned(block, cell, b"matrix-")
            # An empty text as the result is an empty paragraph, with no type.
            if not shown and not any(name.endswith(b"value") for name in cell):
                self._markup.add_text(block, UNCALCULATED)
            elif not self._calculated:
                self._markup.add_formulas(block)


def _count(tag: dict[bytes, bytes], what: bytes) -> int:
    return int(tag.get(b"table:number-" + what, 1))


def _spanned(block: Block, cell: dict[bytes, bytes], kind: bytes) -> Block:
    return block._replace(
        bottom=block.bottom + _count(cell, kind + b"rows-spanned") - 1,
        right=block.right + _count(cell, kind + b"columns-spanned") - 1,
    )


def _is_hidden(tag: dict[bytes, bytes]) -> bool:
    return tag.get(b"table:visibility") in (b"collapse", b"filter")
