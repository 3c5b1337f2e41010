"""The key that signs an installation's reports, and every certificate that it has signed with.

keys/signing.pem          the generated key and its certificate, for the owner's eyes only
keys/certificates/*.pem   certificates past and present: the installation's own trust list
"""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.asymmetric.types import PrivateKeyTypes
from cryptography.hazmat.primitives.serialization import pkcs12

from plans.text import InputError
from plans.text import gettext as _
from reports import certificates
from reports.files import write_whole


@dataclass(frozen=True)
class SigningKey:
    private_key: PrivateKeyTypes
    certificate: x509.Certificate
    chain: tuple[x509.Certificate, ...] = ()
    timestamp_url: str = ""


@dataclass(frozen=True)
class Keyring:
    folder: Path
    pkcs12_file: Path | None = None
    pkcs12_password: str = field(default="", repr=False)
    timestamp_url: str = ""

    @classmethod
    def of_installation(cls, home: Path) -> "Keyring":
        """Read from the environment, not from settings, so that verifying needs no Django."""
        own_file = os.environ.get("RELTEST_SIGNING_PKCS12")
        return cls(
            folder=home / "keys",
            pkcs12_file=Path(own_file).expanduser() if own_file else None,
            pkcs12_password=os.environ.get("RELTEST_SIGNING_PASSWORD", ""),
            timestamp_url=os.environ.get("RELTEST_TIMESTAMP_URL", ""),
        )

    @property
    def key_file(self) -> Path:
        return self.folder / "signing.pem"

    @property
    def certificate_folder(self) -> Path:
        return self.folder / "certificates"

    def signing_key(self) -> SigningKey:
        """The current key, generated on first use unless the organisation has its own."""
        key = self._own_key(self.pkcs12_file) if self.pkcs12_file else self._generated_key()
        self._remember(key.certificate)
        return key

    def certificates(self) -> list[x509.Certificate]:
        """Every certificate that this installation has used, newest first. Writes nothing."""
        found = [
            certificate
            for path in self.certificate_folder.glob("*.pem")
            for certificate in certificates.read_certificates(path.read_bytes(), str(path))
        ]
        return sorted(found, key=lambda each: each.not_valid_before_utc, reverse=True)

    def current_and_earlier(self) -> list[x509.Certificate]:
        current = self.signing_key().certificate
        return [current, *(each for each in self.certificates() if each != current)]

    def rotate(self, name: str | None = None) -> SigningKey:
        """Replace the generated key. Its certificate is kept, so old reports still verify."""
        if self.pkcs12_file:
            raise InputError(
                f"reports are signed with {self.pkcs12_file}. To change that key, point "
                "RELTEST_SIGNING_PKCS12 at the new file; the old certificate stays trusted."
            )
        self._generate(name, replace=True)
        return self.signing_key()

    def restore(self, earlier: Iterable[x509.Certificate], key: bytes | None) -> None:
        """Trust a backup's certificates and, if it holds one, sign with its key file."""
        self._make_folders()
        for certificate in earlier:
            self._remember(certificate)
        if key is not None:
            write_whole(self.key_file, key, mode=0o600)

    def _generated_key(self) -> SigningKey:
        if not self.key_file.exists():
            # Processes that start together all keep the first one's key.
            self._generate(None, replace=False)
        content = self.key_file.read_bytes()
        try:
            private_key = serialization.load_pem_private_key(content, password=None)
            certificate = x509.load_pem_x509_certificate(content)
        except (ValueError, TypeError) as error:
            raise InputError(
                f"{self.key_file}: the signing key is damaged. Put back a copy of it, or make "
                "a new one with `reltest key rotate`."
            ) from error
        return SigningKey(private_key, certificate, (), self.timestamp_url)

    def _generate(self, name: str | None, *, replace: bool) -> None:
        key = ec.generate_private_key(ec.SECP256R1())
        content = key.private_bytes(
            serialization.Encoding.PEM,
            serialization.PrivateFormat.PKCS8,
            serialization.NoEncryption(),
        ) + certificates.to_pem(certificates.self_signed(key, name))
        self._make_folders()
        write_whole(self.key_file, content, mode=0o600, replace=replace)

    def _own_key(self, path: Path) -> SigningKey:
        try:
            key, certificate, chain = pkcs12.load_key_and_certificates(
                path.read_bytes(), self.pkcs12_password.encode() or None
            )
        except OSError as error:
            raise InputError(f"RELTEST_SIGNING_PKCS12: {path}: {error.strerror}.") from error
        except ValueError as error:
            raise InputError(
                f"{path}: this is not a PKCS#12 file, or RELTEST_SIGNING_PASSWORD is wrong."
            ) from error
        if key is None or certificate is None:
            raise InputError(f"{path}: it must hold both a private key and its certificate.")
        if not certificates.may_sign_documents(certificate):
            raise InputError(
                f"{path}: the certificate lacks the non-repudiation key usage, so its signatures "
                "would not verify. Ask your certificate authority for a document-signing one."
            )
        return SigningKey(key, certificate, tuple(chain), self.timestamp_url)

    def _remember(self, certificate: x509.Certificate) -> None:
        # Only the leaf: trusting its authority would trust that authority's other customers.
        path = self.certificate_folder / f"{certificates.fingerprint(certificate)}.pem"
        if not path.exists():
            self._make_folders()
            write_whole(path, certificates.to_pem(certificate))

    def _make_folders(self) -> None:
        for folder in (self.folder.parent, self.folder, self.certificate_folder):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)


def check_in_force(key: SigningKey) -> None:
    start, end = key.certificate.not_valid_before_utc, key.certificate.not_valid_after_utc
    if not start <= datetime.now(UTC) <= end:
        message = _(
            "The signing certificate is valid only from %(start)s to %(end)s. "
            "Configure a current one, or run `reltest key rotate`."
        )
        raise InputError(message % {"start": start.date(), "end": end.date()})
