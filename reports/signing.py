"""Signing a PDF: one invisible PAdES signature that forbids any later change."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from typing import TypeVar

from asn1crypto import keys as asn1_keys
from asn1crypto import x509 as asn1_x509
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers, timestamps
from pyhanko_certvalidator.registry import SimpleCertificateStore

from plans.text import InputError
from plans.text import gettext as _
from reports.keys import SigningKey, check_in_force

T = TypeVar("T")
TIMESTAMP_PATIENCE_SECONDS = 15


def in_own_thread(work: Callable[[], T]) -> T:
    """pyHanko starts an event loop, which fails in a thread that has one, as a notebook's does."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(work).result()


def as_asn1(certificate: x509.Certificate) -> asn1_x509.Certificate:
    return asn1_x509.Certificate.load(certificate.public_bytes(Encoding.DER))


def sign(pdf: bytes, key: SigningKey, reason: str) -> bytes:
    """The signature is invisible, as pyHanko's visible stamp embeds no font and PDF/A needs one."""
    check_in_force(key)
    details = signers.PdfSignatureMetadata(
        field_name="reltest",
        md_algorithm="sha256",
        reason=reason,
        subfilter=fields.SigSeedSubFilter.PADES,
        certify=True,
        docmdp_permissions=fields.MDPPerm.NO_CHANGES,
    )
    writer = IncrementalPdfFileWriter(BytesIO(pdf))
    signer, timestamper = _signer(key), _timestamper(key.timestamp_url)
    try:
        signed = in_own_thread(lambda: signers.sign_pdf(writer, details, signer, timestamper))
    except (timestamps.TimestampRequestError, OSError) as error:
        message = _(
            "The time-stamp service (RELTEST_TIMESTAMP_URL) gave no time-stamp, so nothing was "
            "signed: %s"
        )
        raise InputError(message % (str(error) or _("it did not answer in time"))) from error
    return signed.getvalue()


def _signer(key: SigningKey) -> signers.SimpleSigner:
    secret = key.private_key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())
    return signers.SimpleSigner(
        signing_cert=as_asn1(key.certificate),
        signing_key=asn1_keys.PrivateKeyInfo.load(secret),
        cert_registry=SimpleCertificateStore.from_certs(map(as_asn1, key.chain)),
    )


def _timestamper(url: str) -> timestamps.TimeStamper | None:
    return timestamps.HTTPTimeStamper(url, timeout=TIMESTAMP_PATIENCE_SECONDS) if url else None
