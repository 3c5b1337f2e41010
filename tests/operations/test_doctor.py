"""`reltest doctor` on whole installations."""

import re
import ssl
from contextlib import closing
from http.client import HTTPConnection

import pytest

from reltest_site.doctor.address import check_address
from reltest_site.doctor.wrong_settings import KNOWN
from tests.installation import ROOT
from tests.mail_server import new_authority, running_mail_server
from tests.postgres import free_port
from tests.reports.time_service import Quiet, serving

pytestmark = [pytest.mark.processes, pytest.mark.slow]


def findings(installation, *words, status):
    document = installation.json("doctor", *words, status=status)
    assert document["passed"] is (status == 0)
    return {each["name"]: f"{each['status']}: {each['detail']}" for each in document["checks"]}


def named(found, status):
    return {name for name, finding in found.items() if finding.startswith(status)}


def contents(installation):
    with installation.connect() as database:
        rows = list(database.iterdump())
    return rows, {
        path: path.read_bytes() for path in installation.home.rglob("*") if path.is_file()
    }


def test_before_the_first_start_it_only_warns_and_creates_nothing(new_installation):
    installation = new_installation()
    printed = installation.run("doctor").stdout
    assert "warning  database    The SQLite file" in printed
    assert "skipped  worker" in printed
    assert "\nNo faults, " in printed
    assert not installation.home.exists()


def test_every_mistake_is_found_in_one_go_and_no_password_is_printed(new_installation):
    installation = new_installation(
        DATABASE_URL=f"postgres://me:hush-1@127.0.0.1:{free_port()}/reltest",
        EMAIL_URL="smtp://me:hush/2@127.0.0.1",
        RELTEST_THREADS="many",
        RELTEST_SECRET_KEY="hush-3",
        RELTEST_OIDC_CLIENT_SECRET="hush-4",
        RELTEST_SIGNING_PKCS12=__file__,
        RELTEST_SIGNING_PASSWORD="hush-5",
        RELTEST_TIMESTAMP_URL=f"http://me:hush-6@127.0.0.1:{free_port()}/hush-7",
        no_proxy="127.0.0.1",
    )
    found = findings(installation, status=1)
    assert named(found, "fault") == {"settings", "database", "key", "time-stamp"}
    assert named(found, "skipped") == {"worker", "mail", "mail-queue", "sign-on", "accounts"}
    wrong = ("EMAIL_URL", "RELTEST_THREADS", "RELTEST_SECRET_KEY", "RELTEST_OIDC_ISSUER")
    assert [name for name in wrong if name not in found["settings"]] == []
    assert "Check that PostgreSQL is running" in found["database"]
    assert "hush" not in str(found)


def test_a_running_installation_and_its_mail(migrated_installation):
    installation = migrated_installation()
    with running_mail_server() as mail:
        installation.environment["EMAIL_URL"] = mail.url
        with installation.serving() as server:
            server.awaited("taking tasks")
            installation.environment["RELTEST_URL"] = server.url
            found = findings(installation, "--strict", status=1)
        assert set(found) - named(found, "ok") - {"fonts"} == {"accounts"}
        assert "no account yet" in found["accounts"]
        assert mail.offered == []

        before = contents(installation)
        found = findings(installation, "--mail-to", "operator@example.org", status=1)
    assert contents(installation) == before
    assert named(found, "fault") == {"worker"}
    assert found["address"].startswith("warning: This machine cannot reach")
    assert [message["To"] for message in mail.taken] == ["operator@example.org"]


def test_a_worker_that_lacks_the_mail_setting_and_a_misspelt_setting(migrated_installation):
    installation = migrated_installation()
    with installation.started("worker") as worker:
        worker.awaited("taking tasks")
        installation.environment |= {"EMAIL_URL": "consolemail://", "RELTEST_SECONDFACTOR": "yes"}
        found = findings(installation, status=1)
    assert found["worker"].startswith("fault: The worker is running, but sends no mail")
    assert found["settings"].startswith("warning: reltest has no such setting: RELTEST_SECONDF")


def test_it_knows_every_setting_of_the_manual():
    manual = "".join(page.read_text() for page in ROOT.glob("docs/*.md"))
    assert set(re.findall(r"RELTEST_(\w+)", manual)) == KNOWN


class ReverseProxy(Quiet):
    def do_GET(self):
        if self.server.fixed:
            return self.answer(self.server.fixed, b"Another site", "text/plain")
        with closing(HTTPConnection(self.server.behind)) as connection:
            connection.request("GET", self.path, headers=self.server.headers)
            response = connection.getresponse()
            self.send_response(response.status)
            if location := response.getheader("Location"):
                self.send_header("Location", location)
            self.end_headers()
            return self.wfile.write(response.read())


def test_the_address_behind_a_proxy(migrated_installation, settings, tmp_path, monkeypatch):
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    new_authority(tmp_path / "authority.pem").issue_cert("127.0.0.1").configure_cert(tls)

    def visit(url, **behaviour):
        settings.RELTEST_URL = url
        monkeypatch.setenv("RELTEST_URL", url)
        vars(proxy).update({"fixed": None, "headers": right} | behaviour)
        return ": ".join(check_address())

    with (
        serving(ReverseProxy, tls) as proxy,
        migrated_installation().serving("--no-worker", RELTEST_URL=proxy.url) as server,
    ):
        url, proxy.behind = proxy.url, server.url.removeprefix("http://")
        right = {"Host": proxy.host, "X-Forwarded-Proto": "https"}
        assert visit(url).startswith("warning: This machine does not trust the certificate")
        monkeypatch.setenv("SSL_CERT_FILE", str(tmp_path / "authority.pem"))
        assert visit(url) == f"ok: reltest answers at {url}."
        assert "send the header X-Forwarded-Proto" in visit(url, headers={"Host": proxy.host})
        assert "refuses the host name" in visit(url, headers=right | {"Host": "other.example"})
        assert "cannot reach reltest (HTTP 502)" in visit(url, fixed=502)
        assert "is not reltest" in visit(url, fixed=200)
        assert f"redirects to {url}/" in visit(server.url)
