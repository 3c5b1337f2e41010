import gettext
import re

from tests.reports.french import PO_FILE, ROOT, catalogue, report_messages

PLACEHOLDER = re.compile(r"%\(\w+\)[\d.]*\w|%[sd%]|</?\w+>")


def test_every_message_that_a_report_can_show_has_its_french():
    french = catalogue()
    messages = report_messages().items()
    missing = [
        f"{path.relative_to(ROOT)}: {text}" for text, path in messages if not french.get(text)
    ]
    assert not missing, f"Translate these in {PO_FILE.relative_to(ROOT)}:\n" + "\n".join(missing)


def test_the_french_keeps_every_placeholder():
    for english, french in catalogue().items():
        if english:
            assert sorted(PLACEHOLDER.findall(french)) == sorted(PLACEHOLDER.findall(english))


def test_the_compiled_catalogue_is_up_to_date():
    with PO_FILE.with_suffix(".mo").open("rb") as file:
        compiled = gettext.GNUTranslations(file)._catalog
    assert catalogue().items() <= compiled.items(), "Run msgfmt as the top of django.po says."
