import asyncio
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from pyhanko.sign.signers import pdf_signer

from plans.text import InputError
from reports import signing
from reports.verification.verify import verify
from tests.reports.authority import make_authority, make_key
from tests.reports.cases import blank_pdf, case_of, report_on
from tests.reports.time_service import time_service

pytestmark = pytest.mark.usefixtures("quick_pages")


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


@pytest.mark.parametrize(
    ("days", "cause"), [((-20, -10), "expired on 20"), ((10, 20), "not valid until 20")]
)
def test_a_certificate_out_of_its_dates_signs_nothing(days, cause):
    with pytest.raises(InputError, match=cause):
        signing.sign(blank_pdf(), make_key("Ministry", days=days), "Trial")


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


def test_a_time_stamp_is_believed_only_from_a_trusted_service(tmp_path):
    with time_service(tmp_path) as service:
        key = replace(make_key("Ministry"), timestamp_url=f"{service.url}/stamp")
        pdf, certificate = report_on(case_of(), key), service.certificate
    trusting, doubting = verify(pdf, [key.certificate, certificate]), verify(pdf, [key.certificate])
    assert trusting.verified
    assert trusting.signer.time_source == "time-stamped by Made-up time service"
    assert doubting.verified
    assert "not from a trusted certificate" in doubting.signer.time_source

    stamped = f"{trusting.signer.signed_at:%Y%m%d%H%M%S}".encode().hex().upper().encode()
    backdated = pdf.replace(stamped, b"31" + stamped[2:])
    assert "time-stamp was changed" in verify(backdated, [key.certificate]).checks[1].detail
