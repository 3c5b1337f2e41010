"""Page one must say of every kind of requirement what the inputs give, in any release's words."""

from dataclasses import replace
from datetime import date

import pytest
from django.utils import translation

from analysis import wording
from analysis.case import Case
from analysis.kinds import KINDS
from analysis.kinds.availability import AvailabilityTarget
from analysis.kinds.item_time import LeastItemTime
from analysis.kinds.monitoring import NoCriterion
from analysis.kinds.pattern import PatternLimit
from analysis.kinds.windows import WindowTarget
from analysis.month_span import MonthSpan
from analysis.requirement import Requirement
from plans.catalogue import catalogue_plan
from reports.templatetags.report import with_units_attached
from reports.verification.stated_figures import unfounded_figure
from tests.compatibility.releases import FIRST_RELEASE
from tests.reports.cases import pages_of, proof_in
from tests.reports.signer import faults_of, signed

pytestmark = pytest.mark.usefixtures("quick_pages")

NEW_YEAR, HOUR = 1_704_067_200, 3600


def quarter(*criteria, title="MTBF over moving windows", fault="Fan", item="A", unit="h"):
    """One item runs for 2,184 h but for 54 h down, so 97.53 %, with two failures of one type."""
    at, down = [100, 300, 1000], [4, 10, 40]
    log = {"unit": unit, "dated": True, "repairable": True, "time_zone": "UTC", "items": [item]}
    end = NEW_YEAR + 2184 * HOUR
    document = proof_in((FIRST_RELEASE / "reports" / "prediction.pdf").read_bytes())["case"]
    log = document["log"] | log | {"as_of": end, "batch_sizes": [1]}
    log["periods"] = {"item": [0], "start": NEW_YEAR, "end": end, "quantity": 1, "relevant": True}
    log["periods"]["amount"] = None if unit == "h" else 2184
    log["failures"] = {
        "item": [0, 0, 0],
        "at": [NEW_YEAR + HOUR * each for each in at],
        "standing": 0,
        "details": [{"failure_type": each} for each in (fault, fault, "Relay")],
        "estimated": False,
        "stopped": unit == "h",
        "restored": [NEW_YEAR + HOUR * (a + b) for a, b in zip(at, down, strict=True)]
        if unit == "h"
        else None,
        "spare": -1,
        "swapped_back": None,
    }
    case = Case.from_json(document | {"version": 2, "log": log})
    requirements = (Requirement(str(key), title, each) for key, each in enumerate(criteria))
    return replace(case, requirements=tuple(requirements), predictions=())


CLAUSES = (AvailabilityTarget(0.99), PatternLimit(2, days=30))


@pytest.fixture
def misword(monkeypatch):
    """`misword(old, new)` changes the kinds' words, on the pages and in the proof alike."""
    honest = wording.describe

    def with_edit(old, new):
        def describe(*arguments):
            words = honest(*arguments)
            parts = ("specified", "found", "sentence")
            return replace(words, **{key: getattr(words, key).replace(old, new) for key in parts})

        monkeypatch.setattr(wording, "describe", describe)

    return with_edit


def test_a_row_with_another_verdict_or_figure(forge):
    forge({"97.53": "9.753", "2 × Fan": "1 × Fan", "<b>Does not comply": "<b>Complies"})
    assert faults_of(signed(quarter(*CLAUSES))) == [
        "Requirement 1 reads “Complies”, and should read “Does not comply”. "
        "Requirement 1 reads “9.753 %”, and should read “97.53 %”. "
        "Requirement 2 reads “Complies”, and should read “Does not comply”."
    ]


@pytest.mark.parametrize(
    ("edits", "fault"),
    [
        ({"2 × مروحة": "12 × مروحة"}, "Requirement 2 reads “12 ×"),
        ({"<span>MTBF sur": "<span>Rien sur"}, "should read “1 MTBF sur fenêtres glissantes”"),
        ({'class="data fixed"': "hidden"}, "The table of requirements lacks row 1."),
    ],
)
def test_other_changes_to_the_table(forge, edits, fault):
    forge(edits)
    assert fault in faults_of(signed(quarter(*CLAUSES, fault="مروحة"), language="fr"))[0]


def test_a_lone_clauses_sentence(forge):
    forge({"availability is 97.53": "availability is 99.99"})
    (fault,) = faults_of(signed(quarter(CLAUSES[0])))
    assert fault.startswith("Under the verdict, page one does not say “Reject. The availability")


