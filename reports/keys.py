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

from plans.text import InputError, localised
from plans.text import gettext as _
from reports import certificates
from reports.files import write_whole
from reports.own_key import read_own_key


@dataclass(frozen=True)
class SigningKey:
    private_key: PrivateKeyTypes
    certificate: x509.Certificate
    chain: tuple[x509.Certificate, ...] = ()  # the other certificates, each once
    timestamp_url: str = field(default="", repr=False)


@dataclass(frozen=True)
class Keyring:
    folder: Path
    pkcs12_file: Path | None = None
    pkcs12_password: str = field(default="", repr=False)
    timestamp_url: str = field(default="", repr=False)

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
        while (key := self.existing_key()) is None:
            # Processes that start together all keep the first one's key.
            self._generate(None, replace=False)
        self._remember(key.certificate)
        return key

    def existing_key(self) -> SigningKey | None:
        """The current key, or None if it has yet to be generated. Writes nothing."""
        if self.pkcs12_file:
            own = read_own_key(self.pkcs12_file, self.pkcs12_password)
            return SigningKey(*own, self.timestamp_url)
        return self._generated_key() if os.path.lexists(self.key_file) else None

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

    def _remember(self, certificate: x509.Certificate) -> None:
        # Only the leaf: trusting its authority would trust that authority's other customers.
        path = self.certificate_folder / f"{certificates.fingerprint(certificate)}.pem"
        if not path.exists():
            self._make_folders()
            write_whole(path, certificates.to_pem(certificate))

    def _make_folders(self) -> None:
        for folder in (self.folder.parent, self.folder, self.certificate_folder):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)


def is_in_force(key: SigningKey) -> bool:
    certificate = key.certificate
    return certificate.not_valid_before_utc <= datetime.now(UTC) <= certificate.not_valid_after_utc


def check_in_force(key: SigningKey) -> None:
    if is_in_force(key):
        return
    start, end = key.certificate.not_valid_before_utc, key.certificate.not_valid_after_utc
    if datetime.now(UTC) < start:
        message = _(
            "The signing certificate is not valid until %s, so no report can be signed yet. "
            "Check the server's clock, or use the previous certificate until then."
        )
        raise InputError(message % (localised(f"{start:%Y-%m-%d %H:%M}") + " UTC"))
    message = _(
        "The signing certificate expired on %s, so no report can be signed. Reports already "
        "issued still verify. Whoever runs the server must name a renewed certificate in "
        "RELTEST_SIGNING_PKCS12, or run `reltest key rotate` if reltest made the key."
    )
    raise InputError(message % localised(f"{end:%Y-%m-%d}"))
