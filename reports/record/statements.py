"""Every statement of the supplier's, whether or not it still holds."""

from collections.abc import Iterator

from campaigns.models import Campaign
from campaigns.statements.position import SupplierPosition
from reports.proof_records import StatementRecord
from reports.record.acts import Acts, iso


def supplier_statements(campaign: Campaign, acts: Acts) -> Iterator[StatementRecord]:
    position = SupplierPosition.of(campaign)
    for each in acts.loaded(position.statements):
        through = each.logs_complete_through
        yield StatementRecord(
            stance=each.stance,
            standing=str(position.standing(each)),
            text=each.text,
            conclusion=each.conclusion or None,
            logs_complete_through=iso(through) if through else None,
            entered=acts.entered(each),
        )
