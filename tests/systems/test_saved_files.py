import errno
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from cryptography.hazmat.primitives.serialization import Encoding

from plans.text import InputError
from reltest_site.home import stored_secret
from reports.certificates import read_certificates, to_pem
from reports.keys import Keyring
from tests.reports.signer import KEY


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_certificates_are_read_however_their_text_was_saved(encoding, line_end):
    pem = to_pem(KEY.certificate).decode()
    saved = f"{pem}Émis à Paris\n{pem}".replace("\n", line_end).encode(encoding)
    assert read_certificates(saved, "saved.pem") == [KEY.certificate] * 2


def test_a_certificate_in_der_is_read_and_a_cut_one_is_refused():
    der = KEY.certificate.public_bytes(Encoding.DER)
    assert read_certificates(der, "saved.cer") == [KEY.certificate]
    with pytest.raises(InputError, match="not a certificate"):
        read_certificates(to_pem(KEY.certificate).decode().encode("utf-16")[:301], "cut.pem")


def test_first_starts_agree_on_secret_and_key_on_a_disk_without_hard_links(tmp_path, monkeypatch):
    def link(*_paths):
        raise OSError(errno.EPERM, "Operation not permitted")

    def start(_number):
        return stored_secret(tmp_path), Keyring(tmp_path / "keys").signing_key().certificate

    monkeypatch.setattr(os, "link", link)
    with ThreadPoolExecutor(8) as pool:
        assert len(set(pool.map(start, range(8)))) == 1


@pytest.mark.parametrize(
    ("code", "advice"),
    [(errno.EACCES, "open in another program"), (errno.EINVAL, '< > : " | ? *')],
)
def test_what_windows_says_of_a_file_is_explained(reltest, windows, monkeypatch, code, advice):
    def refuse(path, *_options):
        raise OSError(code, os.strerror(code), str(path))

    monkeypatch.setattr(Path, "open", refuse)
    status, output = reltest("verify", "report.pdf")
    assert (status, "report.pdf: " in output, advice in output) == (2, True, True)
