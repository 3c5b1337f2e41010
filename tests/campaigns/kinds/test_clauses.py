from datetime import date

import pytest

from analysis.kinds.availability import AvailabilityTarget
from analysis.kinds.item_time import LeastItemTime
from analysis.kinds.pattern import PatternLimit
from analysis.kinds.windows import WindowTarget
from analysis.month_span import MonthSpan
from campaigns.fleet.figures import groups_of
from campaigns.models import Failure, Requirement
from campaigns.services.campaigns import close_campaign
from campaigns.services.sign_offs import sign_off
from plans.catalogue import catalogue_plan
from reports.issuing import ReportOptions, issue_report
from tests.api import refusal
from tests.campaigns.kinds.cases import END, quarter, text_of, url
from tests.cast import PASSWORD, hour
from tests.reports.cases import pages_of

AVAILABLE = AvailabilityTarget(0.97)
MONTHLY = WindowTarget(500, 1, span=MonthSpan(date(2024, 1, 1), 3), monthly_time=750)
WINDOWS = {
    "mtbf": "20,000",
    "months": 12,
    "rule": "every",
    "span_months": 24,
    "first_month": "2024-01",
    "monthly_time": "40000 km",
}


@pytest.mark.parametrize(
    ("kind", "values", "field", "advice"),
    [
        ("availability", {"minimum": "99.5"}, "minimum", "like 0.995 or 99.5 %"),
        ("availability", {"minimum": "99 %", "first_month": "May"}, "first_month", "2026-03"),
        ("windows", WINDOWS | {"monthly_time": 9, "span_months": 6}, "span_months", "Lengthen it"),
        ("availability", {"minimum": "99 %", "span_months": 3}, "first_month", "first of these"),
        ("windows", WINDOWS | {"first_month": "", "monthly_time": 9}, "first_month", "first of"),
        ("pattern", {"failures": 3, "share": "5 %"}, "failures", "not both"),
        ("pattern", {"share": "1"}, "share", "1 % or 100 %"),
        ("item_time", {"time": "5 km"}, "time", "km"),
    ],
)
def test_a_bad_value_is_explained_beside_its_field(
    cast, draft, signed_in, kind, values, field, advice
):
    errors = (
        signed_in(cast.buyer)
        .post(url("add-requirement", draft, kind), values)
        .context["form"]
        .errors
    )
    assert list(errors) == [field]
    assert advice in errors[field][0]


def test_nobody_is_told_to_close_before_a_clauses_months_are_over(cast, api, signed_in, clock):
    clock.hours = 2300
    year = AvailabilityTarget(0.97, span=MonthSpan(date(2024, 1, 1), 12))
    for clause, is_told in ((AVAILABLE, True), (year, False)):
        campaign = quarter(cast, clause, plan=catalogue_plan("4:2", 40))
        page = text_of(signed_in(cast.buyer).get(url("overview", campaign)))
        assert ("A verdict is reached" in page) == is_told
    assert "1 of them only so far" in api(cast.buyer, campaign).get("result/").json()["sentence"]


def test_availability_takes_a_unit_of_time_and_keeps_it(cast, api):
    in_km, in_hours = (api(cast.buyer, cast.draft(plan=None, unit=unit)) for unit in ("km", "h"))
    assert "unit of time" in in_km.post("requirements/availability/", {"minimum": 0.9}).text
    bad = in_hours.post("requirements/availability/", {"minimum": 0.9, "first_month": "2026-13"})
    assert refusal(bad)[:2] == (400, "first_month")
    added = in_hours.post("requirements/availability/", {"minimum": 0.9, "first_month": "2026-03"})
    assert added.json()["plan"]["first_month"] == "2026-03"
    version = in_hours.get("").json()["version"]
    assert in_hours.patch("", {"version": version, "unit": "km"}).status_code == 409


@pytest.mark.parametrize(
    ("kind", "values"),
    [("item-time", {"time": 500}), ("windows", {"mtbf": 9, "months": 1, "monthly_time": 9})],
)
def test_the_unit_cannot_change_under_an_amount(cast, api, kind, values):
    program = api(cast.buyer, cast.draft(plan=None))
    assert program.post(f"requirements/{kind}/", values).status_code == 201
    version = program.get("").json()["version"]
    assert "states its amounts in h" in program.patch("", {"version": version, "unit": "d"}).text


