"""Reading an organisation's own key from a PKCS#12 file, and refusing one that cannot sign."""

import os
import warnings
from collections.abc import Iterable
from pathlib import Path

from asn1crypto.pkcs12 import Pfx
from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.asymmetric.types import PrivateKeyTypes
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import PublicKeyAlgorithmOID

from plans.text import InputError
from reports.certificates import may_sign_documents

MAX_FILE_BYTES = 2**20
MIN_RSA_BITS = 2048  # verification distrusts a shorter key
EXPORT = "`openssl pkcs12 -export -inkey KEY.pem -in CERTIFICATE.pem -out FILE.p12`"
USABLE_KINDS = (
    "Ask your certificate authority for a certificate with an RSA key of "
    f"{MIN_RSA_BITS} bits or more, or an ECDSA key on the curve P-256, P-384 or P-521."
)
OTHER_KINDS = {
    PublicKeyAlgorithmOID.DSA: "DSA",
    PublicKeyAlgorithmOID.ED25519: "Ed25519",
    PublicKeyAlgorithmOID.ED448: "Ed448",
    PublicKeyAlgorithmOID.RSASSA_PSS: "RSA-PSS",
}

# The library's warnings on old formats and kinds of key are for programmers.
warnings.filterwarnings("ignore", module=__name__)

KeyAndCertificates = tuple[PrivateKeyTypes, x509.Certificate, tuple[x509.Certificate, ...]]


def read_own_key(path: Path, password: str) -> KeyAndCertificates:
    """The private key, its certificate, and the file's other certificates."""
    try:
        with path.open("rb") as file:
            key, certificate, others = _unpacked(file.read(MAX_FILE_BYTES), password)
        _require_usable(key, certificate)
    except OSError as error:
        fault = f"{error.strerror}. Name a file that the account running reltest can read."
        raise refusal(path, fault) from error
    except InputError as error:
        raise refusal(path, str(error)) from error
    return key, certificate, _chain(certificate, others)


def refusal(path: Path, fault: str) -> InputError:
    return InputError(f"RELTEST_SIGNING_PKCS12 ({path}): {fault}")


def _unpacked(content: bytes, password: str) -> KeyAndCertificates:
    try:
        key, certificate, others = pkcs12.load_key_and_certificates(
            content, os.fsencode(password) or None
        )
    except UnsupportedAlgorithm as error:
        raise InputError(f"reltest cannot use this kind of key. {USABLE_KINDS}") from error
    except (ValueError, x509.InvalidVersion) as error:
        raise InputError(_why_unreadable(content, password)) from error
    if key is None:
        raise InputError(f"the file holds no private key. Export it with its key: {EXPORT}.")
    if certificate is None:
        raise InputError(
            "the file holds no certificate that belongs to its private key. Export the key "
            f"with the certificate that was issued for it: {EXPORT}."
        )
    return key, certificate, tuple(others)


def _why_unreadable(content: bytes, password: str) -> str:
    try:
        Pfx.load(content)["auth_safe"]["content_type"]
    except (ValueError, TypeError):
        if b"-----BEGIN" in content:
            return f"this is a PEM file, not a PKCS#12 one. Convert it: {EXPORT}."
        return "this is not a PKCS#12 file (.p12 or .pfx), or it is damaged. Export it again."
    if not password:
        return "the file needs a password. Put it in RELTEST_SIGNING_PASSWORD."
    return (
        "RELTEST_SIGNING_PASSWORD does not open the file. Check the password. If it is right, "
        "export the file again with AES encryption, which OpenSSL 3 uses by default."
    )


def _require_usable(key: PrivateKeyTypes, certificate: x509.Certificate) -> None:
    kind = certificate.public_key_algorithm_oid
    if kind in OTHER_KINDS or not isinstance(key, rsa.RSAPrivateKey | ec.EllipticCurvePrivateKey):
        name = OTHER_KINDS.get(kind, kind.dotted_string)
        raise InputError(f"reltest cannot sign with a key of the kind {name}. {USABLE_KINDS}")
    if isinstance(key, rsa.RSAPrivateKey) and key.key_size < MIN_RSA_BITS:
        raise InputError(f"an RSA key of {key.key_size} bits is too weak. {USABLE_KINDS}")
    if not may_sign_documents(certificate):
        raise InputError(
            "the certificate lacks the non-repudiation key usage, so its signatures would not "
            "verify. Ask your certificate authority for a certificate for signing documents."
        )


def _chain(
    leaf: x509.Certificate, others: Iterable[x509.Certificate]
) -> tuple[x509.Certificate, ...]:
    """A signature holds each certificate once, and knows it by its issuer and serial number."""
    by_number = {(each.issuer, each.serial_number): each for each in others}
    by_number.pop((leaf.issuer, leaf.serial_number), None)
    return tuple(by_number.values())
