"""Holds the mail that one action causes, so that each person gets it as one message."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import NamedTuple, ParamSpec

from django.conf import settings
from django.utils import translation

from accounts.languages import mail_languages
from accounts.mail import mail_is_set_up, send_later

P = ParamSpec("P")


class Letter(NamedTuple):
    subject: str
    body: str


Outbox = defaultdict[str, list[Letter]]  # by address

_open: ContextVar[Outbox | None] = ContextVar("outbox", default=None)
_edition: ContextVar[str] = ContextVar("edition", default="")  # the language being written


@contextmanager
def holding(outbox: Outbox) -> Iterator[None]:
    token = _open.set(outbox)
    try:
        yield
    finally:
        _open.reset(token)


def in_each_language(write: Callable[P, None]) -> Callable[P, None]:
    """Run a function that only writes mail once for each language; each reader gets their own."""

    @wraps(write)
    def write_all(*args: P.args, **kwargs: P.kwargs) -> None:
        for language, _name in settings.LANGUAGES if mail_is_set_up() else ():
            token = _edition.set(language)
            try:
                with translation.override(language):
                    write(*args, **kwargs)
            finally:
                _edition.reset(token)

    return write_all


def send(addresses: Iterable[str], subject: str, body: str) -> None:
    """Queue a message, or within an action keep it until the ledger has finished."""
    if edition := _edition.get():
        addresses = [
            to for to, language in mail_languages(addresses).items() if language == edition
        ]
    outbox = _open.get()
    if outbox is None:
        send_later(addresses, subject, body)
    elif mail_is_set_up():
        for address in addresses:
            outbox[address].append(Letter(subject, body))


def quoted(text: str) -> str:
    """Someone's own words, marked so that no line of them can pass for ours."""
    return "\n".join(f"> {line}" for line in text.splitlines())
