"""Markdown to HTML, with the links between files turned into the application's addresses."""

import re
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path
from urllib.parse import urlsplit

from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe
from markdown_it import MarkdownIt
from markdown_it.token import Token

from reltest_site.manual.files import CONTENTS, other_files, page_files

MAX_COLUMN_LENGTH = 40  # on a phone, a table with longer cells is shown as a list

_markdown = MarkdownIt("commonmark", {"html": False}).enable("table")


@dataclass(frozen=True)
class Link:
    text: str
    url: str


@dataclass(frozen=True)
class Page:
    title: str
    html: SafeString
    sections: tuple[Link, ...]


def address(target: str) -> str:
    """The address of a page or a section, written as `plans` or `plans#limits`."""
    name, mark, anchor = target.partition("#")
    url = reverse("manual:contents") if name == CONTENTS else reverse("manual:page", args=[name])
    return url + mark + anchor


def anchor_of(heading: str) -> str:
    """As code hosts make it, so that one link works there and here."""
    return re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")


@cache
def page(name: str) -> Page:
    tokens = _parsed(name)
    sections = []
    for place, token in enumerate(tokens):
        if token.type == "heading_open":
            text = _text(tokens[place + 1])
            token.attrSet("id", anchor_of(text))
            if token.tag == "h2":
                sections.append(Link(text, f"#{anchor_of(text)}"))
        elif token.type == "table_open":
            _fit_for_phones(tokens[place:])
    html = _markdown.renderer.render(tokens, _markdown.options, {})
    # What scrolls sideways must be within reach of the keyboard.
    html = html.replace("<table", '<div class="scroll" tabindex="0"><table')
    html = html.replace("</table>", "</table></div>").replace("<pre>", '<pre tabindex="0">')
    html = html.replace("<th></th>", "<td></td>")
    return Page(_text(tokens[1]), mark_safe(html), tuple(sections))


@cache
def contents() -> dict[str, list[Link]]:
    """The links under each heading of the contents page."""
    tokens = _parsed(CONTENTS)
    groups: dict[str, list[Link]] = {}
    links: list[Link] = []
    for before, token in pairwise(tokens):
        if before.type == "heading_open" and before.tag == "h2":
            links = groups[_text(token)] = []
        elif token.children and token.children[0].type == "link_open":
            links.append(Link(token.children[1].content, str(token.children[0].attrs["href"])))
    return groups


def _parsed(name: str) -> list[Token]:
    path = page_files()[name]
    tokens = _markdown.parse(path.read_text(encoding="utf-8"))
    for child in (child for token in tokens for child in token.children or ()):
        for key in child.attrs.keys() & {"href", "src"}:
            child.attrSet(key, _served_at(str(child.attrs[key]), path.parent))
    return tokens


def _served_at(link: str, folder: Path) -> str:
    parts = urlsplit(link)
    if parts.scheme or not parts.path:
        return link
    target = (folder / parts.path).resolve()
    for name, path in page_files().items():
        if path == target:
            return address(f"{name}#{parts.fragment}" if parts.fragment else name)
    return reverse("manual:file", args=[target.name]) if target in other_files().values() else link


def _text(inline: Token) -> str:
    return "".join(child.content for child in inline.children or ())


def _fit_for_phones(tokens: list[Token]) -> None:
    """Label the cells of the table that these tokens begin with, if it holds sentences."""
    table = tokens[: next(at for at, token in enumerate(tokens) if token.type == "table_close")]
    cells = [
        (token, _text(table[at + 1]))
        for at, token in enumerate(table)
        if token.type in ("th_open", "td_open")
    ]
    if any(len(text) > MAX_COLUMN_LENGTH for _token, text in cells):
        table[0].attrSet("class", "stacks")
        headers = [text for token, text in cells if token.tag == "th"]
        for place, (token, _content) in enumerate(cells[len(headers) :]):
            if (column := place % len(headers)) and headers[column]:
                token.attrSet("data-label", headers[column])
