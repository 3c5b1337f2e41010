import asyncio
import threading
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from asn1crypto import tsp
from cryptography.hazmat.primitives.asymmetric import rsa
from pyhanko.sign.signers import pdf_signer

from plans.text import InputError
from reports import signing
from reports.verification.verify import verify
from tests.reports.authority import make_authority, make_key, make_timestamper
from tests.reports.cases import case_of, report_on

pytestmark = pytest.mark.usefixtures("quick_pages")


@pytest.fixture
def time_service():
    """pyHanko's dummy behind a local RFC 3161 address. Any path but /stamp is out of order."""
    dummy, certificate = make_timestamper()

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            request = tsp.TimeStampReq.load(self.rfile.read(int(self.headers["Content-Length"])))
            self.send_response(200 if self.path == "/stamp" else 503)
            self.send_header("Content-Type", "application/timestamp-reply")
            self.end_headers()
            self.wfile.write(dummy.request_tsa_response(request).dump())

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield f"http://127.0.0.1:{server.server_port}", certificate
        server.shutdown()


def test_an_authoritys_key_verifies_by_its_own_certificate_or_the_authoritys():
    authority = make_authority()
    key = make_key("Ministry", authority, key=rsa.generate_private_key(65537, 2048))
    pdf = report_on(case_of(), key)
    assert verify(pdf, [key.certificate]).verified
    assert verify(pdf, [authority.certificate]).verified
    assert not verify(pdf, [make_key("Another customer", authority).certificate]).verified
    assert not verify(pdf, [make_authority().certificate]).verified


def test_signing_and_verifying_work_inside_an_event_loop():
    async def both(key):
        return verify(report_on(case_of(), key), [key.certificate])

    assert asyncio.run(both(make_key("Ministry"))).verified


def test_an_expired_certificate_signs_nothing():
    with pytest.raises(InputError, match="valid only from"):
        report_on(case_of(), make_key("Ministry", days=(-20, -10)))


@pytest.mark.parametrize(("days_ago", "verified"), [(15, True), (5, False)])
def test_a_certificate_is_judged_as_of_the_signing(monkeypatch, days_ago, verified):
    class Earlier(datetime):
        @classmethod
        def now(cls, tz=None):
            return datetime.now(UTC) - timedelta(days=days_ago)

    monkeypatch.setattr(pdf_signer, "datetime", Earlier)
    monkeypatch.setattr(signing, "check_in_force", lambda key: None)
    authority = make_authority()
    pdf = report_on(case_of(), make_key("Ministry", authority, days=(-20, -10)))
    assert verify(pdf, [authority.certificate]).verified is verified


def test_a_time_stamp_is_believed_only_from_a_trusted_service(time_service):
    address, certificate = time_service
    key = replace(make_key("Ministry"), timestamp_url=f"{address}/stamp")
    pdf = report_on(case_of(), key)
    trusting, doubting = verify(pdf, [key.certificate, certificate]), verify(pdf, [key.certificate])
    assert trusting.verified
    assert trusting.signer.time_source == "time-stamped by Made-up time service"
    assert doubting.verified
    assert "not from a trusted certificate" in doubting.signer.time_source

    stamped = f"{trusting.signer.signed_at:%Y%m%d%H%M%S}".encode().hex().upper().encode()
    backdated = pdf.replace(stamped, b"31" + stamped[2:])
    assert "time-stamp was changed" in verify(backdated, [key.certificate]).checks[1].detail


def test_a_time_service_that_is_out_of_order_stops_the_signing(time_service):
    key = replace(make_key("Ministry"), timestamp_url=f"{time_service[0]}/broken")
    with pytest.raises(InputError, match="gave no time-stamp"):
        report_on(case_of(), key)
