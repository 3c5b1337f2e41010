"""Every route, with every method, by every kind of caller. The rows are in table/."""

from importlib import import_module
from pathlib import Path
from urllib.parse import urlencode

import pytest
from django.test import Client, override_settings
from django.urls import URLResolver, get_resolver, reverse

from accounts import totp
from campaigns.services.campaigns import close_campaign
from tests.accounts.authenticator import KEY
from tests.cast import hour
from tests.routes.calling import Callers, encoded
from tests.routes.route import MEMBERS, PUBLIC
from tests.routes.world import World

pytestmark = pytest.mark.usefixtures("quick_pages")
METHODS = ("get", "post", "put", "patch", "delete")
AREAS = sorted(path.stem for path in Path(__file__).with_name("table").glob("*.py"))
TABLE = [row for area in AREAS for row in import_module(f"tests.routes.table.{area}").ROUTES]


def named_patterns(resolver, prefix="", namespace=""):
    for entry in resolver.url_patterns:
        pattern = prefix + str(entry.pattern)
        if isinstance(entry, URLResolver):
            inner = f"{namespace}{entry.namespace}:" if entry.namespace else namespace
            yield from named_patterns(entry, pattern, inner)
        else:
            yield f"{namespace}{entry.name}", pattern


PATTERNS = dict(named_patterns(get_resolver()))


def is_in_campaign(route):
    return "<int:campaign_id>" in PATTERNS.get(route.name, "")


def each(routes):
    return pytest.mark.parametrize("route", routes, ids=lambda route: route.name)


@pytest.fixture(scope="module")
def callers(shared_scene):
    cast, site = shared_scene.cast, shared_scene.site_administrator
    members = {"administration": cast.buyer, "supplier": cast.maker, "auditor": cast.auditor}
    # For speed, the sessions need no table.
    with override_settings(SESSION_ENGINE="django.contrib.sessions.backends.signed_cookies"):
        yield Callers(Client(), members | {"outsider": cast.rival, "site administrator": site})


def request_for(route, world, args_from):
    """The address and body of a valid request, with the campaign brought to the row's status."""

    def made(value, source):
        return value(source) if callable(value) else value

    own = [world.campaign.pk] if is_in_campaign(route) else []
    url = reverse(route.name, args=[*own, *made(route.args, args_from)])
    if query := made(route.query, world):
        url += "?" + urlencode(query, doseq=True)
    body = encoded(made(route.data, world), url)
    if route.status == "closed":
        close_campaign(world.cast.buyer, world.campaign, logs_complete_through=hour(1000))
    return url, body


def refusals(route, method, caller):
    """The statuses that are right for this refusal."""
    if not is_in_campaign(route):
        return {302, 401, 403, 404, 405} if caller == "anonymous" else {403, 404, 405}
    if caller == "anonymous":
        return {302, 401}
    if caller not in MEMBERS:
        return {404}
    return {403} if getattr(route, method, None) else {403, 405}


def check_refused(outcome, statuses, case):
    response = outcome.response
    assert response.status_code in statuses, case
    assert not outcome.changed_tables, case
    if response.status_code == 302:
        assert response.url.startswith(reverse("accounts:sign-in") + "?next="), case


def check_allowed(outcome, method, route, case):
    response = outcome.response
    statuses = {200} if method == "get" else {200, 201, 202, 204, 302, 303}
    assert response.status_code in statuses, (case, outcome.content[:500])
    assert "sign-in/?next=" not in response.get("Location", ""), case
    form = (getattr(response, "context_data", None) or {}).get("form")
    assert not (form and form.errors), case
    assert bool(outcome.changed_tables) == (method != "get" and route.writes), case


def test_every_route_is_in_the_table():
    assert sorted({route.name for route in TABLE} ^ PATTERNS.keys()) == []


def test_no_route_hides_behind_the_name_of_another():
    assert len(list(named_patterns(get_resolver()))) == len(PATTERNS)


@pytest.fixture(autouse=True)
def _known_key(monkeypatch):
    """So that a row can give the code of a new second factor."""
    monkeypatch.setattr(totp, "new_key", lambda: KEY)


@each(TABLE)
@pytest.mark.slow
def test_admits_those_in_the_table_and_nobody_else(route, scene, callers, settings, request):
    settings.RELTEST_SENDS_MAIL = route.mail
    if route.provider:
        request.getfixturevalue("provider")
    cast, world = scene.cast, scene.world(route.status)
    url, body = request_for(route, world, world)
    for caller in sorted(PUBLIC):
        allowed = [method for method in METHODS if caller in getattr(route, method)]
        # These two tell that a route exists, which only matters to those it shuts out.
        shut_out = is_in_campaign(route) and caller not in MEMBERS
        for method in (*METHODS, "head", "options") if shut_out else METHODS:
            outcome, case = callers.send(caller, method, url, body), f"{method} {url} by {caller}"
            if method in allowed:
                check_allowed(outcome, method, route, case)
            else:
                check_refused(outcome, refusals(route, method, caller), case)
            assert "private" in outcome.response["Cache-Control"], case
            if caller in ("outsider", "anonymous"):
                assert cast.maker.organisation.name.encode() not in outcome.content, case


@each([route for route in TABLE if is_in_campaign(route) and "<int:pk>" in PATTERNS[route.name]])
def test_does_not_find_a_record_of_another_campaign(route, scene, callers):
    """Not even for a member of both: their role may differ from one to the other."""
    url, body = request_for(route, scene.world(route.status), World(scene.cast, route.status))
    for method in METHODS:
        for caller in sorted(getattr(route, method)):
            outcome = callers.send(caller, method, url, body)
            check_refused(outcome, {404}, f"{method} {url} by {caller}")
