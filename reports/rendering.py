"""From a case and its record to a finished PDF. Needs Django's templates, but no database."""

import hashlib
from typing import NamedTuple

from django.utils import translation

from analysis.acceptance import Assessment, assess
from analysis.case import Case
from analysis.titles import shown_title
from analysis.working import working
from plans.decision import Outcome
from plans.text import InputError
from plans.text import gettext as _
from reports import proof as proofs
from reports.certificates import fingerprint, holder
from reports.content.document import kind_name, to_html
from reports.keys import SigningKey
from reports.pdf import to_pdf
from reports.proof import Heading, PageOne, Proof, SignerRecord
from reports.proof_records import Record
from reports.signing import sign
from reports.verification.verify import verify


class RenderedReport(NamedTuple):
    pdf: bytes
    conclusion: Outcome | None


def render_report(
    heading: Heading, record: Record, case: Case, key: SigningKey | None
) -> RenderedReport:
    """Without a key the PDF is left unsigned."""
    inputs = case.to_json()
    # Judged as it reads back, so that the pages show exactly what a verifier will recompute.
    case = Case.from_json(inputs)
    with translation.override(heading["language"]):
        assessment = assess(case)
        proof: Proof = {
            "format": proofs.FORMAT,
            "version": proofs.VERSION,
            "software": proofs.software(),
            "rules": assessment.rules.version,
            "report": heading,
            "signer": _signer_record(key) if key else None,
            **record,
            "results": assessment.to_json(),
            "page_one": _page_one(assessment),
            "case": inputs,
        }
        content = proofs.encode(proof)
        html = to_html(proof, hashlib.sha256(content).hexdigest(), case, assessment)
        reason = f"{kind_name(heading['kind'])} {heading['number']}"
    pdf = to_pdf(html, content)
    return RenderedReport(sign(pdf, key, reason) if key else pdf, assessment.conclusion)


def require_verified(pdf: bytes, key: SigningKey) -> None:
    """Run an auditor's checks on a new report, since one that is handed out cannot be mended."""
    for check in verify(pdf, [key.certificate]).checks:
        if not check.passed:
            message = _("No report was made, because it would not verify. %s")
            raise InputError(message % check.detail)


def _page_one(assessment: Assessment) -> PageOne:
    measured = () if assessment.conclusion else assessment.findings
    return {
        "titles": [shown_title(finding.title) for finding in assessment.findings],
        "facts": [fact for finding in measured for fact in working(finding)],
    }


def _signer_record(key: SigningKey) -> SignerRecord:
    return {
        "name": holder(key.certificate),
        "fingerprint": fingerprint(key.certificate),
        "chain": sorted(map(fingerprint, key.chain)),
    }
