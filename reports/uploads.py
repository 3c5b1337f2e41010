"""Verifying a file that someone sent to the server."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from cryptography.x509 import Certificate
from django.contrib.auth.models import AnonymousUser
from django.core.files import File

from accounts.models import User
from campaigns.access import memberships_of
from reports.issuing import keyring
from reports.models import Report, reports_of

if TYPE_CHECKING:
    from reports.verification.verify import Verification


def verify_upload(
    user: User | AnonymousUser, file: File, trusted: Sequence[Certificate] | None = None
) -> tuple["Verification", Report | None]:
    """The checks and, for a member of its campaign only, the issued report that the file is."""
    from reports.verification.verify import LARGEST_REPORT, verify

    trusted = trusted or keyring().certificates()
    verification = verify(file.read(LARGEST_REPORT + 1), trusted, recompute_untrusted=False)
    if not isinstance(user, User):
        return verification, None
    campaigns = memberships_of(user).values_list("campaign", flat=True)
    return verification, reports_of(campaigns).filter(sha256=verification.sha256).first()
