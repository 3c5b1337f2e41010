"""Each page in the table of routes passes axe: in English on a desk, and in French on a phone."""

import os
from importlib import import_module
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from django.contrib.staticfiles import finders
from django.db import transaction
from django.test import Client

from tests.browser import check_accessible
from tests.routes.test_permissions import AREAS, request_for

pytestmark = [pytest.mark.browser, pytest.mark.usefixtures("quick_pages")]
WIDTHS = {"en": 1280, "fr": 390}
PICTURES = os.environ.get("PAGE_PICTURES")  # a folder, for whoever wants to look at them all


def serve(client, route):
    """Answer the browser from the test's own transaction."""
    address = urlsplit(route.request.url)
    if address.path.startswith("/static/"):
        route.fulfill(path=finders.find(address.path.removeprefix("/static/")))
        return
    response = client.get(f"{address.path}?{address.query}", follow=True)
    headers = dict(response.headers)
    route.fulfill(status=response.status_code, headers=headers, body=response.getvalue())


@pytest.mark.parametrize("area", [area for area in AREAS if "api" not in area])
def test_the_pages_are_accessible_in_both_languages(scene, chromium, settings, area):
    cast = scene.cast
    users = {"anonymous": None, "administration": cast.buyer, "supplier": cast.maker}
    users |= {"site administrator": scene.site_administrator, "outsider": cast.rival}
    page, seen, faults = chromium.new_page(base_url="http://localhost"), 0, []
    page.route("**/*", lambda route: serve(client, route))
    for number, row in enumerate(import_module(f"tests.routes.table.{area}").ROUTES):
        if not row.get or row.name.startswith("api"):
            continue
        settings.RELTEST_SENDS_MAIL = row.mail
        with transaction.atomic():
            world = scene.world(row.status)
            url, _body = request_for(row, world, world)
            for language, width in WIDTHS.items():
                client = Client(headers={"accept-language": language})
                if user := next(user for name, user in users.items() if name in row.get):
                    client.force_login(user, "django.contrib.auth.backends.ModelBackend")
                if not client.get(url, follow=True)["Content-Type"].startswith("text/html"):
                    break
                page.set_viewport_size({"width": width, "height": 900})
                assert page.goto(url).ok, url
                assert page.locator("html").get_attribute("lang") == language, url
                if PICTURES:
                    name = f"{area}-{number:02}-{row.name.replace(':', '-')}-{language}.png"
                    page.screenshot(path=Path(PICTURES, name), full_page=True)
                try:
                    check_accessible(page)
                except AssertionError as fault:
                    faults.append(f"{language}: {fault}")
                seen += 1
            transaction.set_rollback(True)
    assert seen
    assert faults == []
