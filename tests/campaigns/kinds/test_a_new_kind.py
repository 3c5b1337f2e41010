"""The recipe in docs/architecture.md, followed for a made-up kind: at most so many failures."""

from dataclasses import dataclass

import pytest
from django.urls import clear_url_caches, get_resolver
from rest_framework import serializers

from accounts.forms import numbers
from analysis.kinds import KINDS
from analysis.kinds.base import Words
from analysis.kinds.condition import Condition, ConditionResult, sentence
from campaigns.api import kinds, urls
from campaigns.kinds import PRESENTATIONS
from campaigns.kinds.base import Presentation, Shape
from campaigns.kinds.display import Column, Table, Terms
from campaigns.kinds.forms import CriterionForm
from campaigns.models import Requirement
from campaigns.services.campaigns import close_campaign
from plans.decision import Outcome
from reports.issuing import ReportOptions, issue_report, keyring
from reports.verification.recomputation import check_results
from reports.verification.verify import verify
from tests.campaigns.kinds.cases import END, run, text_of, url
from tests.cast import PASSWORD
from tests.reports.cases import pages_of, proof_in


@dataclass(frozen=True)
class Cap:
    most: int


@dataclass(frozen=True, kw_only=True)
class CapResult(ConditionResult):
    count: int


class CapKind(Condition):
    name, criterion_type, result_type = "failure_cap", Cap, CapResult

    def values(self, cap):
        return {"most": cap.most}

    def read(self, stored):
        return Cap(stored.required("most", int))

    def measure(self, cap, history, counted, judging):
        count = int(counted.sum())
        outcome = Outcome.REJECT if count > cap.most else Outcome.ACCEPT
        so_far = outcome is Outcome.ACCEPT and judging.case.running
        return CapResult(outcome=outcome, provisional=so_far, count=count)

    def words(self, cap, result):
        grounds = sentence(result, f"{result.count} of {cap.most} are used up.")
        return Words(f"At most {cap.most}", str(result.count), "Counting", grounds)

    def details(self, result):
        return {"count": result.count}

    def signed_figures(self, result):
        return (result.count,)


class CapForm(CriterionForm):
    most = numbers.IntegerField(label="Most failures")


class CapShape(Shape):
    most = serializers.IntegerField()


class CapPresentation(Presentation):
    name, label, clause = "failure_cap", "Cap on failures", "“No more than five failures.”"
    form_class, shape = CapForm, CapShape

    def criterion(self, values):
        return Cap(**values)

    def terms(self, cap, unit, result):
        return Terms([f"Failure number {cap.most + 1} rejects."])

    def tables(self, result):
        return [Table("The tally", [Column("Counted")], [[f"{result.count} in all"]])]


@pytest.fixture
def registered():
    """What the two lines in the registries do when reltest starts."""
    routes = get_resolver().namespace_dict["api"][1].url_patterns
    KINDS.append(CapKind())
    PRESENTATIONS.append(CapPresentation())
    routes[:0] = urls.campaign_patterns(kinds.adding_routes()[-1:])
    clear_url_caches()
    yield
    del KINDS[-1], PRESENTATIONS[-1], routes[0]
    clear_url_caches()


@pytest.mark.usefixtures("registered")
def test_two_modules_take_a_kind_from_its_form_to_a_verified_report(cast, signed_in, api):
    campaign, client = cast.draft(plan=None), signed_in(cast.buyer)
    assert "No more than five" in text_of(client.get(url("choose-clause", campaign)))
    client.post(url("add-requirement", campaign, "failure_cap"), {"most": 5})
    program = api(cast.buyer, campaign)
    added = program.post("requirements/failure-cap/", {"most": 2, "title": "Strict"}).json()
    assert (added["characteristic"], added["plan"]["most"]) == ("failure_cap", 2)
    assert "Failure number 6 rejects." in text_of(client.get(url("specification", campaign)))

    run(cast, campaign)
    page = text_of(client.get(Requirement.objects.first().get_absolute_url()))
    assert "Met so far. 3 of 5 are used up." in page
    assert "The tally Counted 3 in all" in page
    findings = program.get("result/").json()["findings"]
    assert [(each["verdict"], each["provisional"]) for each in findings] == [
        ("accept", True),
        ("reject", False),
    ]

    close_campaign(cast.buyer, campaign, logs_complete_through=END)
    pdf = bytes(
        issue_report(cast.buyer, campaign, ReportOptions("final"), password=PASSWORD).content
    )
    cover, *rest = pages_of(pdf)
    assert "Strict At most 2 3 Counting Does not comply" in cover
    assert "The tally Counted 3 in all" in " ".join(rest)
    assert verify(pdf, keyring().current_and_earlier()).to_json()["verified"]
    forged = proof_in(pdf)
    forged["results"]["findings"][1]["result"]["count"] = 2
    assert "count is stated as 2" in check_results(forged).check.detail
