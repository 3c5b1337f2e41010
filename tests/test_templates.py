"""What djlint does not hold the templates to."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1] / "templates"
TEMPLATES = {
    str(path.relative_to(ROOT)): path.read_text("utf-8") for path in sorted(ROOT.rglob("*.html"))
}
MAX_LINE_LENGTH = 160
# These classes have `white-space: pre-line`.
KEEPS_LINE_BREAKS = re.compile(
    r'<(\w+)\s[^>]*class="[^"]*\b(?:prose|words)\b[^>]*>(?P<content>.*?)</\1>', re.DOTALL
)


def test_no_line_is_too_long_to_read():
    """Wrap a sentence in `blocktranslate trimmed`, and name long arguments in `with`."""
    too_long = [
        f"{name}:{number}"
        for name, text in TEMPLATES.items()
        for number, line in enumerate(text.splitlines(), 1)
        if len(line) > MAX_LINE_LENGTH
    ]
    assert too_long == []


def test_no_line_break_is_added_where_it_would_show():
    """djlint spreads every <dd>, and any long block, over lines. Put the class on a <span>."""
    elements = [
        (name, element["content"])
        for name, text in TEMPLATES.items()
        for element in KEEPS_LINE_BREAKS.finditer(text)
    ]
    assert elements
    assert [(name, content) for name, content in elements if "\n" in content] == []
