"""From HTML to PDF/A-3, fetching nothing and leaving no character undrawn."""

import re
import threading
from base64 import b64decode, b64encode
from collections.abc import Collection
from datetime import UTC, datetime
from html import escape
from pathlib import Path
from typing import Any

from analysis.lettering import by_number, drawable
from reports.fonts import advise_on, font_faces, undrawn
from reports.pango import require_pango
from reports.proof import ATTACHMENT_NAME

STYLESHEET = Path(__file__).resolve().with_name("report.css")
# WeasyPrint breaks a line after its first word if the text fits, but a space after it does not.
_TRAILING_SPACE = re.compile(r"(?<![ \n])[ \n]+(?=<br>|</(?:p|t[dh]|d[dt]|li|h\d|div|caption)>)")
_CHART = re.compile(r'(?<=src="data:image/svg\+xml;base64,)[^"]*')
_one_at_a_time = threading.Lock()  # Pango and Fontconfig are not safe across threads


def to_pdf(html: str, proof: bytes) -> bytes:
    require_pango()
    html = drawable(_TRAILING_SPACE.sub("", html))
    pdf, missing = _draw(html, proof)
    if missing:  # Only drawing tells what this machine's fonts lack.
        advise_on(missing)
        pdf, _none = _draw(_without(html, missing), proof)
    return pdf


def undrawable(text: str) -> set[str]:
    """The characters of the text for which this machine has no font. It makes a PDF to see."""
    require_pango()
    return _draw(f"<p>{escape(text)}</p>", b"{}")[1]


def _draw(html: str, proof: bytes) -> tuple[bytes, set[str]]:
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
        rules = font_faces() + STYLESHEET.read_text("utf-8")
        style = CSS(string=rules, font_config=fonts, url_fetcher=own_files)
        inline_only = URLFetcher(allowed_protocols={"data"}, fail_on_errors=True)
        page = HTML(string=html, url_fetcher=inline_only)
        document = page.render(font_config=fonts, stylesheets=[style], **options)
        return document.write_pdf(**options), undrawn(document.fonts.values())


def _without(html: str, letters: Collection[str]) -> str:
    def chart(found: re.Match[str]) -> str:
        return b64encode(by_number(b64decode(found[0]).decode(), letters).encode()).decode()

    return by_number(_CHART.sub(chart, html), letters)
