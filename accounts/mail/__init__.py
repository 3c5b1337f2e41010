"""Mail. All of it leaves through `queue`, so that a slow mail server holds up nothing else."""

from collections.abc import Iterable

from django.conf import settings
from django_tasks import task

from accounts.mail.handlers import Handler
from accounts.mail.queue import queue_mail


def mail_is_set_up() -> bool:
    return settings.RELTEST_SENDS_MAIL


def absolute_url(path: str) -> str:
    return settings.RELTEST_URL + path


def send_later(addresses: Iterable[str], subject: str, body: str) -> None:
    """Queue one message each, within the current transaction. Keep secrets out: it is stored."""
    if mail_is_set_up():
        for address in addresses:
            queue_mail(Handler, address, subject, body)


@task()
def deliver(address: str, subject: str, body: str) -> None:
    """The task that 1.0.0 queued for each message."""
    queue_mail(Handler, address, subject, body)
