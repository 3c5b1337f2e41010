import pytest
from django.urls import reverse

from campaigns.kinds import simulated
from campaigns.models import Requirement
from campaigns.services import requirements
from campaigns.services.requirements import add_criterion
from plans.catalogue import catalogue_plan
from plans.simulation.detection import design_detection
from plans.text import InputError
from tests.campaigns.acceptance.cases import OUTAGE


def add(client, draft, characteristic, values):
    return client.post(
        reverse("campaigns:add-requirement", args=[draft.pk, characteristic]), values
    )


@pytest.mark.parametrize(
    ("hours", "advice"), [(8760, "enough for a field"), (100, "Too few failures")]
)
def test_the_method_for_a_global_rate_follows_the_failures_expected(
    cast, draft, signed_in, hours, advice
):
    url = reverse("campaigns:choose-requirement", args=[draft.pk])
    assert (
        advice in signed_in(cast.buyer).get(url, {"mtbf": 10_000, "items": 20, "each": hours}).text
    )


def test_a_designed_plan_is_stored_whole(cast, draft, signed_in):
    add(
        signed_in(cast.buyer),
        draft,
        "detection_probability",
        {"p0": "90 %", "alpha": "0.1", "d": 3},
    )
    stored = Requirement.objects.last()
    assert (stored.title, stored.plan["n"], stored.plan["c"]) == ("Detection probability", 25, 4)


@pytest.mark.parametrize(
    ("characteristic", "values", "field"),
    [
        ("detection_probability", {"p0": "90", "alpha": "10%", "d": 3}, "p0"),
        ("detection_probability", {"p0": "0.5", "alpha": "10%", "n": 1}, "n"),
        ("mean_duration", {"activity": "repair", "m0": 0, "alpha": "10%", "d": 2}, "m0"),
        ("partial_unavailability", {"limit": 2, "unit": "fraction"}, "limit"),
    ],
)
def test_a_refusal_stands_beside_its_field(cast, draft, signed_in, characteristic, values, field):
    response = add(signed_in(cast.buyer), draft, characteristic, values)
    assert list(response.context["form"].errors) == [field]


def test_the_planner_hands_its_design_to_a_draft(cast, draft, signed_in):
    asked = {"k": 1, "m": 4, "p1": "85%", "p2": "10%", "q1": "65%", "q2": "20%", "alpha": "10%"}
    client = signed_in(cast.buyer)
    page = client.get(reverse("simulation-planner", args=["localisation"]), asked)
    assert "32.0986" in page.text
    ((_name, url),) = page.context["drafts"]
    assert client.get(url).context["form"]["m"].value() == "4"


def test_tabs_follow_the_methods_in_use(cast, campaign, signed_in):
    def tabs(one):
        view = signed_in(cast.maker).get(one.get_absolute_url()).context["view"]
        return {str(tab.label) for tab in view.tabs} & {"Simulation", "Failures"}

    assert (tabs(campaign), tabs(cast.running())) == ({"Simulation"}, {"Failures"})


def test_a_plan_with_more_trials_than_a_campaign_holds_is_refused(cast, draft, monkeypatch):
    monkeypatch.setattr(simulated, "MAX_SCHEDULED", 25)
    add_criterion(cast.buyer, draft, design_detection(0.9, 0.1, n=25))
    with pytest.raises(InputError, match="takes 26 trials"):
        add_criterion(cast.buyer, draft, design_detection(0.9, 0.1, n=26))


def test_one_requirement_too_many_is_refused(cast, draft):
    for number in range(requirements.MAX_REQUIREMENTS - 1):  # The draft has one.
        add_criterion(cast.buyer, draft, OUTAGE, title=f"Outage {number}")
    with pytest.raises(InputError, match="holds at most"):
        add_criterion(cast.buyer, draft, OUTAGE)


def test_a_prediction_cannot_be_given_a_field_plan(cast, draft):
    predicted = add_criterion(cast.buyer, draft, OUTAGE)
    with pytest.raises(InputError, match="not verified by field data"):
        requirements.change_plan(cast.buyer, predicted, catalogue_plan("4:2", 1000))
