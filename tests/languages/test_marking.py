"""Words that people would see, and that were never marked for translation."""

import ast
import re
from html.parser import HTMLParser

from django.template.base import Lexer, TokenType

from campaigns.audit.field_names import MADE_UP
from campaigns.audit.reading import BOOKKEEPING
from campaigns.audit.rows import recorded_models
from tests.languages.catalogue import ROOT, syntax_trees, template_files

SPOKEN_ATTRIBUTES = {"alt", "aria-label", "data-copied", "data-label", "placeholder", "title"}
NOT_PROSE = {"code", "kbd", "pre", "script", "style"}
# The same in both languages.
NAMES = {"CSV", "FIT", "MTBF", "PDF", "SHA", "UTC", "csv", "json", "plan", "reltest"}
WORD = re.compile(r"[A-Za-z]{3,}")


class VisibleWords(HTMLParser):
    def __init__(self):
        super().__init__()
        self.words, self.depth = [], 0

    def handle_starttag(self, tag, attrs):
        self.depth += tag in NOT_PROSE
        for name, value in attrs:
            if name in SPOKEN_ATTRIBUTES:
                self.handle_data(value or "")

    def handle_endtag(self, tag):
        self.depth -= tag in NOT_PROSE

    def handle_data(self, data):
        if not self.depth:
            self.words += [word for word in WORD.findall(data) if word not in NAMES]


def unmarked_words(template):
    parser, is_marked = VisibleWords(), False
    for token in Lexer(template).tokenize():
        tag = token.contents.split()[0] if token.token_type == TokenType.BLOCK else ""
        if tag.removeprefix("end") in ("blocktranslate", "comment"):
            is_marked = not tag.startswith("end")
        elif not is_marked:
            parser.feed(token.contents if token.token_type == TokenType.TEXT else " ")
    parser.close()
    return parser.words


def test_the_search_finds_only_what_is_unmarked():
    template = """<a class="button" title="Home">{% translate "Save" %} {{ name }} now</a>
        <code>reltest verify</code>{% blocktranslate %}Marked words{% endblocktranslate %}"""
    assert unmarked_words(template) == ["Home", "now"]


def test_templates_have_no_unmarked_words():
    found = {
        str(path.relative_to(ROOT)): words
        for path in template_files()
        if (words := unmarked_words(path.read_text("utf-8")))
    }
    assert found == {}


def test_scripts_write_no_words_of_their_own():
    """They take them from `data-` attributes. The API's reference is in English, as the API is."""
    sentence = re.compile(r"""["'`][A-Z][a-z]+[ .…][^"'`]*["'`]|textContent = ["'`]\w""")
    scripts = (path for path in ROOT.glob("reltest_site/static/js/*.js") if path.stem != "api")
    code = {path.name: re.sub(r"//.*", "", path.read_text("utf-8")) for path in scripts}
    assert {name: found for name, text in code.items() if (found := sentence.findall(text))} == {}


def test_no_message_is_filled_in_while_its_module_loads():
    """It would stay in English for good. `accounts.languages.filled_later` waits for a reader."""

    def early(node):
        if isinstance(node, ast.BinOp) and ast.unparse(node.left).startswith("_("):
            yield node.lineno
        for child in ast.iter_child_nodes(node):
            if not isinstance(child, ast.FunctionDef | ast.Lambda):
                yield from early(child)

    assert [f"{path}:{line}" for path, tree in syntax_trees().items() for line in early(tree)] == []


def test_the_trail_can_name_every_record_and_field():
    fields = (field for model in recorded_models() for field in model._meta.concrete_fields)
    described = [
        *(field for field in fields if field.attname not in BOOKKEEPING),
        *(model._meta for model in recorded_models()),
    ]
    unmarked = {each.verbose_name for each in described if isinstance(each.verbose_name, str)}
    assert unmarked - set(MADE_UP) == set(), "Give it a verbose_name, or list it in MADE_UP."
