"""X.509 certificates: reading them, naming them and making a self-signed one."""

from collections.abc import Iterable
from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.x509.oid import NameOID

from plans.text import InputError

MAX_CERTIFICATE_BYTES = 4 * 2**20
LIFETIME = timedelta(days=30 * 365)
MAX_NAME_BYTES = 64  # RFC 5280, ub-common-name
SIGNING_ONLY = x509.KeyUsage(
    digital_signature=True,
    content_commitment=True,
    key_encipherment=False,
    data_encipherment=False,
    key_agreement=False,
    key_cert_sign=False,
    crl_sign=False,
    encipher_only=False,
    decipher_only=False,
)


def fingerprint(certificate: x509.Certificate) -> str:
    """The SHA-256 digest of the certificate, in lower-case hexadecimal."""
    return certificate.fingerprint(hashes.SHA256()).hex()


def in_groups(digest: str) -> str:
    """Space a digest so that two people can compare it aloud."""
    return " ".join(digest[start : start + 4] for start in range(0, len(digest), 4)).upper()


def holder(certificate: x509.Certificate) -> str:
    names = certificate.subject.get_attributes_for_oid(NameOID.COMMON_NAME)
    return str(names[0].value) if names else certificate.subject.rfc4514_string()


def to_pem(certificate: x509.Certificate) -> bytes:
    return certificate.public_bytes(serialization.Encoding.PEM)


def to_bundle(certificates: Iterable[x509.Certificate]) -> bytes:
    return b"".join(map(to_pem, certificates))


def summary(certificate: x509.Certificate) -> dict[str, str]:
    return {
        "name": holder(certificate),
        "fingerprint": fingerprint(certificate),
        "valid_from": certificate.not_valid_before_utc.isoformat(),
        "valid_to": certificate.not_valid_after_utc.isoformat(),
        "pem": to_pem(certificate).decode(),
    }


def read_certificates(content: bytes, source: str) -> list[x509.Certificate]:
    """Read one or more PEM certificates, or one in DER."""
    # PowerShell's `>` saves text as UTF-16, which is PEM's ASCII with zeros between the letters.
    text = content.replace(b"\0", b"")
    try:
        if b"-----BEGIN" in text:
            return x509.load_pem_x509_certificates(text)
        return [x509.load_der_x509_certificate(content)]
    except (ValueError, x509.InvalidVersion) as error:
        message = f"{source}: this is not a certificate in PEM or DER form."
        raise InputError(message, field="certificate") from error


def may_sign_documents(certificate: x509.Certificate) -> bool:
    """Whether the certificate has the non-repudiation bit, which validators ask for."""
    try:
        return certificate.extensions.get_extension_for_class(
            x509.KeyUsage
        ).value.content_commitment
    except x509.ExtensionNotFound:
        return False


def self_signed(key: ec.EllipticCurvePrivateKey, name: str | None = None) -> x509.Certificate:
    identifier = x509.SubjectKeyIdentifier.from_public_key(key.public_key())
    name = name or f"reltest report key {identifier.digest.hex()[:8].upper()}"
    if len(name.encode()) > MAX_NAME_BYTES:
        raise InputError(f"a certificate's name holds at most {MAX_NAME_BYTES} bytes.")
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])
    start = datetime.now(UTC) - timedelta(days=1)  # for machines whose clocks differ
    return (
        x509.CertificateBuilder(subject, subject, key.public_key(), x509.random_serial_number())
        .not_valid_before(start)
        .not_valid_after(start + LIFETIME)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(SIGNING_ONLY, critical=True)
        .add_extension(identifier, critical=False)
        .sign(key, hashes.SHA256())
    )
