"""Who may see and do what. Every look-up starts here, so that it is scoped to the user."""

from collections.abc import Collection

from django.core.exceptions import PermissionDenied
from django.db.models import BigIntegerField, Exists, F, OuterRef, Q, QuerySet
from django.http import Http404
from django.utils.translation import gettext as _

from accounts.errors import Conflict
from accounts.models import User
from accounts.models.users import Role
from campaigns.models import Campaign, Membership
from campaigns.models.campaign import Status

Roles = tuple[Role, ...]
Statuses = tuple[Status, ...]

ADMINISTRATION: Roles = (Role.ADMINISTRATION,)
SUPPLIER: Roles = (Role.SUPPLIER,)
PARTIES: Roles = (Role.ADMINISTRATION, Role.SUPPLIER)
ANY_MEMBER = tuple(Role)
# Beside roles, a route can admit those whose membership has ended: see `kept_by` and `stand_ins`.
FORMER_SUPPLIER, STAND_IN = "former supplier", "stand-in"
REPORT_READERS: tuple[str, ...] = (*ANY_MEMBER, FORMER_SUPPLIER)
SUPPLIER_OR_STAND_IN: tuple[str, ...] = (*SUPPLIER, STAND_IN)

DRAFT: Statuses = (Status.DRAFT,)
RUNNING: Statuses = (Status.RUNNING,)
CLOSED: Statuses = (Status.CLOSED,)
NOT_CLOSED: Statuses = (Status.DRAFT, Status.RUNNING)
STARTED: Statuses = (Status.RUNNING, Status.CLOSED)
ANY_STATUS = tuple(Status)


def memberships_of(user: User) -> QuerySet[Membership]:
    return Membership.objects.filter(user=user, user__is_active=True, active=True).select_related(
        "campaign__administration", "campaign__supplier"
    )


def representatives() -> QuerySet[Membership]:
    """The memberships, ended or not, of the supplier's own people.

    A subcontractor counts only where none of the supplier's staff has ever joined, and the
    administration's staff never do: the administration chooses whom to invite.
    """
    in_role = Membership.objects.filter(role=Role.SUPPLIER)
    is_staff = Q(user__organisation=F("campaign__supplier"))
    has_staff = Exists(in_role.filter(is_staff, campaign=OuterRef("campaign")))
    outsiders = in_role.exclude(user__organisation=F("campaign__administration"))
    return outsiders.filter(is_staff | ~has_staff)


def kept_by(user: User) -> QuerySet[Membership]:
    """The user's last memberships for a supplier that have ended. They open the issued reports."""
    later = Membership.objects.filter(
        user=user, campaign=OuterRef("campaign"), pk__gt=OuterRef("pk")
    )
    ended = representatives().filter(~Exists(later), user=user, user__is_active=True, active=False)
    return ended.select_related("campaign__administration", "campaign__supplier")


def stand_ins() -> QuerySet[Membership]:
    """Those who were removed, where that has left the supplier nobody. They still speak for it."""
    present = representatives().filter(
        campaign=OuterRef("campaign"), active=True, user__is_active=True
    )
    return representatives().filter(~Exists(present), active=False)


def standing_in(user: User) -> QuerySet[Membership]:
    return kept_by(user).filter(Exists(stand_ins().filter(pk=OuterRef("pk"))))


def campaigns_with_readable_reports(user: User) -> list[int]:
    return [
        campaign
        for memberships in (memberships_of(user), kept_by(user))
        for campaign in memberships.values_list("campaign", flat=True)
    ]


def drafts_administered_by(user: User) -> list[Campaign]:
    """The newest first."""
    found = memberships_of(user).filter(role__in=ADMINISTRATION, campaign__status__in=DRAFT)
    return [membership.campaign for membership in found.order_by("-campaign_id")]


def membership_in(user: User, campaign_id: int, roles: Collection[str] = ANY_MEMBER) -> Membership:
    """The user's membership. An outsider cannot tell the campaign from one that does not exist."""
    if campaign_id > BigIntegerField.MAX_BIGINT:  # SQLite would raise an overflow.
        raise Http404
    membership = memberships_of(user).filter(campaign=campaign_id).first()
    if membership is None and FORMER_SUPPLIER in roles:
        membership = kept_by(user).filter(campaign=campaign_id).first()
    if membership is None and STAND_IN in roles:
        membership = standing_in(user).filter(campaign=campaign_id).first()
    if membership is None:
        raise Http404
    if membership.role not in roles:
        raise PermissionDenied(
            _("Your role in this campaign (%s) does not allow this.")
            % membership.get_role_display().lower()
        )
    return membership


def require_status(campaign: Campaign, statuses: Collection[str]) -> None:
    if campaign.status in statuses:
        return
    if campaign.status == Status.DRAFT:
        raise Conflict(_("The campaign is a draft. The administration must start it first."))
    if Status.RUNNING not in statuses and Status.DRAFT in statuses:
        raise Conflict(_("The campaign has started, so its specification is frozen."))
    if campaign.status == Status.CLOSED:
        raise Conflict(_("The campaign is closed. The administration can reopen it."))
    raise Conflict(_("The campaign is still running. The administration must close it first."))
