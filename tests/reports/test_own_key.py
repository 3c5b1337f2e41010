"""PKCS#12 files as `openssl pkcs12 -export` makes them."""

from io import BytesIO

import pytest
from cryptography.hazmat.primitives.asymmetric import dsa, rsa
from pyhanko.pdf_utils.reader import PdfFileReader

from plans.text import InputError
from reltest_site.cli import main
from reports import own_key
from reports.certificates import fingerprint, to_bundle
from reports.keys import Keyring
from reports.readiness import usable_key
from reports.signing import sign
from reports.verification.signature import check_signature
from reports.verification.verify import verify
from tests.reports.authority import make_authority, make_key, openssl, write_pem, write_pkcs12
from tests.reports.cases import blank_pdf, case_of, report_on

ROOT = make_authority()
MIDDLE = make_key("Made-up branch", ROOT, usages=("key_cert_sign",))
LEAF = make_key("Ministry", MIDDLE)
CURVE = "ec -pkeyopt ec_paramgen_curve:"


@pytest.fixture
def export(tmp_path):
    """A key ring on a file with LEAF, or with a new key that MIDDLE certifies."""

    def keyring(options="", *, new="", chain=(), password="secret", subject="/CN=Ministry"):
        write_pem(tmp_path, "own", LEAF)
        write_pem(tmp_path, "middle", MIDDLE)
        if new:
            issuer = "-CA middle.pem -CAkey middle.key -addext keyUsage=nonRepudiation"
            files = f"-nodes -keyout own.key -out own.pem -subj {subject}"
            openssl(tmp_path, f"req -x509 -config /dev/null -newkey {new} {issuer} {files}")
        if chain:
            (tmp_path / "chain.pem").write_bytes(to_bundle(each.certificate for each in chain))
            options += " -certfile chain.pem"
        files = "-inkey own.key -in own.pem -out own.p12 -passout pass:secret"
        openssl(tmp_path, f"pkcs12 -export {files} {options}")
        return Keyring(tmp_path / "keys", tmp_path / "own.p12", password)

    return keyring


def test_a_chain_that_repeats_its_leaf_signs_a_report_that_verifies(export, quick_pages):
    pdf = report_on(case_of(), export(chain=[LEAF, MIDDLE, ROOT]).signing_key())
    assert verify(pdf, [LEAF.certificate]).verified
    assert verify(pdf, [ROOT.certificate]).verified


@pytest.mark.parametrize(
    "file",
    [
        {},
        {"chain": [ROOT, LEAF, MIDDLE, ROOT, make_authority()]},
        {"options": "-legacy"},
        {"options": "-passout pass:", "password": ""},
        {"options": "-passout pass:sécret", "password": "sécret"},
        {"new": "rsa:2048"},
        {"new": f"{CURVE}P-384"},
        {"new": f"{CURVE}P-521"},
        {"new": f"{CURVE}brainpoolP256r1"},
        {"new": f"{CURVE}P-256", "subject": "/C=FR/OU=Nameless"},
    ],
    ids=lambda file: ",".join(str(value)[:30] for value in file.values()),
)
def test_what_is_accepted_gives_a_signature_that_verifies(export, file):
    key = export(**file).signing_key()
    pdf = sign(blank_pdf(), key, "Trial")
    checks, signer = check_signature(PdfFileReader(BytesIO(pdf)), pdf, [key.certificate])
    assert [check.passed for check in checks] == [True] * 3
    assert signer.chain == set(map(fingerprint, key.chain))  # as the proof will name them


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        ({"new": "rsa:1024"}, "1024 bits is too weak. Ask .* 2048 bits or more"),
        ({"new": "rsa-pss -pkeyopt rsa_keygen_bits:1024"}, "the kind RSA-PSS. Ask"),
        ({"new": "ed25519"}, "the kind Ed25519. Ask"),
        ({"new": "ed448"}, "the kind Ed448. Ask"),
        ({"new": f"{CURVE}sect283k1"}, "cannot use this kind of key. Ask"),
        ({"options": "-nokeys"}, "holds no private key"),
        ({"options": "-nocerts", "chain": [MIDDLE]}, "no certificate that belongs to its"),
        ({"password": "wrong"}, "RELTEST_SIGNING_PASSWORD does not open the file"),
        ({"password": ""}, "needs a password"),
    ],
)
def test_an_unusable_file_is_refused_and_never_trusted(export, file, cause):
    keyring = export(**file)
    with pytest.raises(InputError, match=rf"RELTEST_SIGNING_PKCS12 \(.*own.p12\): .*{cause}"):
        keyring.signing_key()
    assert keyring.certificates() == []


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("absent.p12", "No such file"),
        ("own.pem", "a PEM file, not a PKCS#12 one"),
        ("cut.p12", "or it is damaged"),
        ("web.p12", "lacks the non-repudiation"),
        ("dsa.p12", "the kind DSA"),
    ],
)
def test_a_file_of_another_sort_is_refused(tmp_path, name, cause):
    write_pem(tmp_path, "own", LEAF)
    web = write_pkcs12(tmp_path / "web.p12", make_key("Web", usages=("digital_signature",)))
    (tmp_path / "cut.p12").write_bytes(web.read_bytes()[:-9])
    if name == "dsa.p12":
        write_pkcs12(tmp_path / name, make_key("Old", key=dsa.generate_private_key(1024)))
    with pytest.raises(InputError, match=cause):
        Keyring(tmp_path / "keys", tmp_path / name, "secret").signing_key()


def test_a_trial_signature_catches_what_reading_the_file_missed(tmp_path, monkeypatch):
    monkeypatch.setattr(own_key, "MIN_RSA_BITS", 0)
    weak = make_key("Ministry", key=rsa.generate_private_key(65537, 1024))
    keyring = Keyring(tmp_path / "keys", write_pkcs12(tmp_path / "own.p12", weak), "secret")
    with pytest.raises(InputError, match="a trial signature with this key does not verify"):
        usable_key(keyring)


@pytest.mark.parametrize(
    ("variable", "cause"),
    [("RELTEST_SIGNING_PKCS12", "No such file"), ("RELTEST_TIMESTAMP_URL", "must be like")],
)
def test_the_server_does_not_start_with_a_wrong_setting(monkeypatch, capsys, variable, cause):
    monkeypatch.setenv(variable, "absent")
    assert main(["serve", "--port", "0"]) == 2
    assert cause in capsys.readouterr().err
