"""Whether the supplier has people of its own in a campaign. Without them it has no voice."""

from collections.abc import Iterator, Sequence

from django.db.models import Exists, OuterRef
from django.utils.translation import gettext as _

from accounts.models.users import Role
from accounts.services.users import was_active
from analysis.reservations import Reservation
from campaigns import access
from campaigns.audit import milestones
from campaigns.models import AuditEntry, Campaign, Membership, Statement


def representation_reservations(campaign: Campaign) -> Iterator[Reservation]:
    """One query, and another once the campaign is closed, unless something is amiss."""
    members = list(
        Membership.objects.filter(campaign=campaign, role=Role.SUPPLIER)
        .annotate(represents=Exists(access.representatives().filter(pk=OuterRef("pk"))))
        .select_related("user")
    )
    if names := _insiders_who_acted(campaign, members):
        message = _(
            "Staff of the administration have acted in the supplier's role: %(names)s. What they "
            "logged, agreed or signed there is not the supplier's word."
        )
        yield Reservation("administration_as_supplier", message % {"names": ", ".join(names)})
    own = [member for member in members if member.represents]
    if own and not any(member.active and member.user.is_active for member in own):
        message = _(
            "The supplier has no member of its own left: its last was removed or deactivated, "
            "so it cannot log or check the data."
        )
        yield Reservation("supplier_removed", message)
    elif _was_shut_out_of_closing(campaign, own):
        message = _(
            "The campaign was closed while the supplier's members were removed or deactivated, "
            "and it has made no statement since."
        )
        yield Reservation("closed_without_supplier", message)


def _insiders_who_acted(campaign: Campaign, members: Sequence[Membership]) -> list[str]:
    insiders = [m.user for m in members if m.user.organisation_id == campaign.administration_id]
    if not insiders:
        return []
    acts = AuditEntry.objects.filter(campaign=campaign, role=Role.SUPPLIER, actor__in=insiders)
    # By the names in the trail, since a person can change their own.
    names = acts.exclude(action=milestones.JOINED).order_by("actor_name").values_list("actor_name")
    return [AuditEntry(actor_name=name).person for (name,) in names.distinct()]


def _was_shut_out_of_closing(campaign: Campaign, own: Sequence[Membership]) -> bool:
    """Readmitting the supplier only once it can log nothing more does not mend its removal."""
    closing = own and campaign.status in access.CLOSED and milestones.last_closing(campaign)
    if not closing:
        return False
    joined = [member for member in own if member.created_in < closing.sequence]
    stayed = (member for member in joined if member.active or member.version > closing.sequence)
    if not joined or any(was_active(member.user, closing.at) for member in stayed):
        return False
    return not Statement.objects.filter(campaign=campaign, closed_in=closing.sequence).exists()
