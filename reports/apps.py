from django.apps import AppConfig
from django.utils.translation import gettext

from plans.text import use_translator


class ReportsConfig(AppConfig):
    name = "reports"

    def ready(self) -> None:
        from campaigns.audit.verify import FURTHER_CHECKS
        from reports.anchors import report_faults

        use_translator(gettext)
        FURTHER_CHECKS.append(report_faults)
