"""A and B run from hour 0, and S is a spare. It is hour 100, so T* is 200 if nothing stops."""

import pytest

from campaigns.models import Failure
from tests.campaigns.services.test_stops import clock, fleet  # noqa: F401
from tests.cast import hour


def typed(number):
    return f"{hour(number):%Y-%m-%dT%H:%M}"


@pytest.fixture
def pages(cast, client, fleet):  # noqa: F811
    client.force_login(cast.maker)
    fleet.get = lambda path: client.get(fleet.campaign.get_absolute_url() + path, follow=True)
    fleet.post = lambda path, **data: client.post(fleet.campaign.get_absolute_url() + path, data)
    return fleet


@pytest.mark.parametrize(
    ("answer", "time"),
    [({"aftermath": "down"}, 110), ({"aftermath": "running"}, 200), ({"end_period": "on"}, 110)],
)
def test_a_new_failure_ignores_fields_that_its_answer_hides(pages, answer, time):
    hidden = {"restored_at": "nonsense", "replaced_by": "S"} if "aftermath" in answer else {}
    pages.post("failures/log/", item="A", at=typed(10), **answer, **hidden)
    assert (pages.time, Failure.objects.get().replaced_by) == (time, None)


@pytest.mark.parametrize(
    ("aftermath", "field"), [("restored", "restored_at"), ("replaced", "replaced_by")]
)
def test_an_answer_needs_its_field(pages, aftermath, field):
    page = pages.post("failures/log/", item="A", at=typed(10), aftermath=aftermath)
    assert (list(page.context["form"].errors), Failure.objects.count()) == ([field], 0)


@pytest.mark.parametrize(("failed", "offered"), [(10, None), (90, hour(100))])
def test_back_in_service_offers_now_only_after_a_short_stop(pages, failed, offered):
    failure = pages.fail(pages.a, failed, stopped=True)
    page = pages.get(f"items/{pages.a.pk}/back-in-service/")
    assert page.redirect_chain[0][0].endswith(f"failures/{failure.pk}/restore/")
    assert page.context["form"]["restored_at"].initial == offered


def test_the_failures_page_follows_its_stop(pages):
    failure = pages.fail(pages.a, 10, stopped=True)
    path = f"failures/{failure.pk}/"
    assert "Swap in a spare" in pages.get(path).text
    assert pages.get("failures/spares/").json() == {"suggestions": ["S", "T"]}
    pages.post(f"{path}swap-in/", replaced_by="S", restored_at=typed(14))
    assert "down for 4" in pages.get(path).text
    pages.post(f"{path}swap-back/", swapped_back_at=typed(60))
    assert ("A swapped back in" in pages.get(path).text, pages.time) == (True, 196)
