from django.apps import AppConfig
from django.utils.translation import gettext

from plans.text import use_translator


class ReportsConfig(AppConfig):
    name = "reports"

    def ready(self) -> None:
        use_translator(gettext)
