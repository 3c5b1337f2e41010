"""Figures with no plan and no verdict. It is chosen when a campaign is created."""

from django.utils.text import capfirst
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from analysis.kinds.monitoring import NoCriterion
from analysis.log_figures import LogFigures
from campaigns.kinds.base import Presentation
from campaigns.kinds.display import Column, Table, Terms, month_name
from plans.acceleration import both_times
from plans.figures import amount, number


class Monitoring(Presentation[NoCriterion, LogFigures]):
    name = "monitoring"
    label = _("Monitoring")
    evidence_template = "campaigns/kinds/monitoring.html"
    report_template = "reports/findings/monitoring.html"

    def terms(self, criterion: NoCriterion, unit: str, result: LogFigures | None) -> Terms:
        rule = gettext(
            "This campaign has no plan, and gives no verdict. It shows the test time, the MTBF "
            "with its limits, the trend, each month and the availability."
        )
        return Terms([rule])

    def tables(self, figures: LogFigures) -> list[Table]:
        columns = [
            Column(gettext("Month")),
            Column(gettext("Test time"), is_number=True),
            Column(gettext("Failures that count"), is_number=True),
            Column(gettext("MTBF"), is_number=True),
        ]
        rows = [
            (
                capfirst(month_name(month.first_day)),
                both_times(month.time, figures.unit, figures.acceleration, 4),
                number(month.failures),
                amount(month.time / month.failures if month.failures else None, figures.unit, 4),
            )
            for month in figures.months
            if month.time or month.failures
        ]
        return [Table(gettext("Month by month"), columns, rows)] if rows else []
