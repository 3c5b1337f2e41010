"""Verifying a file that someone sent to the server."""

from typing import TYPE_CHECKING

from django.contrib.auth.models import AnonymousUser
from django.core.files import File

from accounts.models import User
from campaigns.access import campaigns_with_readable_reports
from reports.certificates import MAX_CERTIFICATE_BYTES, read_certificates
from reports.issuing import keyring
from reports.later_statements import add_later_statements
from reports.models import Report, reports_of
from reports.proof import MAX_REPORT_BYTES

if TYPE_CHECKING:
    from reports.verification.verify import Verification


def verify_upload(
    user: User | AnonymousUser, file: File, certificate: File | None = None
) -> tuple["Verification", Report | None]:
    """The checks and, only for those who may read it here, the issued report that the file is."""
    from reports.verification.verify import verify

    if certificate is None:
        trusted = keyring().certificates()
    else:
        trusted = read_certificates(certificate.read(MAX_CERTIFICATE_BYTES), certificate.name or "")
    verification = verify(file.read(MAX_REPORT_BYTES + 1), trusted, recompute_untrusted=False)
    if not isinstance(user, User):
        return verification, None
    campaigns = campaigns_with_readable_reports(user)
    issued = reports_of(campaigns).filter(sha256=verification.sha256).first()
    add_later_statements([issued] if issued else [])
    return verification, issued
