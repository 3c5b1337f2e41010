"""A proof as HTML, in the language that is active."""

from datetime import datetime

from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _

from analysis.acceptance import Assessment
from analysis.case import Case
from analysis.kinds.condition import ConditionResult
from analysis.result import Evaluation
from plans.acceleration import Acceleration
from reports.content.consent import ConsentSection
from reports.content.field import FieldSections
from reports.content.lists import Lists
from reports.content.reservations import circumstances_of, data_notes
from reports.content.statements import SupplierSection
from reports.content.verdicts import headline, is_provisional
from reports.proof import ATTACHMENT_NAME, Kind, Proof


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
        finding.requirement.key: FieldSections(number, finding.title, finding.result)
        for number, finding in enumerate(assessment.findings, 1)
        if isinstance(finding.result, Evaluation)
    }
    heading, campaign, log = proof["report"], proof["campaign"], case.log
    lists = Lists(proof, case, assessment)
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
        "headline": headline(proof, assessment.conclusion),
        "is_provisional": is_provisional(proof, assessment.conclusion),
        "reservations": assessment.reservations(circumstances_of(proof)),
        "supplier": SupplierSection(proof),
        "consent": "consent" in proof and ConsentSection(proof, case, proof["consent"]),
        "notes": data_notes(proof, assessment),
        "findings": [(each, sections.get(each.requirement.key)) for each in assessment.findings],
        "fields": list(sections.values()),
        "figures": assessment.figures,
        "conditions": [
            each for each in assessment.findings if isinstance(each.result, ConditionResult)
        ],
        "lists": lists,
        "acceleration": _acceleration(proof, case),
        "began_at": _began_at(proof, lists),
    }
    with timezone.override(log.time_zone):
        return render_to_string("reports/report.html", context)


def _acceleration(proof: Proof, case: Case) -> Acceleration | None:
    if case.log.acceleration == 1:
        return None
    stated = proof.get("acceleration")
    return Acceleration.from_json(stated) if stated else Acceleration(case.log.acceleration)


def _began_at(proof: Proof, lists: Lists) -> datetime | float | None:
    """As the campaign set it; else the first operating time; else when the campaign started."""
    campaign = proof["campaign"]
    if campaign and campaign["counts_from"]:
        return datetime.fromisoformat(campaign["counts_from"])
    if lists.items.first_ran_at is not None:
        return lists.items.first_ran_at
    started = campaign and campaign["started_at"]
    return datetime.fromisoformat(started) if isinstance(started, str) else None
