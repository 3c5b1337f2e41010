"""Signing a PDF: one invisible PAdES signature that forbids any later change."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from typing import TypeVar

from asn1crypto import keys as asn1_keys
from asn1crypto import x509 as asn1_x509
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat
from pyhanko.pdf_utils.extensions import DeveloperExtension
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers
from pyhanko_certvalidator.registry import SimpleCertificateStore

from plans.text import InputError
from plans.text import gettext as _
from reports.certificates import holder
from reports.keys import SigningKey, check_in_force
from reports.timestamping import TimestampService

T = TypeVar("T")


def in_own_thread(work: Callable[[], T]) -> T:
    """pyHanko starts an event loop, which fails in a thread that has one, as a notebook's does."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(work).result()


def as_asn1(certificate: x509.Certificate) -> asn1_x509.Certificate:
    return asn1_x509.Certificate.load(certificate.public_bytes(Encoding.DER))


class ArchivalWriter(IncrementalPdfFileWriter):
    """PDF/A-3 is a form of PDF 1.7, but pyHanko relabels a file as 2.0 to sign it with ECDSA."""

    def ensure_output_version(self, version: tuple[int, int]) -> None:
        super().ensure_output_version(min(version, (1, 7)))

    def register_extension(self, ext: DeveloperExtension) -> None:
        if ext.base_version != "/2.0":
            super().register_extension(ext)


def sign(pdf: bytes, key: SigningKey, reason: str) -> bytes:
    """The signature is invisible, as pyHanko's visible stamp embeds no font and PDF/A needs one."""
    check_in_force(key)
    details = signers.PdfSignatureMetadata(
        field_name="reltest",
        md_algorithm="sha256",
        reason=reason,
        name=holder(key.certificate),  # pyHanko fails on a certificate with no common name
        subfilter=fields.SigSeedSubFilter.PADES,
        certify=True,
        docmdp_permissions=fields.MDPPerm.NO_CHANGES,
    )
    writer = ArchivalWriter(BytesIO(pdf))
    try:
        service = TimestampService(key.timestamp_url) if key.timestamp_url else None
        signed = in_own_thread(lambda: signers.sign_pdf(writer, details, _signer(key), service))
    except InputError as error:
        raise InputError(_("The report was not signed. %s") % error) from error
    return signed.getvalue()


def _signer(key: SigningKey) -> signers.SimpleSigner:
    secret = key.private_key.private_bytes(Encoding.DER, PrivateFormat.PKCS8, NoEncryption())
    return signers.SimpleSigner(
        signing_cert=as_asn1(key.certificate),
        signing_key=asn1_keys.PrivateKeyInfo.load(secret),
        cert_registry=SimpleCertificateStore.from_certs(map(as_asn1, key.chain)),
    )
