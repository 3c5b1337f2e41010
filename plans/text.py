"""Messages for people, translatable without importing Django."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

_translate: Callable[[str], str] = str


def use_translator(translate: Callable[[str], str]) -> None:
    """Let a host application translate the messages of the Django-free packages."""
    global _translate
    _translate = translate


def gettext(message: str) -> str:
    return _translate(message)


def gettext_noop(message: str) -> str:
    """Mark a message that is translated later, when it is shown."""
    return message


@dataclass(frozen=True)
class Notice:
    """A warning kept free of language, so that one result serves every reader."""

    code: str
    template: str
    values: Mapping[str, str | int | float] = field(default_factory=dict)

    def __str__(self) -> str:
        return gettext(self.template) % dict(self.values)


class InputError(ValueError):
    """Input that cannot be used. The message says why, and what to change.

    `field` names the argument at fault, so that a form can show the message beside it.
    """

    row: int | None = None  # the position of the entry at fault, where a list was given

    def __init__(self, message: str, *, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field
