"""From the glyphs that a page draws to the text that they stand for."""

import re
from collections.abc import Callable
from io import BytesIO
from typing import Any

from fontTools.ttLib import TTFont

Decoder = Callable[[bytes], str]
_TABLE = re.compile(rb"beginbfchar([<>0-9a-fA-F\s]*)")
_MEANING = re.compile(rb"<([0-9a-fA-F]+)>\s*<([0-9a-fA-F]*)>")
# Letters with one glyph each. Where a script joins or stacks its letters, their text is a guess.
_LEGIBLE = re.compile(
    "["
    "\x20-\x7e\xa0-\xac\xae-\u017e\u01a0\u01a1\u01af\u01b0\u0218-\u021b\u1ea0-\u1ef9"  # Latin
    "\u0386\u0388-\u03ce\u0400-\u045f\u0490\u0491"  # Greek and Cyrillic
    "\u05d0-\u05ea"  # Hebrew without its points
    "\u2013\u2014\u2018\u2019\u201c\u201d\u2026\u2032\u2080"  # punctuation
    "\u3041-\u3096\u30a1-\u30fc\u4e00-\u9fff\uac00-\ud7a3"  # kana, ideographs and Hangul
    "]*"
)


def is_legible(text: str) -> bool:
    return _LEGIBLE.fullmatch(text) is not None


def decoder_for(font: Any) -> Decoder:
    if "/ToUnicode" not in font:
        return lambda codes: codes.decode("latin-1")
    table = b"".join(_TABLE.findall(font["/ToUnicode"].get_data()))
    meanings = {
        int(code, 16): bytes.fromhex(text.decode()).decode("utf-16-be", "ignore")
        for code, text in _MEANING.findall(table)
    }
    width = 2 if font["/Subtype"] == "/Type0" else 1
    # WeasyPrint gives a glyph, for the whole file, the text that it first stood for. After a name
    # in which a letter bears two accents, that letter can stand for nothing. The font still knows.
    lost = {glyph for glyph, text in meanings.items() if not (len(text) == 1 and is_legible(text))}
    if lost and width == 2:
        meanings |= {glyph: text for glyph, text in _letters(font) if glyph in lost}
    return lambda codes: "".join(
        meanings.get(int.from_bytes(codes[start : start + width]), "")
        for start in range(0, len(codes), width)
    )


def _letters(font: Any) -> list[tuple[int, str]]:
    """The glyph of each legible letter, as the embedded font itself has it."""
    descriptor = font["/DescendantFonts"][0].get_object()["/FontDescriptor"]
    stream = descriptor["/FontFile3" if "/FontFile3" in descriptor else "/FontFile2"]
    file = TTFont(BytesIO(stream.get_data()), lazy=True)
    names = (file.getBestCmap() if "cmap" in file else None) or {}
    legible = sorted((point for point in names if is_legible(chr(point))), reverse=True)
    return [(file.getGlyphID(names[point]), chr(point)) for point in legible]
