"""Whatever people type is drawn, and leaves its neighbours as they are."""

import re
from base64 import b64encode
from io import BytesIO

from fontTools.ttLib import TTFont
from pypdf import PdfReader

from analysis.lettering import drawable
from reports import fonts, pdf
from reports.verification.glyphs import is_legible
from reports.verification.page_text import pieces_of
from reports.verification.parties import spelling
from tests.reports.cases import pages_of


def test_a_character_with_no_font_prints_by_its_number(monkeypatch, tmp_path, caplog):
    (tmp_path / "fonts.conf").write_text(
        f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>"
    )
    monkeypatch.setenv("FONTCONFIG_FILE", str(tmp_path / "fonts.conf"))
    svg = '<svg xmlns="http://www.w3.org/2000/svg" width="200"><text y="20">備</text></svg>'
    chart = f'<img src="data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}">'
    text = "<p>Жук Ωμέγα ế ✓ \x07 🔥 ✅ \u202e 設 क か\u3099"
    (page,) = pages_of(pdf.to_pdf(text + chart, b"{}"))
    assert "Жук Ωμέγα ế ✓ [U+0007] [U+1F525] [U+2705] [U+202E] [U+8A2D] [U+0915]" in page
    assert "[U+304B][U+3099]" in page
    assert "[U+5099]" in page
    assert re.search("Noto Sans CJK.*Noto Sans Devanagari", caplog.text)


def test_right_to_left_text_leaves_dates_as_they_are():
    lines = (
        "مضخة, 2024-03-05 10:00 a",
        "משאבה 2024-03-05 10:00 b",
        "توقف في 2024-03-05 بعد",
        "<div style='width: 4cm'>" + "مضخة " * 8 + "2024-03-05</div>",
    )
    document = pdf.to_pdf("".join(f"<div>{line}</div>" for line in lines), b"{}")
    drawn = [piece.text for piece in pieces_of(PdfReader(BytesIO(document)).pages[0])]
    assert drawn[0].endswith(", 2024-03-05 10:00 a")  # glyphs are drawn from left to right
    assert drawn[1].endswith(" 2024-03-05 10:00 b")
    assert ("2024-03-05" in drawn[2], "2024-03-05" in drawn[-2]) == (True, True)


def test_a_right_to_left_passage_stays_whole_and_markup_stays_as_it_is():
    assert drawable("<b>בע&quot;מ 5 א</b> → ב") == "<b>בע&quot;מ 5 א\u200e</b> → ב\u200e"
    assert drawable("<p>Plain, 2024-03-05</p>") == "<p>Plain, 2024-03-05</p>"


def test_legible_letters_share_a_glyph_only_if_they_are_compared_as_equal():
    for _family, _weight, file in fonts.FACES:
        spellings = {}
        for point, glyph in TTFont(file, lazy=True).getBestCmap().items():
            if is_legible(chr(point)):
                spellings.setdefault(glyph, set()).add(spelling(chr(point)))
        assert [each for each in spellings.values() if len(each) > 1] == []
