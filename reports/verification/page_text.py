"""The text of a PDF's page, piece by piece, with how each piece is drawn (ISO 32000-1, 8 and 9).

pypdf's own extraction joins cells, and does not tell painted text from hidden.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from pypdf import PageObject, Transformation
from pypdf.generic import ContentStream

from reports.verification.glyphs import Decoder, decoder_for

MAX_PAGE_BYTES = 4 * 2**20  # of drawing instructions; an ordinary page has a fiftieth of this
LEAST_POINTS, LEAST_OPACITY, PALEST = 5.0, 0.5, 0.8  # of text that a reader would notice
UNPAINTED_MODES = (3, 7)
_FILLING = (b"g", b"rg", b"k", b"sc", b"scn")
_MOVING = (b"BT", b"Tm", b"Td", b"TD", b"T*", b"'", b'"')
_SHOWING = (b"Tj", b"TJ", b"'", b'"')


class Piece(NamedTuple):
    """Text drawn from one position. A report has a piece for each line of a cell, in each style."""

    text: str
    points: float
    x: float
    is_visible: bool  # as far as its own paint tells: something else may still cover it


def pieces_of(page: PageObject) -> list[Piece]:
    """In the order of drawing. Raises whatever the parser does on a damaged page."""
    reader = _PageReader(page)
    reader.read(page.get_contents(), page["/Resources"], _State())
    return [each._replace(text=each.text.strip()) for each in reader.pieces if each.text.strip()]


@dataclass(frozen=True)
class _State:
    matrix: Transformation = field(default_factory=Transformation)
    font: Any = None
    font_size: float = 0.0
    opacity: float = 1.0
    lightness: float = 0.0
    mode: int = 0
    is_embedded: bool = False  # in a form, where a report never has its own words

    def after(self, operator: bytes, operands: list[Any], resources: Any) -> "_State":
        if operator == b"cm":
            return replace(self, matrix=_matrix(operands).transform(self.matrix))
        if operator == b"Tf":
            return replace(self, font=resources["/Font"][operands[0]], font_size=operands[1])
        if operator == b"Tr":
            return replace(self, mode=operands[0])
        if operator == b"gs":
            chosen = resources["/ExtGState"][operands[0]]
            return replace(self, opacity=chosen.get("/ca", self.opacity))
        if operator in _FILLING:
            parts = [each for each in operands if not isinstance(each, str)] or [1.0]
            return replace(self, lightness=1 - max(parts) if len(parts) == 4 else min(parts))
        return self

    @property
    def paints(self) -> bool:
        is_faint = self.opacity < LEAST_OPACITY or self.lightness > PALEST
        return not (is_faint or self.is_embedded or self.mode in UNPAINTED_MODES)


class _PageReader:
    def __init__(self, page: PageObject) -> None:
        self.pieces: list[Piece] = []
        self._page = page
        self._bytes_left = MAX_PAGE_BYTES
        self._decoders: dict[int, Decoder] = {}

    def read(self, drawing: Any, resources: Any, state: _State) -> None:
        states, line, has_moved = [state], Transformation(), True
        self._bytes_left -= len(drawing.get_data())
        if self._bytes_left < 0:
            raise ValueError("the page is too intricate")
        for operands, operator in ContentStream(drawing, self._page.pdf, "bytes").operations:
            state = states[-1] = states[-1].after(operator, operands, resources)
            if operator in _MOVING:
                line, has_moved = _moved(line, operator, operands), True
            if operator in _SHOWING:
                text = "".join(self._decoded(state.font, operands))
                self._add(text, line.transform(state.matrix), state, is_new=has_moved)
                has_moved = False
            elif operator == b"q":
                states.append(state)
            elif operator == b"Q":
                states.pop()
            elif operator == b"Do":
                self._read_form(resources["/XObject"][operands[0]], resources, state)

    def _read_form(self, form: Any, resources: Any, state: _State) -> None:
        if form["/Subtype"] == "/Form":
            state = state.after(b"cm", form.get("/Matrix", Transformation().ctm), resources)
            own = form.get("/Resources", resources).get_object()
            self.read(form, own, replace(state, is_embedded=True))

    def _add(self, text: str, place: Transformation, state: _State, *, is_new: bool) -> None:
        box, (_a, _b, c, d, x, y) = self._page.cropbox, place.ctm
        points = abs(state.font_size) * math.hypot(c, d)
        is_on_page = box.left <= x <= box.right and box.bottom <= y <= box.top
        is_visible = state.paints and is_on_page and points >= LEAST_POINTS
        if not is_new and self.pieces[-1].is_visible == is_visible:
            begun = self.pieces.pop()
            text, points = begun.text + text, max(begun.points, points)
        self.pieces.append(Piece(text, points, x, is_visible))

    def _decoded(self, font: Any, operands: list[Any]) -> Iterator[str]:
        if id(font) not in self._decoders:
            self._decoders[id(font)] = decoder_for(font)
        strings = operands[0] if isinstance(operands[0], list) else operands
        return (self._decoders[id(font)](each) for each in strings if isinstance(each, bytes))


def _matrix(numbers: list[Any]) -> Transformation:
    a, b, c, d, e, f = map(float, numbers)
    return Transformation((a, b, c, d, e, f))


def _moved(line: Transformation, operator: bytes, operands: list[Any]) -> Transformation:
    if operator == b"BT":
        return Transformation()
    if operator == b"Tm":
        return _matrix(operands)
    if operator in (b"Td", b"TD"):
        return _matrix([1, 0, 0, 1, *operands]).transform(line)
    return line  # to the next line, which starts below this one
