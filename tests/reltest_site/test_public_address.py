import pytest

from campaigns.services.items import add_items
from plans.text import InputError
from reltest_site import environment

SITE = "https://reltest.example:8443"


def test_the_pages_of_a_list_are_linked_by_the_public_address(api, cast, campaign, settings):
    settings.RELTEST_URL = SITE
    add_items(cast.maker, campaign, ["A", "B", "C"])
    page = api(cast.maker, campaign).get("items/?page=2&page_size=1").json()
    items = f"{SITE}/api/v1/campaigns/{campaign.pk}/items/"
    assert page["next"] == f"{items}?page=3&page_size=1"
    assert page["previous"] == f"{items}?page_size=1"


def test_the_schema_names_the_public_address(db, client, settings):
    settings.RELTEST_URL = SITE
    assert client.get("/api/v1/schema/").json()["servers"] == [{"url": SITE}]


def test_a_sub_path_is_refused_with_the_way_out(monkeypatch):
    monkeypatch.setenv("RELTEST_URL", "https://example.org/reltest/")
    with pytest.raises(InputError, match=r"cannot run under a path.*host name of its own"):
        environment.public_url()


@pytest.mark.parametrize("url", ["https://reltest.example:443/", " HTTPS://Reltest.example "])
def test_the_address_is_kept_as_browsers_send_it(monkeypatch, url):
    """Or forms would be refused, since their origin is compared with it as text."""
    monkeypatch.setenv("RELTEST_URL", url)
    assert environment.public_url() == "https://reltest.example"
