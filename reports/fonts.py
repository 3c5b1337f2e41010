"""The report's fonts, and what they lack."""

import logging
import re
import unicodedata
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

import font_source_sans_pro
import matplotlib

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


def undrawn(fonts: Iterable[Any]) -> set[str]:
    """What WeasyPrint's fonts lacked. A letter composed while shaping stands for its parts too."""
    letters = {chr(point) for font in fonts for point in font.missing}
    parts = {part for letter in letters for part in unicodedata.normalize("NFD", letter)}
    return letters | {part for part in parts if not part.isascii()}


def advise_on(missing: Collection[str]) -> None:
    fonts = fonts_for(missing)
    logger.warning("A report prints some characters by number. To draw them, install %s.", fonts)


def fonts_for(missing: Collection[str]) -> str:
    return "; ".join(sorted(set(map(_font_for, missing))))


def _font_for(letter: str) -> str:
    name = unicodedata.name(letter, "")
    if _EAST_ASIAN.match(name):
        return "Noto Sans CJK (Debian: fonts-noto-cjk)"
    if unicodedata.category(letter).startswith("S"):
        return "Noto Sans Symbols (Debian: fonts-noto-core)"
    return f"Noto Sans {name.partition(' ')[0].title()} (Debian: fonts-noto-core)"
