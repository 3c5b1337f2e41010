import json
import stat
from concurrent.futures import ThreadPoolExecutor

import pytest

from plans.text import InputError
from reltest_site.cli import main
from reports.certificates import read_certificates
from reports.keys import Keyring
from tests.reports.authority import make_authority, make_key, write_pkcs12


@pytest.fixture
def keyring(tmp_path):
    return Keyring(tmp_path / "keys")


def test_the_first_use_makes_a_key_that_only_its_owner_can_read(keyring):
    key = keyring.signing_key()
    assert stat.S_IMODE(keyring.key_file.stat().st_mode) == 0o600
    assert keyring.signing_key().certificate == key.certificate
    assert keyring.certificates() == [key.certificate]


def test_listing_certificates_writes_nothing(keyring):
    assert keyring.certificates() == []
    assert not keyring.folder.exists()


def test_first_uses_at_once_agree_on_one_key(keyring):
    with ThreadPoolExecutor(8) as pool:
        used = set(pool.map(lambda _: keyring.signing_key().certificate, range(8)))
    assert used == set(keyring.certificates())
    assert len(used) == 1


def test_rotation_changes_the_key_and_keeps_the_old_certificate(keyring):
    old, new = keyring.signing_key(), keyring.rotate()
    assert keyring.signing_key().certificate == new.certificate != old.certificate
    assert set(keyring.certificates()) == {old.certificate, new.certificate}
    assert stat.S_IMODE(keyring.key_file.stat().st_mode) == 0o600


def test_a_damaged_key_is_named_and_not_replaced(keyring):
    keyring.signing_key()
    keyring.key_file.write_text("damaged")
    with pytest.raises(InputError, match=r"signing\.pem: the signing key is damaged"):
        keyring.signing_key()
    assert keyring.key_file.read_text() == "damaged"


def test_an_own_key_is_used_without_trusting_its_authority(tmp_path):
    own = make_key("Ministry", make_authority())
    keyring = Keyring(tmp_path / "keys", write_pkcs12(tmp_path / "own.p12", own), "secret")
    assert keyring.signing_key().chain == own.chain
    assert keyring.certificates() == [own.certificate]
    with pytest.raises(InputError, match="RELTEST_SIGNING_PKCS12"):
        keyring.rotate()


def test_the_command_shows_rotates_and_exports(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("RELTEST_HOME", str(tmp_path))
    assert main(["key", "--json"]) == 0
    first = json.loads(capsys.readouterr().out)["current"]
    assert main(["key", "rotate", "--name", "Made-up ministry", "--json"]) == 0
    rotated = json.loads(capsys.readouterr().out)
    assert (rotated["current"]["name"], rotated["earlier"]) == ("Made-up ministry", [first])
    assert main(["key", "export"]) == 0
    exported = capsys.readouterr().out
    assert len(read_certificates(exported.encode(), "export")) == 2
    assert "PRIVATE" not in exported
