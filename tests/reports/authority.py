"""A made-up certificate authority, for tests of keys that are not self-signed."""

import inspect
import os
import shutil
import subprocess
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import NameOID

from reports.certificates import to_pem
from reports.keys import SigningKey

USAGES = tuple(inspect.signature(x509.KeyUsage).parameters)
SIGNING = ("digital_signature", "content_commitment")


def make_key(name, issuer=None, *, usages=SIGNING, days=(-10, 10), key=None, purpose=None):
    key = key or ec.generate_private_key(ec.SECP256R1())
    subject = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, name)])
    issuer_name = issuer.certificate.subject if issuer else subject
    start, end = (datetime.now(UTC) + timedelta(days=offset) for offset in days)
    builder = (
        x509.CertificateBuilder(
            issuer_name, subject, key.public_key(), x509.random_serial_number(), start, end
        )
        .add_extension(x509.BasicConstraints("key_cert_sign" in usages, None), critical=True)
        .add_extension(x509.KeyUsage(**{usage: usage in usages for usage in USAGES}), True)
    )
    if purpose:
        builder = builder.add_extension(x509.ExtendedKeyUsage([purpose]), critical=True)
    certificate = builder.sign(issuer.private_key if issuer else key, hashes.SHA256())
    return SigningKey(key, certificate, (issuer.certificate,) if issuer else ())


def make_authority():
    return make_key("Made-up authority", usages=("key_cert_sign", "crl_sign"), days=(-900, 900))


def write_pkcs12(path, key, password="secret"):
    encryption = serialization.BestAvailableEncryption(password.encode())
    path.write_bytes(
        pkcs12.serialize_key_and_certificates(
            b"key", key.private_key, key.certificate, key.chain, encryption
        )
    )
    return path


def write_pem(folder, name, key):
    """NAME.key and NAME.pem, as `openssl` takes them."""
    secret = key.private_key.private_bytes(
        serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
    )
    (folder / f"{name}.key").write_bytes(secret)
    (folder / f"{name}.pem").write_bytes(to_pem(key.certificate))


def openssl(folder, words):
    if shutil.which("openssl") is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("openssl is missing")
    done = subprocess.run(["openssl", *words.split()], cwd=folder, capture_output=True)
    assert done.returncode == 0, done.stderr
    return done.stdout
