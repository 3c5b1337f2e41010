"""The French catalogue is sound. `make messages` updates and compiles it."""

import re

import polib
import pytest

from tests.languages.catalogue import MO_FILE, PO_FILE

PLACEHOLDER = re.compile(r"%(?:\(\w+\))?[\d.]*[sdgfr%]|\{\w*\}|</?\w+[^>]*>|--[a-z-]+")


@pytest.fixture(scope="module")
def catalogue():
    return polib.pofile(PO_FILE)


def pairs(entry):
    """Each English form with its French."""
    if entry.msgid_plural:
        return zip((entry.msgid, entry.msgid_plural), entry.msgstr_plural.values(), strict=True)
    return [(entry.msgid, entry.msgstr)]


def test_nothing_is_empty_fuzzy_or_set_aside(catalogue):
    assert [entry.msgid for entry in catalogue if not entry.translated()] == []


def test_the_french_keeps_every_placeholder_tag_and_option(catalogue):
    def kept(text):
        found = PLACEHOLDER.findall(text)
        # Those with no name are filled in order.
        return sorted(found), [each for each in found if re.match(r"%[^(%]", each)]

    assert [
        english
        for entry in catalogue
        for english, french in pairs(entry)
        if kept(english) != kept(french)
    ] == []


def test_the_compiled_catalogue_is_up_to_date(catalogue):
    def content(entries):
        return {(entry.msgctxt or "", *pair) for entry in entries for pair in pairs(entry)}

    assert content(polib.mofile(MO_FILE)) ^ content(catalogue) == set(), "Run make messages."
