"""All the checks on a report, each with its own finding."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass, field
from io import BytesIO
from typing import Any

from cryptography import x509
from pyhanko.pdf_utils.reader import PdfFileReader

from analysis.acceptance import Assessment
from plans.text import InputError
from plans.text import gettext as _
from reports.proof import MAX_REPORT_BYTES, Kind, Proof, decode
from reports.verification.attachment import attached_proof, check_named_signer
from reports.verification.checks import CLAIMS, Check, Status, failed, passed
from reports.verification.first_page import check_first_page
from reports.verification.parties import named_in
from reports.verification.reassessment import Reassessment
from reports.verification.recomputation import check_results
from reports.verification.signature import Signer, check_signature


@dataclass
class Verification:
    """`assessment` is what the verifier computed by the report's rules, whatever it states."""

    sha256: str
    made: list[Check] = field(default_factory=list)
    signer: Signer | None = None
    number: str | None = None
    is_provisional: bool = False  # it is an interim report
    names: dict[str, str] = field(default_factory=dict)  # of the parties and the equipment
    assessment: Assessment | None = None
    reassessment: Reassessment | None = None

    @property
    def checks(self) -> list[Check]:
        made = {check.name: check for check in self.made}
        reason = _("Not checked, because of the failure above.")
        return [made.get(name) or Check(name, Status.SKIPPED, reason) for name in CLAIMS]

    @property
    def verified(self) -> bool:
        return all(check.passed for check in self.checks)

    @property
    def warnings(self) -> list[str]:
        """What a reader should know even though the checks pass."""
        return self.reassessment.warnings if self.reassessment else []

    def to_json(self) -> dict[str, Any]:
        signer = self.signer
        return {
            "verified": self.verified,
            "sha256": self.sha256,
            "number": self.number,
            "checks": [
                {"name": check.name, "status": str(check.status), "detail": check.detail}
                for check in self.checks
            ],
            "signer": signer
            and {
                "name": signer.name,
                "fingerprint": signer.fingerprint,
                "signed_at": signer.signed_at.isoformat(),
            },
            "recomputed": self.assessment and self.assessment.to_json(),
            "rules": self.reassessment and self.reassessment.to_json(),
            "warnings": self.warnings,
        }


def verify(
    pdf: bytes, trusted: Sequence[x509.Certificate], *, recompute_untrusted: bool = True
) -> Verification:
    """Needs no database, no network and no Django, and raises nothing on a bad file.

    A server passes `recompute_untrusted=False`, so that strangers' files cannot keep it busy.
    """
    result = Verification(hashlib.sha256(pdf).hexdigest())
    try:
        reader = _open(pdf)
    except InputError as error:
        result.made.append(failed("file", str(error)))
        return result
    signature_checks, result.signer = check_signature(reader, pdf, trusted)
    result.made += [passed("file", f"SHA-256 {result.sha256}."), *signature_checks]
    if recompute_untrusted or all(check.passed for check in result.made):
        _check_proof(result, reader, pdf)
    return result


def signed_proof(pdf: bytes, trusted: Sequence[x509.Certificate]) -> Proof:
    """The proof of a file whose signature holds, without recomputing it. Raises InputError."""
    reader = _open(pdf)
    for check in check_signature(reader, pdf, trusted)[0]:
        if not check.passed:
            raise InputError(check.detail)
    return decode(attached_proof(reader))


def _open(pdf: bytes) -> PdfFileReader:
    if len(pdf) > MAX_REPORT_BYTES:
        raise InputError(_("No report is larger than %d MB.") % (MAX_REPORT_BYTES // 2**20))
    if not pdf.startswith(b"%PDF-"):
        raise InputError(_("This is not a PDF file."))
    try:
        reader = PdfFileReader(BytesIO(pdf))
    except Exception as error:  # The parser raises all kinds of error on damaged bytes.
        raise InputError(_("The PDF is damaged: changed, cut short, or added to.")) from error
    if reader.encrypted:
        raise InputError(_("The PDF is encrypted, which a report never is."))
    return reader


def _check_proof(result: Verification, reader: PdfFileReader, pdf: bytes) -> None:
    try:
        content = attached_proof(reader)
        proof = decode(content)
    except InputError as error:
        result.made.append(failed("proof", str(error)))
        return
    named = check_named_signer(proof, result.signer)
    if named.passed:
        result.number = proof["report"]["number"]
        result.is_provisional = proof["report"]["kind"] == Kind.INTERIM
    recomputation, result.assessment, result.reassessment = check_results(proof)
    result.made += [named, recomputation]
    if result.assessment:
        page = check_first_page(pdf, proof, content, result.assessment)
        result.made.append(page)
        result.names = named_in(proof) if page.passed else {}
