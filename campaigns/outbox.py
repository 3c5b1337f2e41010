"""Holds the mail that one action causes, so that each person gets it as one message."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from accounts.mail import mail_is_set_up, send_later


class Letter(NamedTuple):
    subject: str
    body: str


Outbox = defaultdict[str, list[Letter]]  # by address

_open: ContextVar[Outbox | None] = ContextVar("outbox", default=None)


@contextmanager
def holding(outbox: Outbox) -> Iterator[None]:
    token = _open.set(outbox)
    try:
        yield
    finally:
        _open.reset(token)


def send(addresses: Iterable[str], subject: str, body: str) -> None:
    """Queue a message, or within an action keep it until the ledger has finished."""
    outbox = _open.get()
    if outbox is None:
        send_later(addresses, subject, body)
    elif mail_is_set_up():
        for address in addresses:
            outbox[address].append(Letter(subject, body))


def quoted(text: str) -> str:
    """Someone's own words, marked so that no line of them can pass for ours."""
    return "\n".join(f"> {line}" for line in text.splitlines())
