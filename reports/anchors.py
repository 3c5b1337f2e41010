"""Issued reports anchor the audit trail: whoever rewrites the trail cannot re-sign them all."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from campaigns.models import AuditEntry, Campaign
from plans.text import InputError
from reports.issuing import keyring
from reports.models import Report
from reports.proof_records import AuditHead


def report_faults(campaign: Campaign) -> Iterator[str]:
    """Compare the trail with the head inside each signed PDF, not with the row that holds it."""
    trail = AuditEntry.objects.filter(campaign=campaign)
    for report in Report.objects.filter(campaign=campaign).order_by("pk").iterator(chunk_size=1):
        names = {"number": report.number}
        try:
            head = _signed_head(report)
        except InputError as error:
            yield _("report %(number)s cannot be relied on: %(why)s") % (names | {"why": error})
            continue
        if not trail.filter(sequence=head["length"], hash=head["hash"]).exists():
            message = _("the trail up to entry %(entry)d is not the one that %(number)s signed")
            yield message % (names | {"entry": head["length"]})


def _signed_head(report: Report) -> AuditHead:
    from reports.verification.verify import signed_proof

    proof = signed_proof(bytes(report.content), keyring().certificates())
    if proof["campaign"] is None or proof["report"]["number"] != report.number:
        raise InputError(_("It holds another report."))
    return proof["campaign"]["audit"]
