"""Every way of tampering with a report fails verification, for the right reason."""

import json
import subprocess
import sys
import zlib
from io import BytesIO

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pyhanko.pdf_utils import generic
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import signers
from pypdf import PdfWriter

from analysis import Evaluation
from plans.text import InputError
from reltest_site.cli import main
from reports import proof, signing
from reports.certificates import to_pem
from reports.keys import Keyring
from reports.pdf import to_pdf
from reports.verification import verify as verifying
from reports.verification.recomputation import check_results
from reports.verification.verify import verify
from tests.reports.authority import make_authority, make_key
from tests.reports.cases import case_of, poppler, proof_in, report_on

KEY = make_key("Made-up ministry", make_authority())


@pytest.fixture(scope="module")
def genuine():
    return report_on(case_of(), KEY)


@pytest.fixture
def refused(tmp_path, capsys):
    """Runs the command, which must exit with 1, and gives what it printed on one line."""

    def run(pdf, trusting=KEY):
        (tmp_path / "report.pdf").write_bytes(pdf)
        (tmp_path / "cert.pem").write_bytes(to_pem(trusting.certificate))
        arguments = ["verify", str(tmp_path / "report.pdf"), "--trust", str(tmp_path / "cert.pem")]
        assert main(arguments) == 1
        printed = capsys.readouterr()
        assert printed.err == ""
        assert "NOT VERIFIED" in printed.out
        assert "Verified" not in printed.out
        return " ".join(printed.out.split())

    return run


def failed_checks(pdf, key=KEY):
    return {
        check.name for check in verify(pdf, [key.certificate]).checks if check.status == "failed"
    }


def updated(pdf, change):
    writer = IncrementalPdfFileWriter(BytesIO(pdf))
    change(writer)
    output = BytesIO()
    writer.write(output)
    return output.getvalue()


def with_attachment(pdf, stream):
    def swap(writer):
        files = writer.root["/Names"]["/EmbeddedFiles"]["/Names"][1]["/EF"]
        files["/F"] = writer.add_object(stream)
        writer.update_container(files)

    return updated(pdf, swap)


def unsigned_revision(pdf):
    return pdf[: pdf.index(b"%%EOF") + 6]


def test_a_genuine_report_passes_every_check(genuine):
    result = verify(genuine, [KEY.certificate])
    assert [check.status for check in result.checks] == ["passed"] * 7
    decision = result.to_json()["recomputed"]["findings"][0]["result"]["decision"]
    assert (decision["outcome"], decision["time"], decision["failures"]) == ("reject", 300, 3)


def test_poppler_finds_a_valid_signature_over_the_whole_document(genuine, tmp_path):
    (tmp_path / "report.pdf").write_bytes(genuine)
    found = poppler("pdfsig", "-nocert", str(tmp_path / "report.pdf"))
    for line in ("Signature is Valid", "Total document signed", "ETSI.CAdES.detached"):
        assert line in found


def test_signing_leaves_the_version_of_pdf_on_which_pdfa_3_rests(genuine):
    assert "PDF version: 1.7" in " ".join(poppler("pdfinfo", "-", pdf=genuine).split())


@pytest.mark.processes
def test_the_command_needs_no_django_and_writes_nothing(genuine, tmp_path, monkeypatch):
    (tmp_path / "r.pdf").write_bytes(genuine)
    (tmp_path / "c.pem").write_bytes(to_pem(KEY.certificate))
    monkeypatch.setenv("RELTEST_HOME", str(tmp_path / "home"))
    script = (
        "import sys; from reltest_site.cli import main; code = main(sys.argv[1:]); "
        "assert not {'django', 'weasyprint'} & set(sys.modules); sys.exit(code)"
    )
    arguments = ["verify", tmp_path / "r.pdf", "--trust", tmp_path / "c.pem", "--json"]
    run = subprocess.run([sys.executable, "-c", script, *arguments], capture_output=True)
    assert (run.returncode, run.stderr, json.loads(run.stdout)["verified"]) == (0, b"", True)
    assert not (tmp_path / "home").exists()


def test_a_changed_byte(genuine, refused):
    changed = genuine.replace(b"%PDF-1.7", b"%PDF-1.6", 1)
    assert "The file was changed after it was signed" in refused(changed)


@settings(max_examples=60)
@given(st.data())
def test_any_changed_byte_even_in_the_signatures_own_space(genuine, data):
    _, start, end, _ = PdfFileReader(BytesIO(genuine)).embedded_signatures[0].byte_range
    place = data.draw(st.integers(0, len(genuine) - 1) | st.integers(start, end - 1))
    other = data.draw(st.sampled_from(b"01Aa \xff").filter(lambda byte: byte != genuine[place]))
    changed = genuine[:place] + bytes([other]) + genuine[place + 1 :]
    assert not verify(changed, [KEY.certificate], recompute_untrusted=False).verified


@pytest.mark.parametrize(
    ("tail", "reason"), [(b"\n", "has grown by 1 byte"), (b"more" * 9000, "added to")]
)
def test_appended_bytes(genuine, refused, tail, reason):
    assert reason in refused(genuine + tail)


