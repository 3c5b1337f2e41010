"""The first page: a person's campaigns, and what awaits that person in each."""

from collections import Counter
from typing import Any

from django.db.models import Count, Exists, OuterRef, QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from accounts.models.users import Role
from accounts.views.paged_list import PagedList
from analysis.acceptance import Assessment
from campaigns import access
from campaigns.audit import milestones
from campaigns.models import AuditEntry, CorrectiveAction, Membership
from campaigns.models.base import State
from campaigns.models.campaign import Status
from campaigns.results import result_of
from campaigns.reversals import known_reversals
from campaigns.services.proposals import pending_by_approver
from campaigns.sign_offs import SignOffs, rests_on_unconfirmed_time
from campaigns.statements.position import SupplierPosition
from campaigns.views.acceptance.tasks import acceptance_tasks, current_parts_lists
from plans.decision import Outcome

SEARCHED = ("campaign__name", "campaign__equipment", "campaign__supplier__name")


class Home(PagedList):
    template_name = "campaigns/home.html"
    title = _("Your campaigns")
    paginate_by = 12

    def get_queryset(self) -> QuerySet[Membership]:
        found = access.memberships_of(self.user).filter(self.matching(*SEARCHED))
        # Backwards through the alphabet: running campaigns first, then drafts, then closed ones.
        return found.order_by("-campaign__status", "-campaign")

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        return super().get_context_data(former=self._former_memberships(), **context)

    def _former_memberships(self) -> QuerySet[Membership]:
        """Those that leave a report to read, or a result to dissent from."""
        concluded = AuditEntry.objects.filter(
            campaign=OuterRef("campaign"), action__in=(milestones.CLOSED, milestones.REPORT_ISSUED)
        )
        found = access.kept_by(self.user).filter(Exists(concluded), self.matching(*SEARCHED))
        return found.order_by("-campaign")

    def annotate(self, rows: list[Any]) -> None:
        ids = [membership.campaign_id for membership in rows]
        pending = pending_by_approver(ids)
        actions = CorrectiveAction.objects.filter(campaign__in=ids, state=State.PROPOSED)
        unagreed = actions.filter(supplier_agreed_by=None).values_list("campaign")
        to_agree = Counter(dict(unagreed.annotate(Count("pk"))))
        parts_lists = current_parts_lists(ids)
        positions = SupplierPosition.of_each([membership.campaign for membership in rows])
        sign_offs = SignOffs.of_each([membership.campaign for membership in rows])
        for row, position in zip(rows, positions, strict=True):
            row.position, row.sign_offs = position, sign_offs[row.campaign_id]
            started = row.campaign.status != Status.DRAFT
            row.assessment = result_of(row.campaign).assessment if started else None
            row.is_unconfirmed = started and rests_on_unconfirmed_time(row.campaign, row.assessment)
            row.progress = row.assessment and _progress(row.assessment)
            row.is_reversed = started and any(
                not each.accepted for each in known_reversals(row.campaign)
            )
            row.tasks = _tasks(row, pending[row.campaign_id, row.role], to_agree[row.campaign_id])
            row.tasks += acceptance_tasks(row, row.assessment, parts_lists.get(row.campaign_id))
            row.tasks += _statement_tasks(row.role, position)


def _progress(assessment: Assessment) -> float | None:
    """How far the slowest undecided field test is towards its next accept time."""
    shares = [
        evaluation.total_time / (evaluation.total_time + evaluation.needed.time_to_accept)
        for evaluation in assessment.evaluations
        if evaluation.needed
    ]
    return min(shares, default=None) if assessment.conclusion is Outcome.CONTINUE else None


def _tasks(row: Any, pending: int, to_agree: int) -> list[tuple[str, str]]:
    """What awaits this member, with the page on which to do it."""
    campaign, tasks = row.campaign, []
    running = campaign.status == Status.RUNNING
    if pending:
        text = ngettext("Decide on %d proposal", "Decide on %d proposals", pending)
        tasks.append((text % pending, "approvals"))
    if row.role == Role.ADMINISTRATION:
        if campaign.status == Status.DRAFT:
            tasks.append((str(_("Finish the draft and start it")), "overview"))
        if running and row.assessment.conclusion is not Outcome.CONTINUE:
            tasks.append((str(_("A verdict is reached: close the campaign")), "close"))
    keeps_log = running and row.assessment.evaluations
    if keeps_log and row.role in access.PARTIES and row.sign_offs.positions[row.role].is_behind:
        tasks.append((str(_("Sign off the log")), "sign-off"))
    if row.role == Role.SUPPLIER:
        if to_agree:
            text = ngettext(
                "Agree to %d corrective action", "Agree to %d corrective actions", to_agree
            )
            tasks.append((text % to_agree, "approvals"))
        warnings = (w for e in row.assessment.evaluations for w in e.warnings) if running else ()
        if any(warning.code == "lagging_items" for warning in warnings):
            tasks.append((str(_("Bring the time logs up to date")), "periods"))
    return [(text, reverse(f"campaigns:{page}", args=[campaign.pk])) for text, page in tasks]


def _statement_tasks(role: str, position: SupplierPosition) -> list[tuple[str, str]]:
    campaign = position.campaign
    if role != Role.SUPPLIER:
        return []
    if campaign.status == Status.DRAFT and not position.agreement:
        text, page = _("Review the specification"), "specification"
    elif campaign.status == Status.CLOSED and not (position.countersignature or position.dissent):
        text, page = _("Countersign or dissent"), "statements"
    else:
        return []
    return [(str(text), reverse(f"campaigns:{page}", args=[campaign.pk]))]
