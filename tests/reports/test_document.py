"""What the PDF says, as poppler extracts it."""

import re
from dataclasses import replace
from io import BytesIO

import pytest
from django.utils import translation
from django.utils.translation import trans_real
from pypdf import PdfReader
from weasyprint.urls import FatalURLFetchingError

from accounts.catalogue import messages_of
from analysis import evaluate
from analysis.log import FailureDetail
from campaigns.services.campaigns import close_campaign
from campaigns.services.classifications import propose_classification
from campaigns.services.failures import log_failure
from campaigns.services.items import add_items
from plans.catalogue import catalogue_plan
from reltest_site.demo import switch
from reltest_site.demo.scenario import set_stage
from reports import pdf, rendering
from reports.content import tables
from reports.content.entries import results_entries
from reports.issuing import ReportOptions, draft_report, issue_report, keyring
from reports.verification.verify import verify
from tests.cast import PASSWORD, hour
from tests.reports.cases import (
    case_of,
    eventful_campaign,
    pages_of,
    proof_in,
    report_on,
    running_time_log,
)

# Amendment 1, 6.10, with the values of `eventful_campaign` under plan 4:2 at m0 = 1,000 h.
FIFTEEN_ENTRIES = (
    "1 Acceptable MTBF and failure rate m₀, λ₀ 1,000 h λ₀ = 1,000 failures per million hours",
    "2 Test time per item t* Not applicable: the plan counts",
    "3 Number of items n 4",
    "4 Accumulated relevant test time T* 3,590 h at the decision, the plan’s longest time",
    "5 Nominal risks α, β α = 10 %, β = 10 %",
    "6 True producer’s (supplier’s) risk α′ 12.8 %",
    "7 True consumer’s (administration’s) risk β′ 12.8 %",
    "8 Maximum discrimination ratio D 2",
    "9 Expected number of failures ρ₀ 3.59",
    "10 True discrimination ratio D′ Not applicable: a sequential",
    "11 Acceptable number of failures c Not applicable: the plan is sequential; r = 2 accepts from",
    "12 Observed relevant failures r 2 after the decision: 1 more, excluded as non-relevant: 3",
    "13 Stopping time, if before the planned end 3,590 h 2024-02-07 09:30",
    "14 Other analyses With fewer than 3 failures",
    "15 Conclusions Accept",
)
EVENTFUL_DETAILS = (
    "1 2024-01-09 08:00 R-01 800.00 800.00",
    "2 2024-01-27 16:00 R-04 1,760.00 2,560.00",
    "Since the last failure 1,030.00",
    "Without any exclusion Continue: 6 relevant failures in 4,000 hours",
    "Evidence Overvoltage log Primary failure #1 R-01, 2024-01-09 08:00",
    "Evidence Scorched mast Stress beyond the limits Lightning Supporting files mast.jpg",
    "Corrective action Firmware 2.1",
    "Proposed by Maker (supplier)",
    "Approved by Buyer (administration)",
    "Failed at 2024-01-28 02:00 → 2024-01-27 16:00 Clock was wrong",
    "Voiding Failed at 2024-01-28 03:00",
    "for information only",
    "3 2024-02-09 14:00 R-02 1,240.00 3,800.00",
    "Failure 6 1",
    "as the final result of the campaign",
)


def unspaced(text):
    return re.sub(r"\s", "", text)


def missing_from(text, phrases):
    return [phrase for phrase in phrases if unspaced(phrase) not in unspaced(text)]


@pytest.fixture
def html(monkeypatch):
    """Stops short of the slow layout: a report is then its HTML."""
    monkeypatch.setattr(rendering, "to_pdf", lambda html, _proof: html)


def test_a_final_report_is_fit_for_a_contract_file(cast):
    campaign = eventful_campaign(cast, name="Radios <b>&amp; Ω Жук")
    close_campaign(cast.buyer, campaign, logs_complete_through=hour(1000))
    report = issue_report(cast.buyer, campaign, ReportOptions("final"), password=PASSWORD)
    pages = pages_of(report.content)
    cover = ("Buying Office", "Making Works", "Radios <b>&amp; Ω Жук", "Verdict: accepted")
    assert missing_from(pages[0], [*cover, "rests on the exclusions", *FIFTEEN_ENTRIES]) == []
    assert missing_from(" ".join(pages), EVENTFUL_DETAILS) == []
    assert missing_from(pages[-1], [f"End of report {report.number}", report.trail_head]) == []
    for number, page in enumerate(pages, 1):
        assert missing_from(page, [f"Page {number} of {len(pages)}", report.number]) == []
        assert "DRAFT" not in page
        assert "rovisional" not in page
    assert verify(report.content, keyring().certificates()).verified

    root = PdfReader(BytesIO(report.content)).root_object
    assert re.search(rb'pdfaid:part(="|>)3', root["/Metadata"].get_data())
    assert root["/OutputIntents"][0]["/S"] == "/GTS_PDFA1"
    assert root["/AF"][0]["/AFRelationship"] == "/Source"


