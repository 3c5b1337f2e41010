"""A campaign's rows as the proof's record of who supplied, excluded and corrected what.

To add to it, give `Record` a key, read it in a module here, and list it in docs/proof-format.md.
"""

from campaigns.circumstances import stated_reservations
from campaigns.models import Campaign
from campaigns.results import Snapshot
from campaigns.services.proposals import count_pending
from reports.proof_records import AuditHead, CampaignRecord, Record, ReservationRecord
from reports.record import sources
from reports.record.acts import Acts, iso
from reports.record.consent import consent
from reports.record.corrections import corrections
from reports.record.dropped import dropped_proposals
from reports.record.exclusions import exclusions
from reports.record.statements import supplier_statements


def read_record(snapshot: Snapshot) -> Record:
    """Call it in the snapshot's `consistent_reading`, with the report's language active."""
    campaign, acts = snapshot.campaign, Acts(snapshot.campaign)
    rows = {pk: row for row, pk in enumerate(snapshot.failure_ids.tolist())}
    record = Record(
        campaign=_campaign(campaign),
        exclusions=list(exclusions(campaign, rows, acts)),
        corrections=corrections(snapshot, acts),
        contributions=list(sources.contributions(campaign)),
        files=list(sources.files(campaign, acts)),
        notices=[],
        agreements=list(sources.agreements(campaign, acts)),
        reservations=[
            ReservationRecord(code=each.code, text=each.text)
            for each in stated_reservations(campaign)
        ],
        supplier_statements=list(supplier_statements(campaign, acts)),
        consent=consent(campaign, rows, acts),
        dropped_proposals=dropped_proposals(campaign, rows, acts),
        logged_failures=list(sources.logged_failures(campaign, rows, acts)),
        failure_numbers=sources.failure_numbers(campaign, rows),
    )
    if campaign.acceleration:
        record["acceleration"] = campaign.acceleration
    return record


def _campaign(campaign: Campaign) -> CampaignRecord:
    started, begins = campaign.started_at, campaign.counts_from
    closed = campaign.logs_complete_through
    return CampaignRecord(
        id=campaign.pk,
        name=campaign.name,
        equipment=campaign.equipment,
        description=campaign.description,
        administration=campaign.administration.name,
        supplier=campaign.supplier.name,
        is_made_up=campaign.is_made_up,
        started_at=iso(started) if started else None,
        counts_from=iso(begins) if begins else None,
        logs_complete_through=iso(closed) if closed else None,
        further_classes=campaign.further_classes,
        pending_proposals=count_pending(campaign.pk),
        audit=AuditHead(length=campaign.audit_length, hash=campaign.audit_head),
    )
