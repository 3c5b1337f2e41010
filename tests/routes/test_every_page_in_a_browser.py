"""Each page in the table of routes passes axe: in English on a desk, and in French on a phone."""

import html
import os
import re
from copy import deepcopy
from importlib import import_module
from pathlib import Path

import pytest
from django.contrib.staticfiles import finders
from django.db import transaction
from django.test import Client

from accounts.oidc.provider import Provider
from tests.browser import check_accessible
from tests.routes.test_permissions import AREAS, request_for

pytestmark = [pytest.mark.browser, pytest.mark.usefixtures("quick_pages")]
SITE = "http://localhost"
WIDTHS = {"en": 1280, "fr": 390}
PROVIDER = Provider("https://login.example", "made-up", "made-up", "Staff Login")  # never asked
PICTURES = os.environ.get("PAGE_PICTURES")  # a folder, for whoever wants to look at them all


def fetched(scene, row, language):
    """The responses for a page and its pictures, by address; none if it is no page."""
    users = {"administration": scene.cast.buyer, "supplier": scene.cast.maker}
    users |= {"site administrator": scene.site_administrator, "outsider": scene.cast.rival}
    client = Client(headers={"accept-language": language})
    if "anonymous" not in row.get:
        user = next(user for name, user in users.items() if name in row.get)
        client.force_login(user, "django.contrib.auth.backends.ModelBackend")
    world = scene.world(row.status)
    url, _body = request_for(row, world, world)
    page = client.get(url)
    if not page["Content-Type"].startswith("text/html"):
        return {}
    parts = map(html.unescape, re.findall(r'src(?:set)?="(/(?!static/)[^"]+)"', page.text))
    responses = {url: page} | {part: client.get(part) for part in parts}
    return {
        SITE + address: {"headers": dict(each.headers), "body": each.getvalue()}
        for address, each in responses.items()
    }


def pages_of(scene, settings):
    rows = (row for area in AREAS for row in import_module(f"tests.routes.table.{area}").ROUTES)
    for number, row in enumerate(
        row for row in rows if row.get and not row.name.startswith("api:")
    ):
        settings.RELTEST_SENDS_MAIL = row.mail
        settings.RELTEST_OIDC = PROVIDER
        for language in WIDTHS:
            with transaction.atomic():
                responses = fetched(deepcopy(scene), row, language)
                transaction.set_rollback(True)
            if responses:
                yield f"{number:03}-{row.name.replace(':', '-')}-{language}", language, responses


def test_every_page_is_accessible_in_both_languages(scene, settings, request):
    # They are fetched first: beside Playwright's event loop, Django opens another connection.
    pages, faults, served = list(pages_of(scene, settings)), [], {}

    def serve(route):
        url = route.request.url
        if static := finders.find(url.partition("/static/")[2] or "none"):
            route.fulfill(path=static)
        else:
            route.fulfill(**served.get(url, {"status": 404}))

    page = request.getfixturevalue("chromium").new_page()
    page.route("**/*", serve)
    for name, language, responses in pages:
        served.update(responses)
        page.set_viewport_size({"width": WIDTHS[language], "height": 900})
        assert page.goto(next(iter(responses))).ok, name
        if PICTURES:
            page.screenshot(path=Path(PICTURES, f"{name}.png"), full_page=True)
        try:
            check_accessible(page)
        except AssertionError as fault:
            faults.append(f"{name}: {fault}")
    assert len(pages) > 200
    assert not faults, "\n".join(faults)
