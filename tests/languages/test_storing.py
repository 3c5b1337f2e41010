"""Nothing that is stored, signed or cached depends on the language of the page."""

import ast
import json

import pytest
from django.core.cache import cache
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.urls import reverse
from django.utils import translation

from accounts.services.users import choose_language
from campaigns.audit.wording import in_own_words
from campaigns.imports.preview import for_a_page
from campaigns.models import AuditEntry, Import, Item, Requirement
from campaigns.results import result_of
from campaigns.services.failures import log_failure
from campaigns.services.imports import uploads
from campaigns.services.periods import log_period, start_items
from campaigns.services.sign_offs import sign_off
from campaigns.statements.digests import result_digest, specification_digest
from campaigns.stored_words import translate_stored
from reports.issuing import ReportOptions, issue_report, keyring
from reports.verification.verify import signed_proof
from tests.campaigns.imports.support import PERIODS, bring, files, standing
from tests.cast import PASSWORD, hour
from tests.languages.catalogue import syntax_trees

LOG = PERIODS + "A,@0,@1500,failure\nB,2024-01-01,2024-01-02,\n"
FRENCH = {"headers": {"Accept-Language": "fr"}}


def played(cast, language):
    """What some days' work in a language leaves behind."""
    cache.clear()
    with transaction.atomic(), translation.override(language):
        campaign = cast.running()
        upload = uploads.start_upload(cast.maker, campaign, files(LOG))
        uploads.confirm_upload(cast.maker, upload, upload.revision)
        start_items(cast.maker, campaign, Item.objects.all(), at=hour(2000))
        sign_off(cast.buyer, campaign, through=hour(100))
        entries = AuditEntry.objects.filter(campaign=campaign)
        stored = [
            list(entries.values_list("action", "subject", "reason")),
            list(Requirement.objects.values_list("title", "plan")),
            upload.preview,
            Import.objects.get().warnings,
            specification_digest(campaign),
        ]
        transaction.set_rollback(True)
    return stored


def test_the_same_work_stores_the_same_words(cast):
    english = played(cast, "en")
    assert english[3], "the file was meant to bring a warning"
    assert played(cast, "fr") == english


def test_no_subject_or_reason_is_translated_before_it_is_stored():
    def is_translated(value):
        calls = (node for node in ast.walk(value) if isinstance(node, ast.Call))
        return any(getattr(call.func, "id", "") in ("_", "gettext", "ngettext") for call in calls)

    assert [
        f"{path}:{node.lineno}"
        for path, tree in syntax_trees().items()
        if "services" in path.parts
        for node in ast.walk(tree)
        if isinstance(node, ast.Assign)
        and getattr(node.targets[0], "attr", "") in ("subject", "reason")
        and is_translated(node.value)
    ] == []


def test_a_cached_result_serves_both_languages(cast, campaign, item, signed_in):
    log_period(cast.maker, item, start=hour(0), end=hour(10))
    log_failure(cast.maker, item, at=hour(50))
    with translation.override("fr"):
        assessment = result_of(campaign).assessment
        digest, french = result_digest(assessment), json.dumps(assessment.to_json())
    assessment = result_of(campaign).assessment
    assert "03/01/2024 02:00" in french
    assert "failure at 2024-01-03 02:00" in json.dumps(assessment.to_json())
    assert result_digest(assessment) == digest

    client = signed_in(cast.buyer)
    chart = reverse(
        "campaigns:chart", args=[campaign.pk, Requirement.objects.get().pk, "staircase"]
    )
    assert "Rejet" in client.get(chart, **FRENCH).text
    assert "Rejet" not in client.get(chart).text


def test_exports_are_the_same_and_import_again(cast, campaign, signed_in):
    bring(cast.maker, campaign, LOG)
    client = signed_in(cast.buyer)
    names = [("export", "periods.csv"), ("export", "failures.csv"), ("audit-export", "csv")]
    urls = [reverse(f"campaigns:{route}", args=[campaign.pk, name]) for route, name in names]
    french = [client.get(url, **FRENCH).getvalue() for url in urls]
    assert french == [client.get(url).getvalue() for url in urls]
    other = cast.running()
    bring(cast.maker, other, *french[:2])
    assert standing(other) == (1524, 1)


def test_an_upload_is_shown_in_the_language_of_its_reader(cast, campaign, signed_in):
    upload = uploads.start_upload(cast.maker, campaign, files(PERIODS + "A,@0,@5,Zork\n"))
    client, page = signed_in(cast.maker), upload.get_absolute_url()
    assert "Que signifie l’événement «\u00a0Zork\u00a0»" in client.get(page, **FRENCH).text
    assert "What does the event “Zork” mean?" in client.get(page).text


def test_the_trail_is_shown_translated(cast, campaign, signed_in):
    bring(cast.maker, campaign, LOG)
    start_items(cast.maker, campaign, Item.objects.all(), at=hour(2000))
    page = signed_in(cast.buyer).get(reverse("campaigns:audit", args=[campaign.pk]), **FRENCH).text
    assert "Fichiers importés" in page
    assert "2 dispositifs" in page


def test_an_english_report_from_a_french_page(cast, campaign, signed_in):
    bring(cast.maker, campaign, LOG)
    choose_language(cast.buyer, "fr")
    with translation.override("fr"):
        report = issue_report(cast.buyer, campaign, ReportOptions("interim"), password=PASSWORD)
    pdf = bytes(report.content)
    proof = json.dumps(signed_proof(pdf, keyring().certificates()), ensure_ascii=False)
    assert not set("éè«") & set(proof)
    sent = {"report": SimpleUploadedFile("report.pdf", pdf)}
    assert "Vérifié\u00a0: le rapport" in signed_in(cast.buyer).post("/verify/", sent).text


@pytest.mark.parametrize(
    ("stored", "shown"),
    [
        (
            "An imported file gives other values: a.csv, row 3, column “Failure”.",
            "Un fichier importé donne d’autres valeurs : a.csv, ligne 3, colonne « Failure ».",
        ),
        (
            "which column is the start of the outage? The columns are “Start”, “End”.",
            "quelle colonne donne le début de l’arrêt ? Les colonnes sont “Start”, “End”.",
        ),
        (
            "the period of Start overlaps the one at a.csv, row 2. See also a.csv, row 9.",
            "la période de Start chevauche celle de a.csv, ligne 2. Voir aussi a.csv, ligne 9.",
        ),
        (
            "the meter of 1.5 falls only from 1,200.5 to 3. As a roll-over, that would add 8. "
            "If the reading is a mistake, correct it.",
            "le compteur de 1.5 ne baisse que de 1 200,5 à 3. S’il était repassé par zéro, cela "
            "ajouterait 8. Si le relevé est erroné, corrigez-le.",
        ),
        ("A warning of an earlier release: 100%.", "A warning of an earlier release: 100%."),
    ],
)
def test_a_stored_sentence_is_translated_but_not_what_it_quotes(stored, shown):
    with translation.override("fr"):
        assert " ".join(translate_stored(stored).split()) == shown


def test_what_a_person_typed_is_left_alone():
    with translation.override("fr"):
        assert [in_own_words(text) for text in ("Failure", "3 items")] == [
            "Failure",
            "3 dispositifs",
        ]


def test_a_page_names_no_option():
    assert for_a_page("If they are gaps, say so (--intervals).") == "If they are gaps, say so."
