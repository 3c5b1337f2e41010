"""A disk that ignores case finds Europe/Paris under any spelling, and Linux does not."""

import zoneinfo
from contextlib import contextmanager
from dataclasses import replace
from importlib.resources import files as package_files

import pytest
from django.db import connection

from campaigns.services.imports import uploads
from plans.text import InputError
from reports.verification.verify import verify
from tests.campaigns.imports.support import bring, files
from tests.importing.support import read
from tests.reports.cases import case_of, proof_in, report_on
from tests.reports.signer import KEY

SPRING = "item,start,end\nA,2024-03-31 00:00,2024-04-01 00:00\n"  # 23 hours in Paris


@contextmanager
def case_blind_disk(folder):
    (folder / "europe").mkdir()
    paris = package_files("tzdata") / "zoneinfo" / "Europe" / "Paris"
    (folder / "europe" / "paris").write_bytes(paris.read_bytes())
    zoneinfo.reset_tzpath([folder, *zoneinfo.TZPATH])
    try:
        yield
    finally:
        zoneinfo.reset_tzpath()
        zoneinfo.ZoneInfo.clear_cache(only_keys=["europe/paris"])


def test_a_log_takes_the_listed_spelling_even_where_another_would_open(tmp_path):
    read(SPRING)  # Lists the zones first: a real disk lists only the true spelling.
    with case_blind_disk(tmp_path):
        assert read(SPRING, time_zone="europe/paris").log.time_zone == "Europe/Paris"


@pytest.mark.parametrize("name", ["EUROPE/PARIS", "Europe\\Paris", "posix/Europe/Paris"])
def test_other_spellings_that_some_system_opens(name):
    assert read(SPRING, time_zone=name).log.time_zone == "Europe/Paris"


def test_a_zone_that_differs_from_machine_to_machine_is_refused():
    with pytest.raises(InputError, match="no time zone called localtime"):
        read(SPRING, time_zone="localtime")


def test_the_api_stores_the_listed_spelling(api, cast, draft, campaign):
    changed = api(cast.buyer, draft).patch(
        "", {"time_zone": "america/new york", "version": draft.version}
    )
    assert changed.json()["time_zone"] == "America/New_York"
    upload = uploads.start_upload(cast.maker, campaign, files(SPRING))
    revised = api(cast.maker, campaign).post(
        f"uploads/{upload.pk}/revise/", {"time_zone": "europe/paris"}
    )
    assert revised.json()["choices"]["time_zone"] == "Europe/Paris"


def test_a_report_made_with_another_spelling_verifies(db, tmp_path, quick_pages):
    log = read(SPRING, time_zone="Europe/Paris").log
    with case_blind_disk(tmp_path):
        pdf = report_on(replace(case_of(), log=replace(log, time_zone="europe/paris")), KEY)
    assert "europe/paris" in str(proof_in(pdf))
    assert verify(pdf, [KEY.certificate]).verified


def test_a_campaign_stored_with_another_spelling_opens(api, cast, campaign, signed_in):
    with connection.cursor() as cursor:
        cursor.execute("UPDATE campaigns_campaign SET time_zone = 'europe/paris'")
    campaign.refresh_from_db()
    bring(cast.maker, campaign, SPRING)
    assert "23 h" in signed_in(cast.auditor).get(campaign.get_absolute_url()).text.replace(
        "\xa0", " "
    )
    assert api(cast.auditor, campaign).get("result/").status_code == 200
