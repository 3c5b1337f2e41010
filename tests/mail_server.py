"""A real mail server on loopback, which misbehaves as a test asks."""

import asyncio
import ssl
import threading
from contextlib import contextmanager
from email import message_from_bytes, policy

import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from reltest_site.service_urls import mail_settings
from tests.postgres import free_port

PASSWORD = "made/up?Zq"
CREDENTIALS = "me:made%2Fup%3FZq@"
CUT = "cut the connection"


class MailServer:
    """`script[command]` lists its next answers to that command. After those it behaves."""

    url = ""

    def __init__(self):
        self.script = {command: [] for command in ("MAIL", "RCPT", "DATA", "QUIT")}
        self.offered, self.taken = [], []
        self.may_answer = threading.Event()  # to a message that it has taken
        self.may_answer.set()

    async def _scripted(self, command, server):
        answer = self.script[command].pop(0) if self.script[command] else None
        if answer == CUT:
            server.transport.abort()
            await asyncio.Event().wait()  # until the connection ends
        return answer

    async def handle_MAIL(self, server, session, envelope, address, options):
        if refusal := await self._scripted("MAIL", server):
            return refusal
        envelope.mail_from = address
        return "250 OK"

    async def handle_RCPT(self, server, session, envelope, address, options):
        if refusal := await self._scripted("RCPT", server):
            return refusal
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        message = message_from_bytes(envelope.content, policy=policy.default)
        message.was_encrypted = server.transport.get_extra_info("ssl_object") is not None
        message.was_signed_in = bool(session.authenticated)
        self.offered.append(message)
        if refusal := await self._scripted("DATA", server):
            return refusal.format(body=" ".join(message.get_content().split()))
        self.taken.append(message)
        await asyncio.to_thread(self.may_answer.wait, 60)
        return "250 OK"

    async def handle_QUIT(self, server, session, envelope):
        return await self._scripted("QUIT", server) or "221 Bye"


def _authenticate(server, session, envelope, mechanism, given):
    if (given.login, given.password) == (b"me", PASSWORD.encode()):
        return AuthResult(success=True)
    return AuthResult(success=False, handled=False, message=f"535 Not {given.password.decode()}")


@contextmanager
def running_mail_server(scheme="smtp", authority=None, name="127.0.0.1"):
    """With an `authority` (see `new_authority`) it encrypts, and asks for the password."""
    server, options = MailServer(), {}
    if authority:
        context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
        authority.issue_cert(name).configure_cert(context)
        starttls = {"tls_context": context, "require_starttls": True}
        implicit = {"ssl_context": context, "auth_require_tls": False}
        options = {"authenticator": _authenticate, "auth_required": True}
        options |= starttls if scheme == "smtp+tls" else implicit
    controller = Controller(server, "127.0.0.1", free_port(), **options)
    server.url = f"{scheme}://{CREDENTIALS if authority else ''}127.0.0.1:{controller.port}"
    controller.start()
    try:
        yield server
    finally:
        controller.stop()


def new_authority(path):
    """A made-up certificate authority. To trust it, name `path` in SSL_CERT_FILE."""
    authority = trustme.CA()
    authority.cert_pem.write_to_path(path)
    return authority


def send_through(settings, url):
    """Give this process the settings that EMAIL_URL would."""
    plain = {"RELTEST_SENDS_MAIL": True, "EMAIL_USE_TLS": False, "EMAIL_USE_SSL": False}
    for name, value in (plain | mail_settings(url)).items():
        setattr(settings, name, value)
