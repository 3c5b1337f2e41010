"""A proof as HTML, in the language that is active."""

from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from analysis.acceptance import Assessment
from analysis.case import Case
from analysis.result import Evaluation
from reports.content.failures import FailureTables
from reports.content.field import FieldSections
from reports.content.reservations import circumstances_of, data_notes
from reports.content.tables import cut
from reports.content.verdicts import HEADLINES
from reports.proof import ATTACHMENT_NAME, FileRecord, Kind, Proof


def kind_name(kind: str) -> str:
    return {
        Kind.DRAFT: _("Draft report"),
        Kind.INTERIM: _("Interim report"),
        Kind.FINAL: _("Final report"),
        Kind.STANDALONE: _("Evaluation of log files"),
    }[Kind(kind)]


def to_html(proof: Proof, digest: str, case: Case, assessment: Assessment) -> str:
    """`case` and `assessment` are the proof's own, already read."""
    sections = {
        finding.requirement.key: FieldSections(finding.title, finding.result)
        for finding in assessment.findings
        if isinstance(finding.result, Evaluation)
    }
    heading, campaign, log = proof["report"], proof["campaign"], case.log
    context = {
        "proof": proof,
        "digest": digest,
        "attachment_name": ATTACHMENT_NAME,
        "report": heading,
        "kind_name": kind_name(heading["kind"]),
        "campaign": campaign,
        "further_classes": list(campaign["further_classes"].items()) if campaign else [],
        "case": case,
        "log": log,
        "assessment": assessment,
        "several": len(assessment.findings) > 1,
        "headline": HEADLINES[heading["language"]][assessment.conclusion],
        "reservations": assessment.reservations(circumstances_of(proof)),
        "notes": data_notes(proof, assessment),
        "findings": [(each, sections.get(each.requirement.key)) for each in assessment.findings],
        "fields": list(sections.values()),
        "failures": FailureTables(log, assessment.evaluations, proof["exclusions"]),
        "corrections": cut(proof["corrections"]),
        "files": cut(sorted(proof["files"], key=_suppliers_first)),
    }
    with timezone.override(log.time_zone):
        return render_to_string("reports/report.html", context)


def _suppliers_first(file: FileRecord) -> bool:
    return not (file["supplied"] and file["supplied"]["role"] == "supplier")
