"""Why a message was not sent, in words that say what to change."""

from django.db import models
from django.utils.translation import gettext_lazy as _


class Cause(models.TextChoices):
    # These may pass by themselves.
    UNREACHABLE = (
        "unreachable",
        _(
            "The mail server could not be reached. If this lasts, check the host and the port in "
            "EMAIL_URL."
        ),
    )
    SILENT = (
        "silent",
        _(
            "The mail server did not answer in time. If its port is 465, EMAIL_URL must begin "
            "with smtp+ssl://."
        ),
    )
    CUT = "cut", _("The connection to the mail server was cut.")
    DEFERRED = "deferred", _("The mail server asked reltest to try again later.")
    # These need someone to act.
    CERTIFICATE = (
        "certificate",
        _(
            "The mail server's certificate is not trusted. Check that it is in date, that it names "
            "the host in EMAIL_URL, and that reltest's machine trusts its issuer."
        ),
    )
    ENCRYPTION = (
        "encryption",
        _(
            "The mail server does not encrypt in the way that EMAIL_URL asks. Use smtp+tls:// for "
            "port 587, and smtp+ssl:// for port 465."
        ),
    )
    SIGN_IN = (
        "sign-in",
        _(
            "reltest could not sign in to the mail server. Check the user name and the password "
            "in EMAIL_URL, and that it begins with smtp+tls:// or smtp+ssl://."
        ),
    )
    SENDER = "sender", _("The sender's address was refused. Check RELTEST_MAIL_FROM.")
    RECIPIENT = "recipient", _("The mail server refused the recipient's address.")
    REFUSED = "refused", _("The mail server refused the message.")
    EXPIRED = "expired", _("Its link expired before the message could be sent.")
    UNREADABLE = (
        "unreadable",
        _("Its link was encrypted with another secret key. The person must be invited again."),
    )
    UNEXPECTED = "unexpected", _("An unexpected error occurred. The worker's log has the details.")


TEMPORARY = (Cause.UNREACHABLE, Cause.SILENT, Cause.CUT, Cause.DEFERRED)


class NotSent(Exception):
    """`detail` is what the server or the system said, with no secret in it."""

    def __init__(self, cause: Cause, detail: str = "") -> None:
        super().__init__(f"{cause.label} ({detail})" if detail else str(cause.label))
        self.cause, self.detail = cause, detail
