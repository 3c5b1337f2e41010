"""Mail, sent by the background worker so that a slow mail server never holds up a write."""

from collections.abc import Iterable

from django.conf import settings
from django.core.mail import send_mail
from django_tasks import task


def mail_is_set_up() -> bool:
    return settings.RELTEST_SENDS_MAIL


def absolute_url(path: str) -> str:
    return settings.RELTEST_URL + path


def send_later(addresses: Iterable[str], subject: str, body: str) -> None:
    """Queue one message each, within the current transaction. Keep secrets out: it is stored."""
    if mail_is_set_up():
        for address in addresses:
            deliver.enqueue(address, subject, body)


@task()
def deliver(address: str, subject: str, body: str) -> None:
    send_mail(f"[reltest] {' '.join(subject.split())}", body, None, [address])