def test_a_signature_that_leaves_out_the_first_byte(genuine, refused):
    changed = genuine.replace(b"/ByteRange [0 ", b"/ByteRange [1 ")
    assert "Part of the file lies outside the signature" in refused(changed)


def test_a_signature_that_states_no_time(genuine, refused):
    assert "signature is damaged" in refused(genuine.replace(b"/M (D", b"/N (D"))


def test_an_encrypted_pdf(refused):
    writer, output = PdfWriter(), BytesIO()
    writer.add_blank_page(100, 100)
    writer.encrypt("made up")
    writer.write(output)
    assert "The PDF is encrypted" in refused(output.getvalue())


def test_an_incremental_update(genuine, refused):
    title = generic.DictionaryObject({generic.pdf_name("/Title"): generic.pdf_string("Accepted")})
    changed = updated(genuine, lambda writer: writer.set_info(title))
    assert "since it was signed" in refused(changed)
    assert failed_checks(changed) == {"coverage"}


def test_a_swapped_attachment(genuine, refused, quick_pages):
    other = json.dumps(proof_in(report_on(case_of([], 5000), KEY))).encode()
    swapped = with_attachment(genuine, generic.StreamObject(stream_data=other))
    assert "pages were not made from the attached proof" in refused(swapped)
    assert failed_checks(swapped) == {"coverage", "page"}


def test_signing_anew_with_another_key(genuine, refused):
    impostor = make_key("Made-up ministry")
    resigned = signing.sign(unsigned_revision(genuine), impostor, "")
    assert "Unknown signer: Made-up ministry" in refused(resigned)
    assert "made for another certificate" in refused(resigned, trusting=impostor)


def test_a_second_signature_on_top(genuine, refused):
    writer = IncrementalPdfFileWriter(BytesIO(genuine))
    del writer.root["/Perms"]
    details = signers.PdfSignatureMetadata(field_name="second")
    twice = signers.sign_pdf(writer, details, signing._signer(make_key("Other"))).getvalue()
    assert "signed again" in refused(twice)


def result(document):
    return document["results"]["findings"][0]["result"]


def criterion(document):
    return document["case"]["requirements"][0]["criterion"]


@pytest.mark.parametrize(
    ("forge", "reason"),
    [
        (lambda p: p["results"].update(conclusion="accept"), "'accept', but the inputs give 'rej"),
        (lambda p: result(p)["decision"].update(time=300.01), "decision.time is stated as 300.01"),
        (lambda p: result(p)["estimate"].update(lower=999), "estimate.lower is stated as 999"),
        (lambda p: result(p)["breakdown"].pop(), "breakdown has 3 entries"),
        (lambda p: result(p).update(bonus=1), "states 'bonus'"),
        (lambda p: p.update(results={}), "results.conclusion is missing"),
        (lambda p: criterion(p).update(true_beta=0.01), "true_beta is stated as 0.01"),
        (lambda p: criterion(p)["boundaries"][0].update(accept=2000), "4:2 (edited)"),
        (lambda p: p["case"]["log"]["failures"].update(standing=2), "but the inputs give"),
        (lambda p: p["case"]["log"].update(items=7), "cannot be judged: log.items"),
        (lambda p: p.update(version=3), "format version 3"),
        (lambda p: p.update(report=[]), "does not say which report"),
        (lambda p: p.update(rules=["1.0.0"]), "Upgrade reltest"),
    ],
)
def test_a_validly_signed_proof_that_does_not_hold(genuine, refused, forge, reason):
    forged = proof_in(genuine)
    forge(forged)
    stream = generic.StreamObject(stream_data=json.dumps(forged).encode())
    printed = refused(signing.sign(with_attachment(unsigned_revision(genuine), stream), KEY, ""))
    assert "passed The signer is trusted" in printed
    assert reason in printed


@pytest.mark.parametrize(
    ("forge", "reason"),
    [
        (lambda p: p["results"]["findings"][0].update(verdict="accept"), "verdict is stated"),
        (lambda p: p["results"]["findings"][0].pop("result"), "findings[0].result is missing"),
        (lambda p: result(p).update(total_time=2000), "total_time is stated as 2000"),
        (lambda p: result(p).update(relevant_failures=3), "relevant_failures is stated as 3"),
        (lambda p: result(p).update(decision=[]), "decision is stated as []"),
        (lambda p: result(p)["decision_if_approved"].update(outcome="accept"), "approved.outcome"),
        (lambda p: result(p)["breakdown"][1].update(time=250), "breakdown[1].time is stated"),
        (lambda p: result(p)["breakdown"][1].pop("time"), "breakdown[1].time is missing"),
        (lambda p: result(p)["validity"].update(outcome="decreasing"), "validity.outcome is st"),
        (lambda p: result(p)["estimate_all_data"].update(upper=9), "all_data.upper is stated"),
        (lambda p: result(p).update(estimate={}), "estimate.mtbf is missing"),
        (lambda p: result(p).pop("validity"), "result.validity is missing"),
    ],
)
def test_every_figure_behind_the_verdict_is_compared(genuine, forge, reason):
    forged = proof_in(genuine)
    forge(forged)
    check = check_results(forged).check
    assert not check.passed
    assert reason in check.detail


