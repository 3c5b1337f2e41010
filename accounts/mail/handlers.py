"""What sets one kind of message apart. The queue stores a handler's import path: none may move."""

from base64 import urlsafe_b64encode

from cryptography.fernet import Fernet, InvalidToken
from django.utils.crypto import salted_hmac

from accounts.models.mail import Mail, MailKind
from accounts.models.mail_causes import Cause, NotSent


class Handler:
    """A notification, which is stored and sent as it was written."""

    kind = MailKind.NOTIFICATION
    priority = 0

    def __init__(self, mail: Mail) -> None:
        self.mail = mail

    @staticmethod
    def stored(body: str) -> str:
        return body

    def body(self) -> str:
        return self.mail.body

    def is_wanted(self) -> bool:
        return True

    def note_sent(self) -> None:
        """Runs in the transaction that marks the message as sent."""


class LinkHandler(Handler):
    """A message that holds a secret link, for which someone is waiting.

    It is stored encrypted with the installation's secret, which no database or backup holds.
    """

    priority = 10

    @staticmethod
    def stored(body: str) -> str:
        return _cipher().encrypt(body.encode()).decode()

    def body(self) -> str:
        try:
            return _cipher().decrypt(self.mail.body).decode()
        except InvalidToken:
            raise NotSent(Cause.UNREADABLE) from None


def _cipher() -> Fernet:
    return Fernet(urlsafe_b64encode(salted_hmac("mail", "body", algorithm="sha256").digest()))