def test_a_window_target_shows_its_risks_before_and_after_it_is_added(cast, signed_in, api):
    # At two failures a month, a fleet on target passes one window 55.4 % and all 13 about 19 %.
    draft, client = cast.draft(plan=None, unit="km"), signed_in(cast.buyer)
    address, row = url("add-requirement", draft, "windows"), "20,000 km 55 % 19 %"
    assert row in text_of(client.post(address, WINDOWS | {"preview": "alone"}))
    assert not Requirement.objects.exists()
    client.post(address, WINDOWS)
    page = text_of(client.get(url("specification", draft)))
    assert row in page
    assert "through bad luck alone: the chance is 81 %" in page
    (stored,) = api(cast.maker, draft).get("requirements/").json()["results"]
    expected = {"mtbf": 20_000, "one_window": 0.554, "clause": 0.189}
    assert stored["risks"]["chances"][2] == pytest.approx(expected, abs=0.006)


def test_each_clause_shows_its_evidence_on_its_page_and_in_the_report(cast, signed_in):
    campaign = quarter(cast, AVAILABLE, MONTHLY, PatternLimit(2, days=30), LeastItemTime(500))
    evidence = [
        # 2,230/(2,230 + 54), and outages of 4, 10 and 40 h.
        (
            "Availability 97.64 %",
            "Mean down time 18 h Median down time 10 h",
            "2024-02-11 16:00 A 40 h",
        ),
        # January has 744 + 100 - 14 h, and February 696 - 40 h.
        ("Jan. 2024 830 h 2 415 h Missed", "Feb. 2024 656 h 1 656 h Reached", "The true risks"),
        ("The failures that make the pattern", "2024-01-05 04:00 A Fan", "2024-01-13 12:00 A Fan"),
        ("B 100 h 400 h",),
    ]
    client = signed_in(cast.auditor)
    pages = [text_of(client.get(each.get_absolute_url())) for each in Requirement.objects.all()]
    assert (
        f"/failures/{Failure.objects.last().pk}/"
        in client.get(Requirement.objects.first().get_absolute_url()).text
    )
    assert "The equipment breaks 2 clauses" in text_of(client.get(url("overview", campaign)))
    # Issuing verifies the report, and so recomputes it.
    report = issue_report(cast.buyer, campaign, ReportOptions("interim"), password=PASSWORD)
    printed = " ".join(pages_of(bytes(report.content)))
    assert "measured availability Met so far" in printed
    assert "Every failure and its class" in printed
    for page, expected in zip(pages, evidence, strict=True):
        assert [each for each in expected if each not in page or each not in printed] == []


@pytest.mark.parametrize(
    ("m0", "clause", "conclusion", "lead"),
    [
        # Plan 4:2 accepts no failure at 2.2 m0, which is 88 h for an m0 of 40 h.
        (800, AVAILABLE, "continue", "Every further clause is met so far."),
        (
            40,
            AVAILABLE,
            "accept",
            "Provisionally accepted. The test plan accepted on 2 January 2024.",
        ),
        (
            40,
            LeastItemTime(500),
            "continue",
            "Undecided. 1 clause of the contract is still to be met.",
        ),
        (40, PatternLimit(2), "reject", "Provisionally rejected. The equipment breaks 1 clause"),
    ],
)
def test_the_overview_weighs_the_plan_and_its_clauses(
    cast, signed_in, api, m0, clause, conclusion, lead
):
    campaign = quarter(cast, clause, plan=catalogue_plan("4:2", m0))
    page = text_of(signed_in(cast.buyer).get(url("overview", campaign)))
    assert lead in page
    assert "MTBF found" in page
    assert ("Available 97.64 % of the time" in page) is (clause is not AVAILABLE)
    assert api(cast.buyer, campaign).get("result/").json()["conclusion"] == conclusion


def test_clauses_alone_accept_only_at_the_close_and_on_agreed_time(
    cast, api, mail_set_up, mailoutbox, django_capture_on_commit_callbacks
):
    def conclusions():
        result = api(cast.buyer, campaign).get("result/").json()
        return result["conclusion"], result["agreed_conclusion"]

    with django_capture_on_commit_callbacks(execute=True):
        campaign = quarter(cast, PatternLimit(3))
    assert not [mail for mail in mailoutbox if "verdict" in mail.subject]
    assert conclusions() == ("continue", "continue")
    assert [(each.test_time, each.relevant_failures) for each in groups_of(campaign)] == [(2230, 3)]
    for party in (cast.maker, cast.buyer):
        sign_off(party, campaign, through=hour(2000))
    with django_capture_on_commit_callbacks(execute=True):
        close_campaign(cast.buyer, campaign, logs_complete_through=END)
    assert "The verdict on “Pattern failures” has changed" in mailoutbox[-1].subject
    assert conclusions() == ("accept", "continue")
