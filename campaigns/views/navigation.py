"""The pages of a campaign, as its menu groups them."""

from dataclasses import dataclass, replace

from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


@dataclass(frozen=True)
class Tab:
    name: str
    label: object
    icon: str
    group: object = ""
    is_daily: bool = False  # A phone shows it without opening the menu.
    url: str = ""
    is_current: bool = False
    waiting: int = 0

    def link(self, campaign_id: int, current: str, proposals: int) -> "Tab":
        """This tab as one page shows it."""
        return replace(
            self,
            url=reverse(self.name, args=[campaign_id]),
            is_current=self.name == current,
            waiting=proposals if self.name == "campaigns:approvals" else 0,
        )


LOG = pgettext_lazy("group of pages", "Daily work")
DECISIONS = pgettext_lazy("group of pages", "Decisions")
SETUP = pgettext_lazy("group of pages", "Campaign")
TABS = (
    Tab("campaigns:overview", _("Overview"), "layout-dashboard", is_daily=True),
    Tab("campaigns:items", _("Items"), "boxes", LOG, is_daily=True),
    Tab("campaigns:failures", _("Failures"), "zap", LOG, is_daily=True),
    Tab("campaigns:periods", _("Time"), "clock", LOG),
    Tab("campaigns:simulation", _("Simulation"), "flask-conical", LOG, is_daily=True),
    Tab("campaigns:imports", _("Import and export"), "arrow-down-up", LOG),
    Tab("campaigns:approvals", _("Approvals"), "inbox", DECISIONS),
    Tab("campaigns:corrective-actions", _("Corrective actions"), "wrench", DECISIONS),
    Tab("campaigns:sign-offs", _("Sign-offs"), "signature", DECISIONS),
    Tab("reports:list", _("Reports"), "file-check", DECISIONS),
    Tab("campaigns:specification", _("Specification"), "clipboard-list", SETUP),
    Tab("campaigns:members", _("Members"), "users", SETUP),
    Tab("campaigns:audit", _("Audit trail"), "history", SETUP),
)
# These serve only a requirement that is verified by field data.
LOG_TABS = (
    "campaigns:items",
    "campaigns:failures",
    "campaigns:periods",
    "campaigns:imports",
    "campaigns:corrective-actions",
    "campaigns:sign-offs",
)


def tab_above(path: str, campaign_id: int) -> str:
    """For a page that names no tab: the one whose address begins the page's own, if any."""
    lists = (tab.name for tab in TABS if tab.group)
    return next((name for name in lists if path.startswith(reverse(name, args=[campaign_id]))), "")
