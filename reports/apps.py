from django.apps import AppConfig
from django.utils.translation import gettext

from analysis.titles import use_title_translator
from plans.text import use_translator


class ReportsConfig(AppConfig):
    name = "reports"

    def ready(self) -> None:
        from campaigns.audit.verify import FURTHER_CHECKS
        from campaigns.audit.wording import in_own_words
        from reports.anchors import report_faults

        use_translator(gettext)
        use_title_translator(in_own_words)
        FURTHER_CHECKS.append(report_faults)
