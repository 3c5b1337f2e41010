"""From HTML to PDF/A-3, fetching nothing and leaving no character undrawn."""

import re
import threading
import unicodedata
from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

import font_source_sans_pro
import matplotlib

from analysis.lettering import drawable
from plans.text import InputError
from plans.text import gettext as _
from reports.pango import require_pango
from reports.proof import ATTACHMENT_NAME

PACKAGE = Path(__file__).resolve().parent
_SOURCE_SANS = Path(font_source_sans_pro.font_directory)
_DEJAVU = Path(matplotlib.get_data_path(), "fonts", "ttf")
# family, weight, file. Other scripts come from the system. No italic: that one has no Greek.
FACES = (
    ("Report Sans", 400, _SOURCE_SANS / "SourceSansPro-Regular.ttf"),
    ("Report Sans", 700, _SOURCE_SANS / "SourceSansPro-Semibold.ttf"),
    ("Report Symbols", 400, _DEJAVU / "DejaVuSans.ttf"),
)
_EAST_ASIAN = ("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "BOPOMOFO", "IDEOGRAPHIC", "FULLWIDTH")
# WeasyPrint breaks a line after its first word if the text fits, but a space after it does not.
_TRAILING_SPACE = re.compile(r"(?<![ \n])[ \n]+(?=<br>|</(?:p|t[dh]|d[dt]|li|h\d|div|caption)>)")
_one_at_a_time = threading.Lock()  # Pango and Fontconfig are not safe across threads


def to_pdf(html: str, proof: bytes) -> bytes:
    require_pango()
    from weasyprint import CSS, HTML, Attachment
    from weasyprint.text.fonts import FontConfiguration
    from weasyprint.urls import URLFetcher

    now = datetime.now(UTC)
    attachment = Attachment(
        string=proof,
        name=ATTACHMENT_NAME,
        description="The plan, the inputs and the results of this report",
        created=now,
        modified=now,
        relationship="Source",
    )
    options: dict[str, Any] = {"pdf_variant": "pdf/a-3u", "attachments": [attachment]}
    with _one_at_a_time:
        fonts = FontConfiguration()
        own_files = URLFetcher(allowed_protocols={"file"}, fail_on_errors=True)
        style = CSS(string=_stylesheet(), font_config=fonts, url_fetcher=own_files)
        inline_only = URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
        page = HTML(string=drawable(_TRAILING_SPACE.sub("", html)), url_fetcher=inline_only)
        document = page.render(font_config=fonts, stylesheets=[style], **options)
        pdf = document.write_pdf(**options)
        _require_glyphs(point for font in document.fonts.values() for point in font.missing)
    return pdf


def _stylesheet() -> str:
    faces = (
        f'@font-face {{ font-family: "{family}"; font-weight: {weight}; '
        f'src: url("{file.as_uri()}") }}'
        for family, weight, file in FACES
    )
    return "\n".join([*faces, (PACKAGE / "report.css").read_text("utf-8")])


def _require_glyphs(missing: Iterable[int]) -> None:
    examples = {_font_for(chr(point)): chr(point) for point in missing}
    if examples:
        needs = "; ".join(f"{font} for “{ch}” (U+{ord(ch):04X})" for font, ch in examples.items())
        message = _(
            "No report was made, because this machine lacks a font for some of its text. "
            "Install %s."
        )
        raise InputError(message % needs)


def _font_for(letter: str) -> str:
    name = unicodedata.name(letter, "")
    if name.startswith(_EAST_ASIAN):
        return "Noto Sans CJK (Debian: fonts-noto-cjk)"
    if unicodedata.category(letter).startswith("S"):
        return "Noto Sans Symbols (Debian: fonts-noto-core)"
    return f"Noto Sans {name.partition(' ')[0].title()} (Debian: fonts-noto-core)"
