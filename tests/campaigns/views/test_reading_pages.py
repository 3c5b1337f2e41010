import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from campaigns.models import Item, Requirement
from campaigns.services.classifications import propose_classification
from campaigns.services.corrections import void
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from campaigns.services.periods import log_period
from campaigns.services.readings import log_reading
from tests.cast import hour

LISTS = ["overview", "items", "periods", "readings", "failures", "approvals", "audit"]
MARKUP = "<b onclick=x>$\\frac{"


@pytest.fixture
def read(cast, campaign, signed_in):
    client = signed_in(cast.buyer)
    return lambda name, *args, **query: client.get(
        reverse(f"campaigns:{name}", args=[campaign.pk, *args]), query
    )


def add_history(cast, campaign, item, step, name):
    [other] = add_items(cast.maker, campaign, [name], description=name)
    period = log_period(cast.maker, item, start=hour(10 * step), end=hour(10 * step + 5))
    log_reading(cast.maker, other, at=hour(step), value=0)
    for owner in (item, other):
        failure = log_failure(cast.maker, owner, at=period.end, description=name, failure_type=name)
    propose_classification(cast.maker, failure, failure_class="misuse", stress=name, evidence=name)
    void(cast.maker, period, reason=name)
    return failure


def test_lists_make_a_constant_number_of_queries(cast, campaign, item, read, client):
    pages = [lambda name=name: read(name) for name in LISTS]
    pages += [lambda: read("item", item.pk), lambda: client.get("/")]

    def count_queries(page):
        page()
        with CaptureQueriesContext(connection) as queries:
            assert page().status_code == 200
        return len(queries)

    add_history(cast, campaign, item, 0, "First")
    with_few = [count_queries(page) for page in pages]
    for step in range(1, 5):
        add_history(cast, campaign, item, step, f"Item {step}")
        cast.running()
    assert [count_queries(page) for page in pages] == with_few


def test_users_text_stays_text(cast, campaign, item, read):
    failure = add_history(cast, campaign, item, 0, MARKUP)
    requirement = Requirement.objects.get().pk
    pages = [read(name) for name in LISTS] + [read("failure", failure.pk), read("audit-entry", 6)]
    pages += [read("item", failure.item_id), read("chart", requirement, "types")]
    for page in pages:
        assert page.status_code == 200
        assert "<b onclick" not in page.text
    assert "&lt;b onclick" in pages[-2].text


def test_an_item_is_found_by_typing_any_part(cast, campaign, read):
    add_items(cast.maker, campaign, ["X-1700", *(f"17-{number:02d}" for number in range(30))])
    assert read("item-suggestions", q="x-17").json() == {"suggestions": ["X-1700"]}
    assert read("item-suggestions", q="17").json()["suggestions"][:2] == ["17-00", "17-01"]
    assert read("item-suggestions", q="700").json() == {"suggestions": ["X-1700"]}


def test_lists_are_paged_and_searchable(cast, campaign, read):
    add_items(cast.maker, campaign, [f"N{number:03d}" for number in range(120)])
    assert "51 to 100 of 120" in read("items", page=2).text
    assert read("items", q="n119").context["object_list"] == [Item.objects.get(name="N119")]
    assert read("items", page="x", q="\0").status_code == 200


def test_the_home_page_says_what_awaits_each_role(cast, campaign, item, signed_in):
    add_history(cast, campaign, item, 0, "B")
    assert "Decide on 2 proposals" in signed_in(cast.buyer).get("/").text
    supplier_page = signed_in(cast.maker).get("/").text
    assert "Decide on" not in supplier_page
    assert "Bring the time logs up to date" in supplier_page
    assert campaign.name not in signed_in(cast.rival).get("/").text


def test_pages_allow_no_inline_code_and_no_other_host(read):
    policy = read("overview")["Content-Security-Policy"]
    assert "default-src 'none'" in policy
    assert "unsafe" not in policy
