"""What the supplier said too late for an issued report to carry it."""

from collections.abc import Sequence
from typing import Any

from campaigns.models import Campaign, Statement
from campaigns.models.statement import Stance
from campaigns.statements.position import SupplierPosition
from reports.models import Report, ReportStage


def add_later_statements(reports: Sequence[Any]) -> None:
    """Give each report its `later_statements`, oldest first."""
    campaigns = Campaign.objects.filter(pk__in={report.campaign_id for report in reports})
    positions = {each.campaign.pk: each for each in SupplierPosition.of_each(list(campaigns))}
    for report in reports:
        position = positions[report.campaign_id]
        report.later_statements = [each for each in position.statements if _concerns(each, report)]
        for statement in report.later_statements:
            statement.said = position.said_in(statement)
            statement.standing = statement.said.standing


def _concerns(statement: Statement, report: Report) -> bool:
    if statement.created_in <= report.trail_length:
        return False
    if statement.stance == Stance.DISSENT:
        return not report.successor or statement.created_in <= report.successor.trail_length
    # A final report leaves nothing to decide, so its result lasts as long as its closing does.
    same_closing = statement.closed_in is not None and statement.closed_in <= report.trail_length
    return same_closing and report.stage == ReportStage.FINAL
