"""A made-up oven test: 231 units for 1,000 h at a factor of 77.645 give 17,935,995 h."""

from dataclasses import replace

import pytest
from django.urls import reverse

from accounts.errors import Conflict
from analysis.kinds.item_time import LeastItemTime
from campaigns.models import Item, Requirement
from campaigns.reversals import known_reversals
from campaigns.services.campaigns import close_campaign, start_campaign, update_campaign
from campaigns.services.failures import log_failure
from campaigns.services.imports import logs
from campaigns.services.items import add_items
from campaigns.services.periods import log_period
from campaigns.services.requirements import add_criterion
from campaigns.statements.digests import specification_digest
from importing import Options
from plans.acceleration import Acceleration, Arrhenius
from plans.catalogue import catalogue_plan
from plans.text import InputError
from reports.issuing import ReportOptions, issue_report, keyring
from reports.verification.verify import verify
from tests.api import refusal
from tests.campaigns.imports.support import files
from tests.campaigns.kinds.cases import quarter, text_of, url
from tests.cast import PASSWORD, hour
from tests.reports.cases import pages_of, proof_in

AGREED = Acceleration(77.645, "Clause 7.2")
OVEN = {"energy": 0.7, "use_celsius": 55, "test_celsius": 125}
BOTH = "17,935,995 h equivalent (231,000 h real)"


def oven(cast, m0=10_000_000, end=1000):
    """Plan 4:2 accepts at 2.2 m0 with no failure."""
    campaign = cast.running(plan=catalogue_plan("4:2", m0, "h"), acceleration=AGREED)
    (batch,) = add_items(cast.maker, campaign, ["Lot"], quantity=231)
    log_period(cast.maker, batch, start=hour(0), end=end and hour(end), quantity=231)
    campaign.refresh_from_db()
    return campaign


def lacking(text, *expected):
    return [each for each in expected if each not in text]


def test_the_page_shows_the_arrhenius_factor_before_it_saves_it(cast, draft, signed_in):
    add_criterion(cast.buyer, draft, LeastItemTime(7764.5))
    draft.refresh_from_db()
    client, page = signed_in(cast.buyer), url("acceleration", draft)
    sent = OVEN | {"basis": "arrhenius", "factor": "out of sight", "version": draft.version}
    shown = text_of(client.post(page, sent | {"preview": "alone"}))
    assert lacking(shown, "counts as 77.645", "each item 7,764 h 100 h") == []
    draft.refresh_from_db()
    assert draft.factor == 1
    assert "not swapped" in text_of(client.post(page, sent | {"test_celsius": 20}))
    assert "is required" in text_of(client.post(page, sent | {"energy": ""}))
    assert "rests on, such as" in text_of(client.post(page, sent | {"basis": "typed", "factor": 9}))
    client.post(page, sent)
    draft.refresh_from_db()
    assert draft.factor == pytest.approx(77.645, abs=5e-4)
    assert "0.7 eV, 55 °C" in text_of(signed_in(cast.maker).get(url("agree-specification", draft)))
    signed_in(cast.buyer).post(page, {"basis": "none", "version": draft.version})
    draft.refresh_from_db()
    assert draft.acceleration == {}


def test_it_is_part_of_the_specification(cast, draft):
    digests = [specification_digest(draft)]
    for agreed in (AGREED, replace(AGREED, grounds="Clause 8"), None):
        update_campaign(cast.buyer, draft, acceleration=agreed)
        draft.refresh_from_db()
        digests.append(specification_digest(draft))
    assert (len(set(digests)), digests[-1]) == (3, digests[0])
    start_campaign(cast.buyer, draft)
    with pytest.raises(Conflict):
        update_campaign(cast.buyer, draft, acceleration=AGREED)


def test_distance_takes_a_typed_factor_but_not_arrhenius(cast):
    assert cast.draft(unit="km", acceleration=AGREED).factor == 77.645
    campaign = cast.draft(plan=None, acceleration=Acceleration.by_arrhenius(Arrhenius(**OVEN)))
    with pytest.raises(InputError, match="cannot apply to km"):
        update_campaign(cast.buyer, campaign, unit="km")


def test_the_api_sets_it_and_names_what_is_wrong(cast, draft, api):
    program = api(cast.buyer, draft)

    def send(acceleration):
        version = program.get("").json()["version"]
        return program.patch("", {"version": version, "acceleration": acceleration})

    stored = send({"arrhenius": OVEN}).json()["acceleration"]
    assert stored == {"factor": pytest.approx(77.645, abs=5e-4), "grounds": "", "arrhenius": OVEN}
    assert send(stored).json()["acceleration"] == stored
    faults = [
        ("acceleration", {}),
        ("acceleration.factor", {"factor": 0.5, "grounds": "Clause 4"}),
        ("acceleration.factor", {"factor": 80, "arrhenius": OVEN}),
        ("acceleration.arrhenius.energy", {"arrhenius": OVEN | {"energy": 700}}),
        ("grounds", {"factor": 5}),
    ]
    assert [refusal(send(sent))[:2] for _, sent in faults] == [(400, at) for at, _ in faults]
    assert send(None).json()["acceleration"] is None


