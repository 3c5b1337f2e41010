"""Messages for people, translatable without importing Django."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

_translate: Callable[[str], str] = str
_ISO_DATE = re.compile(r"(\d{4})-(\d\d)-(\d\d)((?: [\d:+-]+)?)")


def use_translator(translate: Callable[[str], str]) -> None:
    """Let a host application translate the messages of the Django-free packages."""
    global _translate
    _translate = translate


def gettext(message: str) -> str:
    return _translate(message)


def gettext_noop(message: str) -> str:
    """Mark a message that is translated later, when it is shown."""
    return message


def localised(figure: str) -> str:
    """A figure written the English way (1,234.5 or 2027-02-24 14:05), as the reader writes it."""
    if date := _ISO_DATE.fullmatch(figure):
        year, month, day, time = date.groups()
        # Translators: the order of a date in figures.
        order = gettext("%(year)s-%(month)s-%(day)s")
        return order % {"year": year, "month": month, "day": day} + time
    # Translators: this number shows your thousands separator and decimal mark.
    sample = gettext("1,234.5")
    return figure.translate({ord(","): sample[1:-5], ord("."): sample[-2]})


@dataclass(frozen=True)
class Notice:
    """A warning kept free of language, so that one result serves every reader."""

    code: str
    template: str
    values: Mapping[str, str | int | float] = field(default_factory=dict)
    # Every item concerned, where a caller needs more than the few that the text names.
    about: tuple[str, ...] = field(default=(), compare=False, repr=False)

    def __str__(self) -> str:
        dates = {
            name: localised(value)
            for name, value in self.values.items()
            if isinstance(value, str) and name != "item" and _ISO_DATE.fullmatch(value)
        }
        return gettext(self.template) % {**self.values, **dates}


class InputError(ValueError):
    """Input that cannot be used. The message says why, and what to change.

    `field` names the argument at fault, so that a form can show the message beside it.
    """

    row: int | None = None  # the position of the entry at fault, where a list was given

    def __init__(self, message: str, *, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field
