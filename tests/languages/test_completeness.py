"""The catalogue holds every message of the source and the templates, and nothing else."""

import os
import shutil

import polib
import pytest

from accounts.catalogue import messages_of
from campaigns.audit.wording import OURS
from tests.languages.catalogue import PO_FILE, extract


def keys(entries):
    return {(entry.msgctxt, entry.msgid, entry.msgid_plural) for entry in entries}


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    if not shutil.which("xgettext"):
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("finding the messages needs GNU gettext")
    return keys(polib.pofile(extract(tmp_path_factory.mktemp("messages"))))


@pytest.fixture(scope="module")
def translated():
    return keys(polib.pofile(PO_FILE).translated_entries())


def test_every_message_has_its_french(marked, translated):
    assert marked - translated == set(), "Run make messages, and translate what it adds."


def test_the_catalogue_holds_nothing_else(marked, translated):
    assert translated - marked == set(), "Run make messages."


def test_our_stored_words_can_all_be_translated():
    assert set(OURS) - {english for forms in messages_of("fr") for english in forms} == set()
