import pytest

from tests.cast import make_user


@pytest.fixture
def site(api, cast):
    return api(make_user("site", "Buying Office", "administration", is_site_administrator=True))


def test_a_deactivation_shows_in_the_list_and_the_events(site, cast):
    assert not site.post(f"site/people/{cast.rival.pk}/deactivate/", {"reason": "Left"}).data[
        "active"
    ]
    [listed] = site.get("site/people/?active=false").json()["results"]
    [event] = site.get("site/events/?action=account deactivated").json()["results"]
    assert listed["email"] == event["subject"] == "rival@example.org"
    assert (event["reason"], event["changes"]) == ("Left", {"tokens_revoked": 0})


def test_an_invitation_founds_its_organisation_and_gives_its_link_once(site):
    guest = {"email": "guest@example.org", "organisation": "Lab", "kind": "auditor"}
    sent = site.post("site/invitations/", guest).json()
    assert "/join/" in sent.pop("link")
    assert site.get("site/invitations/").json()["results"] == [sent]
    assert site.get("site/organisations/").json()["results"][-1]["name"] == "Lab"
