"""The report's fonts, and how their glyphs are read back as text."""

import logging
import re
import unicodedata
from collections.abc import Collection
from io import BytesIO
from pathlib import Path
from string import printable
from typing import Any

import font_source_sans_pro
import matplotlib
from fontTools.ttLib import TTFont

from reports.legibility import is_legible

_SOURCE_SANS = Path(font_source_sans_pro.font_directory)
_DEJAVU = Path(matplotlib.get_data_path(), "fonts", "ttf")
# family, weight, file. Other scripts come from the system. No italic: that one has no Greek.
FACES = (
    ("Report Sans", 400, _SOURCE_SANS / "SourceSansPro-Regular.ttf"),
    ("Report Sans", 700, _SOURCE_SANS / "SourceSansPro-Semibold.ttf"),
    ("Report Symbols", 400, _DEJAVU / "DejaVuSans.ttf"),
)
_EAST_ASIAN = re.compile("CJK|HIRAGANA|KATAKANA|HANGUL|BOPOMOFO|IDEOGRAPHIC|FULLWIDTH")

logger = logging.getLogger("reltest.reports")


def font_faces() -> str:
    return "\n".join(
        f'@font-face {{ font-family: "{family}"; font-weight: {weight}; '
        f'src: url("{file.as_uri()}") }}'
        for family, weight, file in FACES
    )


class DocumentFonts(dict[Any, Any]):
    """For WeasyPrint's `Document.fonts`, so that each legible letter reads back as itself.

    WeasyPrint gives a glyph, for the whole file, the text that it first stood for. After a name in
    which a 3 bears an accent, every 3 would be copied and verified as nothing.
    """

    def __init__(self, text: str) -> None:
        super().__init__()
        self._letters = set(filter(is_legible, {*unicodedata.normalize("NFC", text), *printable}))

    def __setitem__(self, key: Any, font: Any) -> None:
        file = TTFont(BytesIO(font.file_content), fontNumber=font.index, lazy=True)
        names = file.getBestCmap() or {}
        drawn = sorted((each for each in self._letters if ord(each) in names), reverse=True)
        font.to_unicode = _Meanings({file.getGlyphID(names[ord(each)]): each for each in drawn})
        super().__setitem__(key, font)

    def missing(self) -> set[str]:
        """What no font has. A letter that was composed while shaping stands for its parts too."""
        letters = {chr(point) for font in self.values() for point in font.missing}
        parts = {part for letter in letters for part in unicodedata.normalize("NFD", letter)}
        return letters | {part for part in parts if not part.isascii()}


class _Meanings(dict[int, str]):
    def __init__(self, fixed: dict[int, str]) -> None:
        super().__init__()
        self._fixed = fixed

    def __setitem__(self, glyph: int, text: str) -> None:
        super().__setitem__(glyph, self._fixed.get(glyph, text))


def advise_on(missing: Collection[str]) -> None:
    fonts = "; ".join(sorted(set(map(_font_for, missing))))
    logger.warning("A report prints some characters by number. To draw them, install %s.", fonts)


def _font_for(letter: str) -> str:
    name = unicodedata.name(letter, "")
    if _EAST_ASIAN.match(name):
        return "Noto Sans CJK (Debian: fonts-noto-cjk)"
    if unicodedata.category(letter).startswith("S"):
        return "Noto Sans Symbols (Debian: fonts-noto-core)"
    return f"Noto Sans {name.partition(' ')[0].title()} (Debian: fonts-noto-core)"
