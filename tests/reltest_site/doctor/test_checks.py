"""Each check of `reltest doctor` alone, against real servers on loopback."""

import threading
from datetime import UTC, datetime, timedelta

import pytest

from accounts.models import Mail, ProviderLink
from accounts.oidc.provider import Provider
from reltest_site.doctor import examination, installation, reporting, services
from reltest_site.doctor.examination import in_limited_time
from reports.keys import Keyring
from tests.postgres import free_port
from tests.reports.authority import make_key, write_pkcs12
from tests.reports.time_service import time_service


@pytest.fixture
def home(settings, tmp_path):
    settings.RELTEST_HOME = tmp_path / "home"
    return settings.RELTEST_HOME


def assert_finds(finding, status, words):
    assert (finding.status, words in finding.detail) == (status, True), finding


def test_a_check_that_hangs_is_a_fault(monkeypatch):
    monkeypatch.setattr(examination, "PATIENCE_SECONDS", 0.01)
    released = threading.Event()
    assert_finds(in_limited_time(released.wait), "fault", "no answer within")
    released.set()


def test_a_check_that_crashes_is_a_fault_that_quotes_nothing():
    finding = in_limited_time(lambda: {}["a made-up password"])
    assert finding == ("fault", "The check ended with an unexpected error (KeyError).")


def test_debugging_is_a_warning(settings):
    settings.DEBUG = True
    assert_finds(installation.check_settings([]), "warning", "RELTEST_DEBUG")


def test_the_folder(home, settings):
    assert_finds(installation.check_folder(), "warning", "does not exist yet")
    keyring = Keyring.of_installation(home)
    keyring.signing_key()
    assert_finds(installation.check_folder(), "ok", str(home))
    keyring.key_file.chmod(0o644)
    assert_finds(installation.check_folder(), "warning", "signing.pem. Run `chmod 600`")
    settings.RELTEST_HOME = keyring.key_file / "home"
    assert_finds(installation.check_folder(), "fault", "cannot write in")


@pytest.mark.parametrize(
    ("days", "status", "words"),
    [
        ((-10, 61), "ok", "signed as “Ministry”"),
        ((-10, 59), "warning", "expires within 60 days. Have it renewed"),
        ((-10, -1), "fault", "expired on"),
        ((1, 10), "fault", "not valid until"),
    ],
)
def test_the_keys_dates(home, tmp_path, monkeypatch, days, status, words):
    file = write_pkcs12(tmp_path / "own.p12", make_key("Ministry", days=days))
    monkeypatch.setenv("RELTEST_SIGNING_PKCS12", str(file))
    monkeypatch.setenv("RELTEST_SIGNING_PASSWORD", "secret")
    assert_finds(in_limited_time(reporting.check_key), status, words)
    assert not home.exists()


def test_a_damaged_earlier_certificate_is_named(home):
    Keyring.of_installation(home).signing_key()
    (home / "keys/certificates/old.pem").write_text("damaged")
    assert_finds(in_limited_time(reporting.check_key), "fault", "old.pem")


def test_the_time_stamp_service_and_the_clock(tmp_path, monkeypatch):
    class Fast(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime.now(UTC) + timedelta(hours=1)

    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with time_service(tmp_path) as service:
        monkeypatch.setenv("RELTEST_TIMESTAMP_URL", f"{service.url}/403")
        assert_finds(in_limited_time(reporting.check_time_stamps), "fault", "refused the request")
        monkeypatch.setenv("RELTEST_TIMESTAMP_URL", f"{service.url}/stamp")
        assert_finds(in_limited_time(reporting.check_time_stamps), "ok", "gives time-stamps")
        monkeypatch.setattr(reporting, "datetime", Fast)
        assert_finds(in_limited_time(reporting.check_time_stamps), "warning", "differ by 3,6")


def test_missing_fonts_are_named(monkeypatch, tmp_path):
    (tmp_path / "none").write_text(f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>")
    monkeypatch.setenv("FONTCONFIG_FILE", str(tmp_path / "none"))
    assert_finds(reporting.check_fonts(), "warning", "Noto Sans CJK (Debian: fonts-noto-cjk)")


def test_mail_that_failed_is_counted(db):
    assert services.check_mail_queue().status == "ok"
    Mail.objects.create(address="a@example.org", queued_at=datetime.now(UTC), state="failed")
    assert_finds(services.check_mail_queue(), "warning", "late: 1.")


def test_the_provider_up_and_down(provider, settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    assert_finds(services.check_single_sign_on(), "ok", provider.issuer)
    settings.RELTEST_OIDC = Provider(f"http://127.0.0.1:{free_port()}", "id", "made-up", "Staff")
    assert_finds(services.check_single_sign_on(), "fault", "Nobody can sign in through Staff")


def test_accounts_of_a_provider_that_is_gone_are_named(cast):
    assert services.check_accounts().status == "ok"
    ProviderLink.objects.create(user=cast.maker, issuer="https://old.example", subject="1")
    assert_finds(services.check_accounts(), "warning", "no longer set: maker@example.org.")
