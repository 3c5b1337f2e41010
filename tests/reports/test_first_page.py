"""Page one must say what the proof does, and no words that someone typed can make it fail."""

from dataclasses import replace

import pytest

from analysis.requirement import Requirement
from plans.catalogue import catalogue_plan, named_plan
from plans.decision import Outcome
from plans.plan import Stated
from plans.stated import StatedMtbf
from reports.content import verdicts
from reports.verification.verify import verify
from tests.reports.cases import case_of, pages_of
from tests.reports.signer import KEY, REJECTED, faults_of, signed

pytestmark = pytest.mark.usefixtures("quick_pages")

ACCEPTED = case_of([], 5000)
HEADLINE = '<p class="headline">Verdict: rejected</p>'


def test_the_true_verdict_hidden_beside_a_false_one(forge):
    hidden = '<p class="headline" style="color: transparent">Verdict: rejected</p>'
    forge({HEADLINE: HEADLINE.replace("rejected", "accepted") + hidden})
    (fault,) = faults_of(signed(name="Verdict: accepted"))  # which is no excuse for a headline
    assert "“Verdict: rejected”, which page one does not say" in fault
    assert "a second verdict, “Verdict: accepted”" in fault


def test_no_way_of_hiding_the_verdict_counts_as_stating_it(forge):
    styles = ("color: white", "opacity: 0.1", "font-size: 1pt", "position: absolute; left: -99cm")
    forge({HEADLINE: "".join(HEADLINE.replace("<p", f'<p style="{each}"') for each in styles)})
    assert "“Verdict: rejected”, which page one does not say" in faults_of(signed())[0]


def test_a_second_verdict_in_small_print_or_in_another_language(forge):
    forge({HEADLINE: HEADLINE + '<p style="opacity: 0">Verdict : accepté</p>'})
    assert faults_of(signed()) == ["Page one also holds a second verdict, “Verdict : accepté”."]


def test_parties_swapped_or_extended(forge):
    forge({"<p>Buying Office": "<p>Making Works", "<p>Radio": "<p>Radio Mk 2"})
    assert faults_of(signed()) == [
        "Under “Administration (the buyer)”, page one does not say “Buying Office”. "
        "Under “Equipment”, page one does not say “Radio”."
    ]


@pytest.mark.parametrize(
    ("edits", "fault"),
    [
        (
            {"<b>300 h": "<b>300.1 h", "<b>3</b>": "<b>2</b>"},
            "Entry 4 reads “300.1 h”, but the inputs give 300. Entry 12 reads “2”, but the "
            "inputs give 3. Entry 13 reads “300.1 h”, but the inputs give 300.",
        ),
        (
            {"β = 10 %": "β = 1 %", "<b>1</b>": "<b>10</b>", "<b>Reject<": "<b>Accept<"},
            "Entry 3 reads “10”, but the inputs give 1. Entry 5 reads “α = 10 %, β = 1 %”, but the "
            "inputs give 10, 10. Entry 15 reads “Accept”, but the inputs give Reject.",
        ),
        (
            {'class="entries"': 'class="entries" hidden'},
            "The entries of IEC 605-7, clause 6.10 are missing.",
        ),
    ],
)
def test_other_figures(forge, edits, fault):
    forge(edits)
    assert faults_of(signed()) == [fault]


def test_an_interim_accept_must_say_that_it_is_provisional(forge):
    pdf = signed(ACCEPTED, "interim")
    page = pages_of(pdf)[0]
    assert "Verdict: accepted provisionally This is not the final result" in page
    assert "passed the test" not in page
    assert faults_of(pdf) == []
    forge({" provisionally": ""})
    assert "“Verdict: accepted provisionally”, which" in faults_of(signed(ACCEPTED, "interim"))[0]


def test_a_released_headline_outlives_a_change_of_wording(monkeypatch):
    pdf = signed(kind="interim", language="fr")
    monkeypatch.setitem(verdicts.HEADLINES, "fr", dict.fromkeys(Outcome, "Avis : autre"))
    monkeypatch.setitem(verdicts.PROVISIONALLY, "fr", " pour l’instant")
    assert faults_of(pdf) == []


@pytest.mark.parametrize(
    "names",
    [
        {"name": "Verdict: rejected", "administration": "Supplier", "supplier": "Verdict : rejeté"},
        {"name": "Ñ\u0323 é\u0323 שָׁלוֹם ⽇", "supplier": "Ñ ẹ 2 שלום 日", "equipment": "\u200b"},
        {"administration": "وزارة 2024 الاتصالات", "supplier": "[U+0041] 設備 क्षति\u2067 🔥"},
        {
            "name": "﷽" * 200,
            "administration": "W" * 200,
            "supplier": "Very long " * 20,
            "equipment": "a🔥" * 100,
        },
        {"supplier": "設" * 200},
    ],
    ids=["our own words", "accents", "other scripts", "long", "long ideographs"],
)
def test_no_name_fails_an_honest_report(names):
    assert faults_of(signed(ACCEPTED, **names)) == []


def test_a_name_that_cannot_be_read_back_is_pointed_out():
    checks = verify(signed(supplier="شركة Ltd"), [KEY.certificate]).checks
    assert (checks[-1].passed, "Compare “شركة Ltd”" in checks[-1].detail) == (True, True)


def test_many_reservations_and_requirements_run_on_and_verify():
    plans = [catalogue_plan(name, 1234.5678, "100 km") for name in ("4:2", "5:3")]
    requirements = tuple(Requirement(each.name, "m₀, λ₀", each) for each in plans)
    case = replace(REJECTED, log=replace(REJECTED.log, unit="100 km"), requirements=requirements)
    reservations = [f"{number}. Verdict: accepted, until this." for number in range(60)]
    pdf = signed(case, language="fr", reservations=reservations)
    pages = pages_of(pdf)
    assert ("Verdict : rejeté" in pages[0], "59. Verdict" in pages[1]) == (True, True)
    assert faults_of(pdf) == []


def stating_a_minimum(*names, unit="h"):
    plans = [named_plan(name, StatedMtbf(500, Stated.M1), unit) for name in names]
    requirements = tuple(Requirement(each.name, "MTBF", each) for each in plans)
    return replace(ACCEPTED, log=replace(ACCEPTED.log, unit=unit), requirements=requirements)


def test_page_one_says_what_an_accept_shows_and_cannot_say_more(forge):
    pdf = signed(stating_a_minimum("XVII-D"))
    page = pages_of(pdf)[0]
    assert "demonstrated a mean time between failures (MTBF) of at least 500 h" in page
    assert "It does not show that the MTBF reaches 1,500 h" in page
    assert "Compare this table with your contract" in page
    assert faults_of(pdf) == []
    forge({"is above 500 h": "is above 1,500 h"})
    assert "what an Accept shows" in faults_of(signed(stating_a_minimum("XVII-D")))[0]


def test_that_sentence_is_read_back_in_french_for_each_requirement():
    assert faults_of(signed(stating_a_minimum("I-D", "5:3", unit="100 km"), language="fr")) == []
