"""The first page: a person's campaigns, and what awaits that person in each."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import Exists, OuterRef, QuerySet, Subquery
from django.utils.functional import cached_property
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.views.paged_list import PagedList
from campaigns import access
from campaigns.attention import Notice, notices_for
from campaigns.audit import milestones
from campaigns.models import AuditEntry, Membership
from campaigns.models.campaign import Status
from campaigns.views.overview.glance import glance_of
from campaigns.views.overview.tasks import Desk, find_tasks

SEARCHED = (
    "campaign__name",
    "campaign__equipment",
    "campaign__supplier__name",
    "campaign__administration__name",
)
FEWEST_TO_SEARCH = 5
_STATES: list[str] = [Status.RUNNING, Status.DRAFT, Status.CLOSED]
_VERDICTS = ["reject", "continue", "accept", ""]


@dataclass(kw_only=True)
class Row(Desk):
    last_activity: datetime


class Choice(NamedTuple):
    label: object
    key: Callable[[Row], Any]


def _alphabetical(text: str) -> list[str | int]:
    """Without case or accents, and with "Lot 2" before "Lot 10"."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    parts = re.split(r"([0-9]+)", "".join(c for c in letters if not unicodedata.combining(c)))
    return [int(part) if index % 2 else part for index, part in enumerate(parts)]


FILTERS = {
    "": Choice(_("All campaigns"), lambda row: True),
    "awaiting": Choice(_("Awaiting you"), lambda row: row.tasks),
    "running": Choice(
        pgettext_lazy("campaigns", "Running"), lambda row: row.campaign.status == Status.RUNNING
    ),
    "draft": Choice(_("Drafts"), lambda row: row.campaign.status == Status.DRAFT),
    "closed": Choice(
        pgettext_lazy("campaigns", "Closed"), lambda row: row.campaign.status == Status.CLOSED
    ),
}
VERDICTS = {
    "": Choice(_("Any verdict"), lambda row: True),
    "undecided": Choice(
        pgettext_lazy("verdict", "Undecided"), lambda row: row.glance.outcome == "continue"
    ),
    "accepted": Choice(
        pgettext_lazy("verdict", "Accepted"), lambda row: row.glance.outcome == "accept"
    ),
    "rejected": Choice(
        pgettext_lazy("verdict", "Rejected"), lambda row: row.glance.outcome == "reject"
    ),
    "reservations": Choice(_("With a reservation"), lambda row: row.glance.reservations),
}
SORTS = {
    "state": Choice(_("Running first"), lambda row: _STATES.index(row.campaign.status)),
    "activity": Choice(_("By last activity"), lambda row: -row.last_activity.timestamp()),
    "awaiting": Choice(_("By what awaits you"), lambda row: -len(row.tasks)),
    "verdict": Choice(_("By verdict"), lambda row: _VERDICTS.index(row.glance.outcome)),
    "name": Choice(_("By name"), lambda row: _alphabetical(row.campaign.name)),
    "supplier": Choice(_("By supplier"), lambda row: _alphabetical(row.campaign.supplier.name)),
    "equipment": Choice(_("By equipment"), lambda row: _alphabetical(row.campaign.equipment)),
}


class Home(PagedList):
    """Verdicts and tasks are not stored, so the rows are filtered and sorted in memory."""

    template_name = "campaigns/home.html"
    title = _("Your campaigns")
    paginate_by = 20

    def _chosen(self, name: str, choices: dict[str, Choice]) -> str:
        asked = self.request.GET.get(name, "").removeprefix("-")
        return asked if asked in choices else next(iter(choices))

    @cached_property
    def notices(self) -> list[Notice]:
        return notices_for(self.user)

    @cached_property
    def found(self) -> list[Row]:
        """Those that match the search and the verdict, the most recently active first."""
        last = AuditEntry.objects.filter(
            campaign=OuterRef("campaign"), sequence=OuterRef("campaign__audit_length")
        )
        members = access.memberships_of(self.user).filter(self.matching(*SEARCHED))
        rows = [
            Row(
                each.campaign,
                each.role,
                glance_of(each.campaign, shown=False),
                last_activity=each.at,
            )
            for each in members.annotate(at=Subquery(last.values("at"))).order_by(
                "-at", "-campaign"
            )
        ]
        find_tasks(rows, self.notices)
        return list(filter(VERDICTS[self._chosen("verdict", VERDICTS)].key, rows))

    def get_queryset(self) -> Any:
        rows = filter(FILTERS[self._chosen("show", FILTERS)].key, self.found)
        return sorted(rows, key=SORTS[self._chosen("sort", SORTS)].key, reverse=self._is_reversed)

    @property
    def _is_reversed(self) -> bool:
        return self.request.GET.get("sort", "").startswith("-")

    def annotate(self, rows: list[Row]) -> None:
        for row in rows:
            row.glance = glance_of(row.campaign)

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        is_narrowed = any(self.request.GET.get(name) for name in ("q", "show", "verdict"))
        return super().get_context_data(
            former=self._former_memberships(),
            is_narrowed=is_narrowed,
            has_tools=is_narrowed or len(self.found) >= FEWEST_TO_SEARCH,
            tallies=[
                (value, each.label, len(list(filter(each.key, self.found))))
                for value, each in FILTERS.items()
            ],
            show=self._chosen("show", FILTERS),
            verdicts=VERDICTS,
            verdict=self._chosen("verdict", VERDICTS),
            sorts=SORTS,
            sort=self._chosen("sort", SORTS),
            is_reversed=self._is_reversed,
            **context,
        )

    def _former_memberships(self) -> QuerySet[Membership]:
        """Those that leave a report to read, or a result to dissent from."""
        concluded = AuditEntry.objects.filter(
            campaign=OuterRef("campaign"), action__in=(milestones.CLOSED, milestones.REPORT_ISSUED)
        )
        found = access.kept_by(self.user).filter(Exists(concluded), self.matching(*SEARCHED))
        return found.order_by("-campaign")