def test_pages_and_api_give_both_times(cast, signed_in, api):
    campaign = oven(cast)
    client, program = signed_in(cast.maker), api(cast.maker, campaign)
    for name in ("overview", "items", "sites"):
        assert "17,935,995 h equivalent 231,000 h real" in text_of(client.get(url(name, campaign)))
    # 22,000,000 h pass. January has 744 h, and 2.3026 failures in T* are 128.4 FIT.
    expected = ("4,064,005 h equivalent (52,341 h real)", "171,864 h real", "at most 128.4 FIT")
    assert lacking(text_of(client.get(url("overview", campaign))), *expected) == []
    (finding,) = program.get("result/").json()["findings"]
    (item,), (group,) = (
        program.get("items/").json()["results"],
        program.get("items/summary/").json()["groups"],
    )
    assert [each["real_time"] for each in (finding["result"], item, group)] == pytest.approx(
        [231_000] * 3
    )
    assert finding["result"]["total_time"] == pytest.approx(17_935_995)
    assert finding["months"][0]["real_time"] == pytest.approx(171_864)


def test_the_forecast_allows_for_it(cast, api, clock):
    clock.hours = 1000
    (finding,) = api(cast.buyer, oven(cast, end=None)).get("result/").json()["findings"]
    # 22,000,000 / 77.645 / 231 = 1,226.6 h, which is 51 days and 2.6 h.
    assert finding["forecast"]["passes_at"].startswith("2024-02-21T02:35")
    assert "(5,544 h real) a day" in finding["forecast"]["grounds"]


def test_a_party_signs_real_hours(
    cast, signed_in, api, mail_set_up, mailoutbox, django_capture_on_commit_callbacks
):
    campaign = oven(cast)
    program, through = api(cast.maker, campaign), {"through": hour(1000).isoformat()}
    form = text_of(signed_in(cast.maker).get(url("sign-off", campaign)))
    assert "Real time 231,000 h Check this against your own log" in form
    assert program.post("sign-offs/", through | {"real_time": 17_935_995}).status_code == 409
    with django_capture_on_commit_callbacks(execute=True):
        signed = program.post("sign-offs/", through | {"real_time": 231_000}).json()
    assert (signed["real_time"], signed["total_time"]) == pytest.approx((231_000, 17_935_995))
    assert any(BOTH in " ".join(mail.body.split()) for mail in mailoutbox)


def test_availability_stays_in_real_time(cast, api):
    campaign = quarter(cast, monitoring=True, acceleration=Acceleration(10.0, "Clause 4"))
    result = api(cast.buyer, campaign).get("result/").json()["findings"][0]["result"]
    found = result["total_time"], result["availability"]["value"]
    assert found == pytest.approx((22_300, 2230 / 2284))


def test_the_planner_counts_a_drafts_days_with_it(cast, signed_in):
    campaign = cast.draft(acceleration=AGREED)
    asked = {"m0": 1000, "stated": "m0", "unit": "h", "items": 231, "days": 10, "d": 3}
    asked |= {"alpha": "10%", "beta": "10%"}
    asked["target"] = f"requirement-{Requirement.objects.get(campaign=campaign).pk}"
    page = signed_in(cast.buyer).get(reverse("planner"), asked)
    assert page.context["need"].available_time == pytest.approx(231 * 240 * 77.645)
    assert "multiplied by 77.645" in text_of(page)


def test_the_report_states_it_and_verifies(cast):
    campaign = oven(cast, m0=5_000_000)
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(1000))
    issued = issue_report(cast.buyer, campaign, ReportOptions("final"), password=PASSWORD)
    pdf = bytes(issued.content)
    first, *others = pages_of(pdf)
    # It accepts at 11,000,000 h, and 11,000,000 / 77.645 = 141,670.
    expected = ("really ran 231,000 h", "only as good as that factor", "141,670 h real", "200 FIT")
    assert lacking(first, *expected) == []
    assert "Clause 7.2" in " ".join(others)
    assert proof_in(pdf)["acceleration"] == AGREED.to_json()
    assert verify(pdf, keyring().current_and_earlier()).to_json()["verified"]


def test_an_import_is_read_in_real_time_and_previewed_in_both(cast):
    campaign = oven(cast)
    parsed = logs.parse_files(campaign, files("item,start,end\nB,@0,@1000"), Options())
    after = logs.preview_import(cast.maker, campaign, parsed)["after"]
    assert (after["real_time"], after["total_time"]) == pytest.approx((232_000, 18_013_640))


def test_the_replay_uses_it_and_the_log_does_not(cast, signed_in):
    """Only with the factor had it been accepted, at 2.2 m0; one failure puts that off to 2.89."""
    campaign = oven(cast, m0=7_000_000)
    log_failure(cast.buyer, Item.objects.get(), at=hour(10), description="Dead")
    campaign.refresh_from_db()
    assert len(known_reversals(campaign)) == 1
    assert "1,000 h" in text_of(signed_in(cast.maker).get(url("periods", campaign)))
