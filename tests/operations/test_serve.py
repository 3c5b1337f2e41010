import os
import re
import signal
import socket
from contextlib import ExitStack
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from importing.limits import MAX_BYTES
from reltest_site.serving.probe import is_healthy
from reltest_site.serving.web import MAX_REQUEST
from tests.installation import Client, Installation, wait_for
from tests.postgres import free_port
from tests.reports.authority import make_key, write_pkcs12

pytestmark = [pytest.mark.processes, pytest.mark.slow]
FIRST_RUN = r"first account: (\S+)"


@pytest.fixture(scope="module")
def empty(migrated_installation):
    return migrated_installation()


@pytest.fixture(scope="module")
def server(empty):
    with empty.serving("--no-worker") as process:
        yield process


def has_ended(process_id):
    with os.popen(f"ps -o stat= -p {process_id}") as listing:
        return listing.read().strip()[:1] in ("", "Z")


def test_servers_that_start_together_share_one_schema_secret_and_key(new_installation, kind):
    installation = new_installation(kind)
    with ExitStack() as stack:
        servers = [stack.enter_context(installation.serving("--no-worker")) for _ in range(3)]
        assert all(Client(each.url).get("/health").json() == {"status": "ok"} for each in servers)
        assert len({urlsplit(each.awaited(FIRST_RUN)).path for each in servers}) == 1

    applied = installation.query("SELECT app, name FROM django_migrations")
    assert len(applied) == len(set(applied))
    assert len(list(installation.home.glob("keys/certificates/*"))) == 1


def test_the_first_run_link_has_the_real_port_and_stays_out_of_the_log(server):
    link = server.awaited(FIRST_RUN)
    assert link.startswith(f"{server.url}/")
    path, visitor = urlsplit(link).path, Client(server.url)

    assert visitor.get(f"{path}?word=unlogged").status_code == 200
    assert visitor.post(path).status_code == 403  # Django logs this refusal with its path.

    server.awaited(r"GET \S+\[hidden\]/? 200")
    assert "Forbidden" in server.log
    assert server.log.count(path.strip("/").rpartition("/")[2]) == 1
    assert "unlogged" not in server.log


def test_pages_come_with_their_static_files(server):
    visitor = Client(server.url)
    files = re.findall(r'"(/static/[^"]+)"', visitor.get("/verify/").text)
    assert files
    assert all(visitor.get(path).status_code == 200 for path in files)


def test_only_the_health_route_answers_under_an_unknown_name(server):
    visitor, headers = Client(server.url), {"Host": "elsewhere.example"}
    assert visitor.get("/verify/", headers=headers).status_code == 400
    assert visitor.get("/health", headers=headers).status_code == 200


def test_the_probe_tells_a_server_from_none(server):
    assert is_healthy(urlsplit(server.url).port)
    assert not is_healthy(free_port())


def test_a_body_over_the_limit_is_refused_before_it_is_sent(server):
    connection = HTTPConnection(urlsplit(server.url).netloc, timeout=60)
    connection.request("POST", "/verify/", headers={"Content-Length": str(MAX_REQUEST + 1)})
    assert connection.getresponse().status == 413
    assert MAX_REQUEST > MAX_BYTES


def test_a_port_in_use_is_said_plainly_and_nothing_is_made(new_installation):
    installation = new_installation()
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        refusal = installation.run("serve", "--port", port, status=2).stderr
    assert f"port {port} is already in use" in refusal
    assert not installation.home.exists()


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_stops_server_and_worker_cleanly(empty, stop):
    """Not forked: Python itself must start and end as it does for a user."""
    with Installation(empty.home).serving() as server:
        server.awaited("taking tasks")
        server.send_signal(stop)
        assert server.wait(60) == 0
        assert has_ended(server.worker_id())
        assert "Traceback" not in server.log


def test_a_killed_worker_is_replaced_and_none_outlives_a_killed_server(empty):
    with empty.serving() as server:
        os.kill(server.worker_id(), signal.SIGKILL)
        second = server.worker_id(2)
        server.awaited("taking tasks")
        assert not has_ended(second)
        server.kill()
        assert wait_for(lambda: has_ended(second))


def test_behind_a_tls_proxy_plain_requests_are_redirected_and_cookies_are_secure(empty):
    with empty.serving("--no-worker", RELTEST_URL="https://reltest.example") as server:
        visitor, host = Client(server.url), {"Host": "reltest.example"}
        plain = visitor.get("/verify/", headers=host, allow_redirects=False)
        forwarded = host | {"X-Forwarded-Proto": "https", "X-Forwarded-For": "192.0.2.7"}
        secure = visitor.get("/verify/", headers=forwarded, allow_redirects=False)

        assert plain.headers["Location"] == "https://reltest.example/verify/?reltest-redirected"
        assert "Secure" in secure.headers["Set-Cookie"]
        assert "max-age=31536000" in secure.headers["Strict-Transport-Security"]
        assert server.awaited(r"(\S+) GET /verify/ 200") == "192.0.2.7"
        assert visitor.get("/health", allow_redirects=False).status_code == 200


def test_without_a_proxy_forwarded_addresses_are_not_believed(server):
    Client(server.url).get("/nowhere", headers={"X-Forwarded-For": "192.0.2.7"})
    assert server.awaited(r"(\S+) GET /nowhere") == "127.0.0.1"


def test_an_expired_certificate_stops_only_the_signing(empty, tmp_path):
    file = write_pkcs12(tmp_path / "own.p12", make_key("Ministry", days=(-20, -10)))
    own = {"RELTEST_SIGNING_PKCS12": str(file), "RELTEST_SIGNING_PASSWORD": "secret"}
    with empty.serving("--no-worker", **own) as server:
        assert Client(server.url).get("/health").status_code == 200
        assert "The signing certificate expired on" in server.log