def test_figures_in_place_of_a_verdict(forge):
    assert faults_of(signed(quarter(NoCriterion()), language="fr")) == []
    forge({"<td>3</td>": "<td>3,000</td>"})
    assert "does not say “Relevant failures 3”" in faults_of(signed(quarter(NoCriterion())))[0]


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("2 × Fan", "1 × Fan", "The report states 1, but the inputs give “2 × Fan”."),
        ("Reject.", "Accept.", "Page one also holds a second verdict, “Accept. Failures"),
    ],
)
def test_the_proofs_words_cannot_be_changed_to_match(misword, old, new, fault):
    misword(old, new)
    pdf = signed(quarter(CLAUSES[1]))
    misword(old, old)
    assert faults_of(pdf)[0].startswith(fault)


def test_a_report_outlives_a_rewording(misword):
    pdf = signed(quarter(*CLAUSES), language="fr")
    misword("Availability of at least 99 %", "From 2024-01 to 2024-03, up for 99 % or more")
    assert faults_of(pdf) == []


@pytest.mark.parametrize(
    ("stated", "today", "unfounded"),
    [
        ("1\u202f234,5 h le 11/02/2024 16:00", "On 2024-02-11 17:00, 1,234.5 h", None),
        ("97,5 %", "97.53 %", None),  # rounded otherwise
        ("97,527 %", "97.53 %", None),
        ("2 × Fan 1.2.3", "2 × Fan 1.2.3", None),
        ("97,53 % en 12 mois", "97.53 %", None),  # today's words have dropped a figure
        ("97,53 % en 13 mois", "97.53 %", "13"),
        ("97,54 %", "97.53 %", "97,54"),
        ("99 %", "97.53 %", "99"),  # a true figure, of something else
        ("2 sur 2", "2 of 12", "2"),
        ("1,5e-05", "1.5e-06", "1,5e-05"),
    ],
)
def test_which_figures_are_founded(stated, today, unfounded):
    data = {"value": 2130 / 2184, "minimum": 0.99, "span": [{"months": 12}]}
    assert unfounded_figure(stated, ",", today, data) == unfounded


@pytest.mark.parametrize("language", ["en", "fr"])
def test_every_kind_verifies_in_either_language(language):
    plan, span = catalogue_plan("4:2", 40), MonthSpan(date(2024, 1, 1), 3)
    windows = WindowTarget(500, 1, span=span)
    case = quarter(plan, *CLAUSES, windows, LeastItemTime(5000), NoCriterion())
    for name in ("simulation", "prediction"):
        kept = proof_in((FIRST_RELEASE / "reports" / f"{name}.pdf").read_bytes())["case"]
        kept = Case.from_json(kept)
        more = tuple(replace(each, key=name + each.key) for each in kept.requirements)
        case = replace(case, requirements=case.requirements + more)
        if kept.trials:
            case = replace(case, parts=kept.parts, draws=kept.draws, trials=kept.trials)
    assert {each.definition for each in case.requirements} == set(KINDS)
    pdf = signed(replace(case, running=True), "interim", language)
    for reader in ("en", "fr"):
        with translation.override(reader):
            assert faults_of(pdf) == []


@pytest.mark.parametrize(
    "text",
    ["وزارة 2024 שלום 1.5 <क्षति\u2067 [U+0041] é\u0323", "🔥" * 200],
    ids=["other scripts", "taller than a page"],
)
def test_no_typed_text_fails_an_honest_table(text):
    assert faults_of(signed(quarter(CLAUSES[1], title=text, fault=text), language="fr")) == []


def test_among_several_requirements_each_remark_names_its_own():
    case = quarter(PatternLimit(2), catalogue_plan("4:2", 40), fault="")
    english, french = (pages_of(signed(case, language=each))[0] for each in ("en", "fr"))
    lead = "About requirement 2 (MTBF over moving windows) alone, not the overall verdict:"
    assert f"{lead} An Accept is evidence that the MTBF is above 20 h" in english
    assert "MTBF sur fenêtres glissantes : Défaillances" in french
    assert "moving windows" not in french


def test_a_figure_keeps_its_unit_on_its_line():
    markup = '<p title="5 h">&gt; 99 % of 1,900 h. 3 landings, 2 items in 1 mois</p>'
    attached = with_units_attached(markup, "landings").replace("\u00a0", "~")
    assert attached == '<p title="5 h">&gt;~99~% of 1,900~h. 3~landings, 2 items in 1~mois</p>'


def test_an_undecided_clause_is_not_called_ongoing_in_french():
    pdf = signed(quarter(WindowTarget(100, 12)), language="fr")  # no whole window in a quarter
    assert "Sans décision" in " ".join(pages_of(pdf)[0].split())
    assert faults_of(pdf) == []
