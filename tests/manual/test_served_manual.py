"""The manual as the application serves it, and the Help link that leads to it."""

import re
from urllib.parse import urldefrag

import pytest
from django.template.loader import render_to_string
from django.urls import resolve

from reltest_site.manual import files, pages
from reltest_site.manual.help import HELP, help_for
from tests.browser import check_accessible
from tests.manual import commands
from tests.routes.test_permissions import PATTERNS


def is_alive(url, here=files.CONTENTS):
    path, anchor = urldefrag(url)
    if path and not path.startswith("/manual/"):
        return path.startswith("https://")
    name = resolve(path).kwargs.get("name", files.CONTENTS) if path else here
    if path.startswith("/manual/assets/"):
        return name in files.other_files()
    return name in files.page_files() and (not anchor or f'id="{anchor}"' in pages.page(name).html)


def test_no_link_anchor_or_picture_is_dead():
    links = [
        (name, url)
        for name in files.page_files()
        for url in re.findall(r'(?:href|src)="(.*?)"', pages.page(name).html)
    ]
    assert ("methods", "/manual/plans/#confidence-limits") in links
    assert [(name, url) for name, url in links if not is_alive(url, name)] == []


def test_no_page_has_two_sections_with_one_anchor():
    for name in files.page_files():
        anchors = re.findall(r' id="(.*?)"', pages.page(name).html)
        assert len(anchors) == len(set(anchors)), name


def test_the_contents_list_every_page():
    listed = {link.url for links in pages.contents().values() for link in links}
    assert listed == {pages.address(name) for name in files.page_files().keys() - {files.CONTENTS}}


def test_every_route_has_help():
    assert [route for route in PATTERNS.values() if not help_for(route)] == []


def test_all_help_leads_to_a_page_and_a_section():
    assert [target for target in HELP.values() if not is_alive(pages.address(target))] == []


def test_a_page_links_to_its_own_section_and_an_error_page_to_the_contents(cast, signed_in):
    client = signed_in(cast.buyer)
    assert 'href="/manual/plans/#printed-plans"' in client.get("/planner/printed/").text
    assert 'href="/manual/"' in client.get("/nowhere/").text
    assert 'href="/manual/"' in render_to_string("500.html")


def test_a_french_reader_is_told_that_the_manual_is_in_english(client):
    text = client.get("/manual/glossary/", headers={"Accept-Language": "fr"}).text
    assert '<html lang="fr">' in text
    assert '<article class="card" lang="en">' in text
    assert "uniquement en anglais" in text


@pytest.mark.parametrize(
    "path",
    ["nothing/", "assets/pyproject.toml", "assets/..%2Fpyproject.toml", "assets/..", "assets/%00"],
)
def test_only_the_manuals_own_files_are_served(client, path):
    assert client.get(f"/manual/{path}").status_code == 404


def test_the_command_reference_is_up_to_date():
    assert commands.PAGE.read_text() == commands.reference(), "run python -m tests.manual.commands"


@pytest.mark.browser
def test_the_manual_is_accessible_on_a_phone_without_signing_in(transactional_db, open_page):
    page = open_page(None, 390)
    page.goto("/")
    page.get_by_role("link", name="Help").click()
    page.get_by_role("heading", name="Passwords and lock-out").wait_for()
    for name in files.page_files():
        page.goto(pages.address(name))
        check_accessible(page)
        assert page.evaluate("[...document.images].every(image => image.naturalWidth)"), name
