"""A requirement's title within a sentence. A host stores the titles that it gives in English."""

from collections.abc import Callable

_translate: Callable[[str], str] = str


def use_title_translator(translate: Callable[[str], str]) -> None:
    """`translate` must leave alone a title that someone typed."""
    global _translate
    _translate = translate


def shown_title(title: str) -> str:
    return _translate(title)
