"""Issued reports anchor the audit trail: whoever rewrites the trail cannot re-sign them all."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from accounts.identities import renaming_faults
from campaigns.models import AuditEntry, Campaign
from plans.text import InputError
from reports.models import Report
from reports.proof_records import CampaignRecord


def report_faults(campaign: Campaign) -> Iterator[str]:
    """Compare the trail and the parties with what each PDF signed, not with its row."""
    trail = AuditEntry.objects.filter(campaign=campaign)
    for report in Report.objects.filter(campaign=campaign).order_by("pk").iterator(chunk_size=1):
        names = {"number": report.number}
        try:
            signed = _signed_campaign(report)
        except InputError as error:
            yield _("report %(number)s cannot be relied on: %(why)s") % (names | {"why": error})
            continue
        head = signed["audit"]
        if not trail.filter(sequence=head["length"], hash=head["hash"]).exists():
            message = _("the trail up to entry %(entry)d is not the one that %(number)s signed")
            yield message % (names | {"entry": head["length"]})
        for fault in (
            *renaming_faults(campaign.administration, signed["administration"]),
            *renaming_faults(campaign.supplier, signed["supplier"]),
        ):
            yield _("%(fault)s in %(number)s") % (names | {"fault": fault})


def _signed_campaign(report: Report) -> CampaignRecord:
    from reports.issuing import keyring
    from reports.verification.verify import signed_proof

    proof = signed_proof(bytes(report.content), keyring().certificates())
    if proof["campaign"] is None or proof["report"]["number"] != report.number:
        raise InputError(_("It holds another report."))
    return proof["campaign"]