@pytest.mark.parametrize(
    "change",
    [
        lambda p: result(p).update(outlook={"pace": 1}, accepts_at="soon", needed={}),
        lambda p: result(p).update(diagnosis=None, warnings=["Other words."], warning_codes=[]),
        lambda p: p["results"].update(sentence="Other words."),
        lambda p: p["results"]["findings"][0].update(text={}),
        lambda p: criterion(p).update(expected_time=1),
    ],
)
def test_forecasts_and_wording_are_not_compared(genuine, change):
    other = proof_in(genuine)
    change(other)
    assert check_results(other).check.passed


def test_a_later_release_may_compute_more_under_any_name(genuine, monkeypatch):
    to_json = Evaluation.to_json
    more = {"conclusion": "reject", "maintainability": {"outcome": "accept"}}
    monkeypatch.setattr(Evaluation, "to_json", lambda self: to_json(self) | more)
    assert verify(genuine, [KEY.certificate]).verified


def test_rounding_on_another_machine_does_no_harm(quick_pages, monkeypatch):
    def encode(document):
        nudged = json.loads(
            json.dumps(document["results"]), parse_float=lambda x: float(x) * 1.000000001
        )
        return json.dumps(document | {"results": nudged}).encode()

    monkeypatch.setattr(proof, "encode", encode)
    pdf = report_on(case_of(), KEY)
    assert result(proof_in(pdf))["total_time"] != 1000
    assert verify(pdf, [KEY.certificate]).verified


def test_an_unsigned_report(genuine, refused):
    assert "The file is not signed" in refused(unsigned_revision(genuine))


def test_another_signed_pdf(refused):
    writer, output = PdfWriter(), BytesIO()
    writer.add_blank_page(100, 100)
    writer.write(output)
    assert "has one readable attachment" in refused(signing.sign(output.getvalue(), KEY, ""))


@pytest.mark.parametrize(
    ("content", "reason"),
    [(b"", "not a PDF"), (b"item,at\n", "not a PDF"), (b"%PDF-1.7\nnonsense", "damaged")],
)
def test_a_file_that_is_no_pdf(refused, content, reason):
    assert reason in refused(content)


def test_an_attachment_that_unpacks_to_too_much(genuine, refused):
    flate = generic.pdf_name("/FlateDecode")
    packed = zlib.compress(zlib.compress(bytes(20 * 2**20)))
    filters = {generic.pdf_name("/Filter"): generic.ArrayObject([flate, flate])}
    bomb = with_attachment(genuine, generic.StreamObject(filters, encoded_data=packed))
    assert "unpacks to more than" in refused(bomb)


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"[]" * 5_000_001, "over the limit"),
        (b"[" * 100_000, "not strict JSON"),
        (b'{"version": 1, "version": 2}', "a key is repeated"),
    ],
    ids=["many lists", "deep lists", "repeated key"],
)
def test_a_proof_that_cannot_be_read_safely(refused, content, reason):
    assert reason in refused(signing.sign(to_pdf("<p>Text", content), KEY, ""))


def test_brackets_that_were_typed_do_not_count_against_the_limit(monkeypatch):
    monkeypatch.setattr(proof, "MAX_CONTAINERS", 3)
    typed = {"notices": ['[[{{ "\\', "[[[["]}
    assert json.loads(proof.encode(typed)) == typed
    with pytest.raises(InputError, match="over the limit"):
        proof.encode(typed | {"files": [[]]})


def test_a_file_over_the_limit(genuine, refused, monkeypatch):
    monkeypatch.setattr(verifying, "MAX_REPORT_BYTES", 1000)
    assert "No report is larger" in refused(genuine)


def test_without_trust_only_the_installations_own_certificates_count(
    genuine, tmp_path, monkeypatch, quick_pages
):
    monkeypatch.setenv("RELTEST_HOME", str(tmp_path))
    keyring = Keyring.of_installation(tmp_path)
    (tmp_path / "own.pdf").write_bytes(report_on(case_of(), keyring.signing_key()))
    (tmp_path / "foreign.pdf").write_bytes(genuine)
    keyring.rotate()
    assert main(["verify", str(tmp_path / "own.pdf")]) == 0
    assert main(["verify", str(tmp_path / "foreign.pdf")]) == 1


def test_a_missing_report_or_an_unreadable_certificate_is_bad_input(tmp_path, capsys):
    (tmp_path / "text").write_text("text")
    assert main(["verify", str(tmp_path / "absent.pdf")]) == 2
    assert main(["verify", str(tmp_path / "text"), "--trust", str(tmp_path / "text")]) == 2
    assert "not a certificate" in capsys.readouterr().err
