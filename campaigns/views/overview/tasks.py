"""What awaits a member in each of their campaigns, in a fixed number of queries."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from django.db.models import Count
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accounts.models.users import Role
from campaigns import access
from campaigns.attention import Notice
from campaigns.models import Campaign, CorrectiveAction, PartsList
from campaigns.models.base import State
from campaigns.models.campaign import Status
from campaigns.services.proposals import pending_by_approver
from campaigns.sign_offs import SignOffs
from campaigns.views.overview.glance import Glance
from plans.decision import Outcome


class Task(NamedTuple):
    text: str
    url: str


@dataclass
class Desk:
    """A campaign as one member finds it."""

    campaign: Campaign
    role: str
    glance: Glance
    tasks: list[Task] = field(default_factory=list)

    def task(self, text: str, page: str, *args: object) -> Task:
        return Task(text, reverse(f"campaigns:{page}", args=[self.campaign.pk, *args]))


def find_tasks(desks: Sequence[Desk], notices: Sequence[Notice]) -> None:
    desks = [desk for desk in desks if desk.role in access.PARTIES]
    ids = [desk.campaign.pk for desk in desks]
    pending = pending_by_approver(ids)
    actions = CorrectiveAction.objects.filter(campaign__in=ids, state=State.PROPOSED)
    unagreed = actions.filter(supplier_agreed_by=None).values_list("campaign")
    to_agree = Counter(dict(unagreed.annotate(Count("pk"))))
    replies = Counter(notice.proposal.campaign_id for notice in notices)
    lists = PartsList.objects.filter(campaign__in=ids).defer("rows")
    parts_lists = {each.campaign_id: each for each in lists}
    sign_offs = SignOffs.of_each([desk.campaign for desk in desks])
    for desk, pk in zip(desks, ids, strict=True):
        desk.tasks = [
            *_of_proposals(desk, pending[pk, desk.role], to_agree[pk], replies[pk]),
            *_of_life_cycle(desk),
            *_of_log(desk, sign_offs[pk]),
            *_of_acceptance(desk, parts_lists.get(pk)),
        ]


def _of_proposals(desk: Desk, pending: int, to_agree: int, replies: int) -> Iterator[Task]:
    if pending:
        text = ngettext("Decide on %d proposal", "Decide on %d proposals", pending)
        yield desk.task(text % pending, "approvals")
    if to_agree and desk.role == Role.SUPPLIER:
        text = ngettext("Agree to %d corrective action", "Agree to %d corrective actions", to_agree)
        yield desk.task(text % to_agree, "approvals")
    if replies:
        text = ngettext("Read %d reply to a proposal", "Read %d replies to proposals", replies)
        yield Task(text % replies, f"{desk.campaign.get_absolute_url()}#attention")


def _of_life_cycle(desk: Desk) -> Iterator[Task]:
    status, glance = desk.campaign.status, desk.glance
    is_accepted = glance.outcome == Outcome.ACCEPT and not glance.awaits_span
    is_decided = is_accepted or glance.outcome == Outcome.REJECT
    if desk.role == Role.ADMINISTRATION:
        if status == Status.DRAFT:
            yield desk.task(_("Finish the draft and start it"), "overview")
        elif status == Status.RUNNING and is_decided:
            yield desk.task(_("A verdict is reached: close the campaign"), "close")
    elif status == Status.DRAFT and not glance.is_agreed:
        yield desk.task(_("Review the specification"), "specification")
    elif status == Status.CLOSED and not (glance.is_countersigned or glance.has_dissent):
        yield desk.task(_("Countersign or dissent"), "statements")


def _of_log(desk: Desk, sign_offs: SignOffs) -> Iterator[Task]:
    if desk.campaign.status != Status.RUNNING or not desk.glance.keeps_log:
        return
    if sign_offs.positions[desk.role].is_behind:
        yield desk.task(_("Sign off the log"), "sign-off")
    if desk.role == Role.SUPPLIER and desk.glance.has_lagging_items:
        yield desk.task(_("Bring the time logs up to date"), "periods")


def _of_acceptance(desk: Desk, parts_list: PartsList | None) -> Iterator[Task]:
    """Of simulation and prediction."""
    glance = desk.glance
    if desk.campaign.status == Status.CLOSED:
        return
    if parts_list and not parts_list.is_agreed_by(desk.role):
        yield desk.task(_("Agree to the parts list"), "parts")
    if desk.role == Role.ADMINISTRATION:
        if parts_list and parts_list.is_agreed and glance.trials_to_draw:
            yield desk.task(_("Draw the failures to simulate"), "draw")
        return
    if glance.trials_to_draw and not parts_list:
        yield desk.task(_("Enter the parts list"), "enter-parts")
    for key, title in glance.unfinished_predictions:
        yield desk.task(_("Complete the prediction: %s") % title, "requirement", key)
