"""Whether a PDF's signature is intact, covers every byte, and is by someone trusted."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

from cryptography import x509
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation import EmbeddedPdfSignature, validate_pdf_signature
from pyhanko.sign.validation.status import PdfSignatureStatus, SignatureCoverageLevel
from pyhanko_certvalidator import ValidationContext

from plans.figures import number
from plans.text import gettext as _
from reports.certificates import fingerprint, holder, in_groups
from reports.signing import as_asn1, in_own_thread
from reports.verification.checks import Check, failed, passed
from reports.verification.envelope import is_pristine

# These log a traceback for each distrusted signer, which the checks below put in words.
for _name in ("pyhanko", "pyhanko_certvalidator"):
    logging.getLogger(_name).setLevel(logging.CRITICAL)


@dataclass(frozen=True)
class Signer:
    name: str
    fingerprint: str
    chain: frozenset[str]
    signed_at: datetime
    time_source: str


def check_signature(
    reader: PdfFileReader, pdf: bytes, trusted: Sequence[x509.Certificate]
) -> tuple[list[Check], Signer | None]:
    try:
        signatures = reader.embedded_signatures
        if not signatures:
            return [failed("signature", _("The file is not signed. Drafts never are."))], None
        signature = signatures[0]
        status = _validate(signature, trusted, signature.self_reported_timestamp)
        stamp = status.timestamp_validity
        if stamp and stamp.trusted:
            status = _validate(signature, trusted, stamp.timestamp)
        signer = _signer(signature, status)
        checks = [
            _intact(status, pristine=is_pristine(signature, pdf)),
            _whole(signature, len(signatures), len(pdf)),
            _trusted(status, signer),
        ]
    except Exception:  # The parsers raise all kinds of error on damaged bytes.
        return [failed("signature", _("The signature is damaged and cannot be read."))], None
    return checks, signer


def _validate(
    signature: EmbeddedPdfSignature, trusted: Sequence[x509.Certificate], moment: datetime | None
) -> PdfSignatureStatus:
    """Judge the certificate as of the signing, or reports would fail once it has expired."""
    context = ValidationContext(
        trust_roots=[as_asn1(certificate) for certificate in trusted],
        moment=moment,
        allow_fetching=False,
    )
    return in_own_thread(lambda: validate_pdf_signature(signature, context, skip_diff=True))


def _signer(signature: EmbeddedPdfSignature, status: PdfSignatureStatus) -> Signer:
    certificate = x509.load_der_x509_certificate(signature.signer_cert.dump())
    chain = frozenset(other.sha256.hex() for other in signature.other_embedded_certs)
    moment, source = status.signer_reported_dt, _("by the signer's own clock")
    if stamp := status.timestamp_validity:
        service = holder(x509.load_der_x509_certificate(stamp.signing_cert.dump()))
        if stamp.trusted:
            moment, source = stamp.timestamp, _("time-stamped by %s") % service
        else:
            source += "; " + _("the time-stamp by %s is not from a trusted certificate") % service
    if moment is None:
        raise ValueError("the signature states no time")
    return Signer(
        holder(certificate), fingerprint(certificate), chain, moment.astimezone(UTC), source
    )


def _intact(status: PdfSignatureStatus, *, pristine: bool) -> Check:
    stamp = status.timestamp_validity
    if not status.intact:
        return failed("signature", _("The file was changed after it was signed."))
    if not status.valid or not pristine:
        return failed("signature", _("The signature itself was changed after it was made."))
    if stamp and not (stamp.intact and stamp.valid):
        return failed("signature", _("The time-stamp was changed, or is not for this signature."))
    return passed("signature", _("The signed bytes have not changed."))


def _whole(signature: EmbeddedPdfSignature, signatures: int, size: int) -> Check:
    if signatures > 1:
        return failed("coverage", _("The file was signed again after it was issued."))
    if signature.coverage is SignatureCoverageLevel.ENTIRE_FILE:
        return passed("coverage", _("All %s bytes are covered.") % number(size))
    added = size - signature.byte_range[2] - signature.byte_range[3]
    if added > 0:
        growth = _("1 byte") if added == 1 else _("%s bytes") % number(added)
        return failed("coverage", _("The file has grown by %s since it was signed.") % growth)
    return failed("coverage", _("Part of the file lies outside the signature."))


def _trusted(status: PdfSignatureStatus, signer: Signer) -> Check:
    names = {"name": signer.name, "fingerprint": in_groups(signer.fingerprint)}
    who = _("%(name)s, SHA-256 fingerprint %(fingerprint)s") % names
    if not (status.intact and status.valid):
        return failed("signer", _("A broken signature proves no signer. It claims %s.") % who)
    if not status.trusted:
        message = _(
            "Unknown signer: %s. No trusted certificate vouched for it when it signed. Get "
            "the issuer's certificate from them directly, and verify against that."
        )
        return failed("signer", message % who)
    signing = {"when": f"{signer.signed_at:%Y-%m-%d %H:%M} UTC", "source": signer.time_source}
    return passed("signer", f"{who}. " + _("Signed at %(when)s, %(source)s.") % signing)
