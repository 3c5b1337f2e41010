"""The page of account events shows no stored key or code."""

import ast

from django.utils import translation

from accounts.event_wording import DETAILS, details_of
from accounts.events import describe
from accounts.models import AccountEvent
from tests.languages.catalogue import ROOT, python_files


def keys_described():
    sources = ((ROOT / path).read_text("utf-8") for path in python_files())
    for source in (text for text in sources if "account_event" in text and "describe(" in text):
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Call) and ast.unparse(node.func) == "describe":
                yield from (keyword.arg for keyword in node.keywords)


def test_every_key_of_an_event_has_its_words():
    assert set(keys_described()) == set(DETAILS), "List each key in accounts/event_wording.py."


def test_keys_codes_and_truth_values_are_shown_in_french():
    event = AccountEvent(changes=describe(kind="supplier", mailed=False, new="fr"))
    with translation.override("fr"):
        shown = [detail.replace("\xa0", " ") for detail in details_of(event)]
    assert shown == ["Type : Fournisseur", "Lien à envoyer par courriel : non", "Après : Français"]
