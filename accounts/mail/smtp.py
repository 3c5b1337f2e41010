"""Talking to the mail server, and telling its failures apart."""

import base64
import re
import smtplib
import ssl
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from email.utils import parseaddr
from typing import Any

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends.smtp import EmailBackend
from django.core.mail.message import sanitize_address

from accounts.models.mail_causes import Cause, NotSent
from plans.text import InputError

# A server may scan a message for minutes before it says that it took it. To give up sooner and
# try again would deliver it twice.
ANSWER_SECONDS = 300
MAX_DETAIL_LENGTH = 300
SIGN_IN_REQUIRED = 530
# A spam filter may quote the link that it objects to, or only its key.
_LINK = re.compile(r"\S*://\S*|[\w-]{32,}")


def transmit(message: EmailMessage) -> None:
    """Return once the server has taken the message, or else raise `NotSent`."""
    with _session() as backend:
        if isinstance(backend, EmailBackend):
            _wait_up_to(backend, ANSWER_SECONDS)
        backend.send_messages([message])


def check_mail_server() -> str:
    """Reach the mail server, encrypt, sign in and name the sender, but send nothing.

    Returns a sentence that says what worked. Raises InputError, with the cause and what to change,
    if a step fails or EMAIL_URL is unset. Neither holds the password. It needs no database, and
    waits up to EMAIL_TIMEOUT seconds for each answer.
    """
    if not settings.RELTEST_SENDS_MAIL:
        raise InputError("EMAIL_URL is not set, so reltest sends no mail.")
    try:
        with _session() as backend:
            if not isinstance(backend, EmailBackend):
                return "EMAIL_URL names no mail server, so mail does not leave this machine."
            assert isinstance(backend.connection, smtplib.SMTP)
            backend.connection.ehlo_or_helo_if_needed()
            code, reply = backend.connection.mail(_sender())
            if code != 250:
                raise smtplib.SMTPSenderRefused(code, reply, _sender())
    except NotSent as error:
        raise InputError(str(error)) from None
    encryption = "TLS" if backend.use_ssl else "STARTTLS" if backend.use_tls else "no encryption"
    signed_in = "after" if backend.username and backend.password else "without"
    return f"{backend.host} takes mail from {_sender()}, with {encryption}, {signed_in} signing in."


@contextmanager
def _session() -> Iterator[Any]:
    _sender()
    backend = get_connection()
    try:
        backend.open()
        yield backend
    except OSError as error:  # smtplib's and ssl's errors are of this class too
        raise NotSent(_cause(error), _detail(error)) from None
    finally:
        # A message that was taken stays taken, however the server says goodbye.
        with suppress(OSError):
            if isinstance(backend, EmailBackend):
                _wait_up_to(backend, settings.EMAIL_TIMEOUT)
            backend.close()


def _wait_up_to(backend: EmailBackend, seconds: float) -> None:
    if backend.connection and backend.connection.sock:
        backend.connection.sock.settimeout(seconds)


def _sender() -> str:
    try:
        return parseaddr(sanitize_address(settings.DEFAULT_FROM_EMAIL, "utf-8"))[1]
    except ValueError:
        raise NotSent(Cause.SENDER, "it is not an email address") from None


def _cause(error: OSError) -> Cause:
    if reply := _reply(error):
        return _cause_of_reply(error, reply[0])
    if isinstance(error, TimeoutError) or isinstance(error.__context__, TimeoutError):
        return Cause.SILENT
    match error:
        case ssl.SSLCertVerificationError():
            return Cause.CERTIFICATE
        case ssl.SSLEOFError() | ssl.SSLZeroReturnError() | ssl.SSLSyscallError():
            return Cause.CUT
        case smtplib.SMTPServerDisconnected() | ConnectionResetError() | BrokenPipeError():
            return Cause.CUT
        case ssl.SSLError():
            return Cause.ENCRYPTION
        case smtplib.SMTPException():  # The server does not offer STARTTLS, or a way to sign in.
            return Cause.ENCRYPTION if "STARTTLS" in str(error) else Cause.SIGN_IN
    return Cause.UNREACHABLE


def _cause_of_reply(error: OSError, code: int) -> Cause:
    if code < 500:
        return Cause.DEFERRED if code >= 400 else Cause.UNREACHABLE  # or it is no mail server
    if isinstance(error, smtplib.SMTPAuthenticationError) or code == SIGN_IN_REQUIRED:
        return Cause.SIGN_IN
    if isinstance(error, smtplib.SMTPSenderRefused):
        return Cause.SENDER
    return Cause.RECIPIENT if isinstance(error, smtplib.SMTPRecipientsRefused) else Cause.REFUSED


def _reply(error: OSError) -> tuple[int, bytes | str] | None:
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return next(iter(error.recipients.values()))
    if isinstance(error, smtplib.SMTPResponseException):
        return error.smtp_code, error.smtp_error
    return None


def _detail(error: OSError) -> str:
    """One printable line, without the links and the password that a server may echo."""
    text = getattr(error, "verify_message", None) or str(error)
    if reply := _reply(error):
        code, words = reply
        text = f"{code} {words.decode(errors='replace') if isinstance(words, bytes) else words}"
    if password := settings.EMAIL_HOST_PASSWORD:
        for sent in (f"\0{settings.EMAIL_HOST_USER}\0{password}", password):
            text = text.replace(base64.b64encode(sent.encode()).decode(), "[hidden]")
        text = text.replace(password, "[hidden]")
    printable = "".join(each if each.isprintable() else " " for each in text)
    return " ".join(_LINK.sub("[hidden]", printable).split())[:MAX_DETAIL_LENGTH]