def test_a_french_draft_is_watermarked_on_every_page(cast):
    pages = pages_of(draft_report(cast.maker, eventful_campaign(cast), "fr"))
    assert (
        missing_from(
            pages[0], ["Verdict : accepté à titre provisoire", "3 590 h", "12,8 %", "pas définitif"]
        )
        == []
    )
    assert missing_from(" ".join(pages), ["Survenue le 28/01/2024 02:00 →"]) == []
    assert all("PROJET" in unspaced(page) for page in pages)


def test_a_french_report_on_every_kind_of_requirement_has_no_english(db, html, monkeypatch):
    asked, real = set(), trans_real.gettext

    def noting(message):
        asked.add(message)
        return real(message)

    stage = set_stage()
    campaign = switch.load(stage)
    monkeypatch.setattr(translation._trans, "gettext", noting)
    page = draft_report(stage.auditor, campaign, "fr")
    assert len(asked) > 200
    # Both parties agreed the parts list, and the administration the sources of three predictions.
    assert page.count("Accord de</th><td>Demo Supplier") == 1
    assert page.count("Accord de</th><td>Demo Administration") == 4
    known = {forms[0] for forms in messages_of("fr")}
    untranslated = [max(re.split(r"%\S+", text), key=len) for text in asked - known]
    assert missing_from(page, untranslated) == untranslated


def test_page_one_states_every_reservation(cast, campaign, html):
    (item,) = add_items(cast.maker, campaign, ["A"])
    failure = log_failure(cast.maker, item, at=hour(1))
    propose_classification(cast.maker, failure, failure_class="misuse", evidence="x", stress="y")
    cover = draft_report(cast.buyer, campaign).partition("</section>")[0]
    assert missing_from(cover, ["Proposals pending: 1", "Provisional"]) == []

    late_burst = case_of([2900, 2950, 2980, 2990, 2995, 2999], 3100, catalogue_plan("5:3", 1000))
    cover = report_on(late_burst, None).partition("</section>")[0]
    assert missing_from(cover, ["it is increasing. The plan assumes a constant rate"]) == []


def test_several_requirements_open_with_their_table(html):
    case = case_of([], 2500)
    second = replace(
        case.requirements[0], key="2", title="Strict", criterion=catalogue_plan("5:3", 900)
    )
    page = report_on(replace(case, requirements=(*case.requirements, second)), None)
    cover = re.sub("<.*?>", " ", page.partition("</section>")[0])
    rows = [
        "MTBF MTBF 1,000 h No failure in 2,200 h Field data, plan 4:2 Complies",
        "Strict MTBF 900 h No failure in 2,500 h Field data, plan 5:3 Undecided",
    ]
    assert missing_from(cover, ["Verdict: not yet decided", *rows]) == []
    assert page.count("clause 6.10") == 2


def test_long_tables_repeat_their_header_and_are_cut_but_attached_whole(monkeypatch):
    monkeypatch.setattr(tables, "MAX_ROWS", 67)
    monkeypatch.setattr(tables, "ROWS_OF_A_CUT_TABLE", 45)
    document = report_on(case_of(range(10, 700, 10), 690), None)
    pages = pages_of(document)
    assert sum("What happened Class Counted" in page for page in pages) == 2
    assert missing_from(" ".join(pages), ["Cut after the first 45 of 69 entries"]) == []
    assert len(proof_in(document)["results"]["findings"][0]["result"]["breakdown"]) == 69


def test_the_entries_of_a_fixed_plan_that_ran_to_its_end():
    plan = replace(catalogue_plan("5:3", 1000), items=2, time_per_item=1550.0)
    entries = results_entries(evaluate(running_time_log([], 4000), plan))
    values = [entry.value for entry in entries]
    assert values[1:4] == ["1,550 h", "1", "3,100 h"]
    assert (values[8], values[10], values[11]) == ("3.1", "5", "0")
    assert entries[12].remark == "Not applicable: the test ran to its planned end."


def test_markup_in_a_log_stays_text(html):
    case = case_of([100], 200)
    detail = FailureDetail("<i>", '<img src="file:///x">', "<link rel=attachment href=y>")
    failures = replace(case.log.failures, standing=case.log.failures.item + 2, details=[detail])
    log = replace(case.log, items=["<u>"], failures=failures, unit="h")
    page = report_on(replace(case, log=log), None)
    assert "&lt;img src=" in page
    assert not re.search('<i>|<u>|<link|src="file', page)


def test_rendering_fetches_nothing(tmp_path):
    (tmp_path / "secret.svg").write_text('<svg xmlns="http://www.w3.org/2000/svg"/>')
    with pytest.raises(FatalURLFetchingError):
        pdf.to_pdf(f'<img src="{(tmp_path / "secret.svg").as_uri()}">', b"{}")
