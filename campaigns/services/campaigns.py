"""Setting a campaign up, and its life: draft, running, closed."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.events import account_event, describe
from accounts.models import Organisation, User
from accounts.models.users import Role
from accounts.services.organisations import named_organisation
from analysis.kinds.monitoring import NoCriterion
from analysis.time_zones import listed_spelling
from campaigns import access
from campaigns.audit import milestones
from campaigns.audit.ledger import Ledger, recording, require_version
from campaigns.audit.validation import validate
from campaigns.audit.verify import CAMPAIGN_CREATED
from campaigns.models import Campaign, Membership, Requirement
from campaigns.models.campaign import SPECIFICATION, Status
from campaigns.models.classification import FailureClass
from campaigns.services.ledger_access import as_administration_in_draft
from campaigns.services.log_rules import check_instant
from campaigns.services.requirements import check_requirement, field_requirement, requirement_for
from plans.acceleration import Acceleration
from plans.plan import Plan
from plans.text import InputError
from plans.units import canonical_unit

# What may still be put right once the campaign has started: none of it bears on the verdict.
WORDING = ("name", "description")
MAX_NAMES = 50
MAX_NAME_LENGTH = 100
# The beginning is frozen, so a mistyped year would block all logging for good.
MAX_DAYS_AHEAD = 90


def create_campaign(
    user: User,
    *,
    supplier: str,
    plan: Plan | None = None,
    monitoring: bool = False,
    is_made_up: bool = False,
    **settings: Any,
) -> Campaign:
    """Create a draft with `user` as its administration, and `plan` as its MTBF requirement.

    A campaign for `monitoring` gives figures and no verdict.
    """
    require_creator(user)
    if monitoring and plan:
        message = _(
            "A campaign for monitoring only has no plan. Leave out either the MTBF or this choice."
        )
        raise InputError(message, field="monitoring")
    with account_event(user, CAMPAIGN_CREATED) as event:
        campaign = Campaign(
            administration=user.organisation, is_made_up=is_made_up, **_checked_settings(settings)
        )
        validate(campaign)
        _check_acceleration_suits_unit(campaign)
        campaign.supplier = _supplier_named(user, supplier)
        models.Model.save(campaign)
        ledger = Ledger(user, campaign, Role.ADMINISTRATION, CAMPAIGN_CREATED)
        ledger.note_added(campaign)
        ledger.add(Membership(user=user, role=Role.ADMINISTRATION))
        if plan:
            check_requirement(campaign, ledger.add(field_requirement(plan)))
        if monitoring:
            ledger.add(requirement_for(NoCriterion()))
        ledger.finish()
        event.subject = str(campaign.pk)
        event.changes = describe(
            administration=campaign.administration.name, supplier=campaign.supplier.name
        )
    return campaign


def require_creator(user: User) -> None:
    if not user.may_create_campaigns:
        raise PermissionDenied(_("Only an administration's staff can create a campaign."))


def update_campaign(
    user: User, campaign: Campaign, *, version: int | None = None, **settings: Any
) -> None:
    action = gettext_noop("campaign changed")
    with recording(
        user, campaign, action, roles=access.ADMINISTRATION, statuses=access.NOT_CLOSED
    ) as ledger:
        current = ledger.campaign
        require_version(current, version)
        values = _checked_settings(settings)
        if any(values[name] != getattr(current, name) for name in values if name in SPECIFICATION):
            access.require_status(current, access.DRAFT)
        unit_before = current.unit
        ledger.change(current, **values)
        _check_acceleration_suits_unit(current)
        if current.status == Status.DRAFT:
            _check_requirements_still_fit(ledger, unit_before)


def start_campaign(user: User, campaign: Campaign, *, counts_from: datetime | None = None) -> None:
    """Freeze the specification. Nothing dated before `counts_from` can then be logged."""
    action = gettext_noop("campaign started")
    with as_administration_in_draft(user, campaign, action) as ledger:
        if not ledger.records(Requirement).exists():
            raise Conflict(_("Add a requirement before you start the campaign."))
        if counts_from and counts_from > ledger.now + timedelta(days=MAX_DAYS_AHEAD):
            message = _("That is more than %d days ahead. Check it, or start nearer the time.")
            raise InputError(message % MAX_DAYS_AHEAD, field="counts_from")
        ledger.change(
            ledger.campaign, status=Status.RUNNING, started_at=ledger.now, counts_from=counts_from
        )


def close_campaign(user: User, campaign: Campaign, *, logs_complete_through: datetime) -> None:
    action = milestones.CLOSED
    with recording(user, campaign, action, roles=access.ADMINISTRATION) as ledger:
        check_instant(ledger.campaign, logs_complete_through, "logs_complete_through")
        ledger.change(
            ledger.campaign, status=Status.CLOSED, logs_complete_through=logs_complete_through
        )


def reopen_campaign(user: User, campaign: Campaign, *, reason: str) -> None:
    action = milestones.REOPENED
    with recording(
        user, campaign, action, roles=access.ADMINISTRATION, statuses=access.CLOSED, reason=reason
    ) as ledger:
        ledger.change(ledger.campaign, status=Status.RUNNING, logs_complete_through=None)


def _check_requirements_still_fit(ledger: Ledger, unit_before: str) -> None:
    for requirement in ledger.records(Requirement):
        try:
            check_requirement(ledger.campaign, requirement)
            if ledger.campaign.unit != unit_before and requirement.presentation.has_amounts(
                requirement.criterion
            ):
                raise InputError(_("A clause states its amounts in %s.") % unit_before)
        except InputError as error:
            message = _("Remove the requirement “%(title)s” first, and add it again afterwards.")
            raise Conflict(f"{error} {message % {'title': requirement}}") from error


def _supplier_named(user: User, name: str) -> Organisation:
    try:
        return named_organisation(user, name, Role.SUPPLIER)
    except InputError as error:
        raise InputError(str(error), field="supplier") from error


def _checked_settings(settings: Mapping[str, Any]) -> dict[str, Any]:
    if unknown := settings.keys() - {*WORDING, *SPECIFICATION}:
        raise TypeError(f"not a campaign setting: {', '.join(sorted(unknown))}")
    values = dict(settings)
    if "unit" in values:
        values["unit"] = canonical_unit(values["unit"])
    if "time_zone" in values:
        values["time_zone"] = listed_spelling(values["time_zone"])
        if not values["time_zone"]:
            raise InputError(_("Choose a time zone such as Europe/Paris."), field="time_zone")
    if "confidence" in values and not 0.5 <= values["confidence"] <= 0.999:
        raise InputError(
            _("The confidence level must lie from 50 to 99.9 percent."), field="confidence"
        )
    if "acceleration" in values:
        values["acceleration"] = _stored_acceleration(values["acceleration"])
    _check_names(values.get("consequences", []), "consequences")
    _check_further_classes(values.get("further_classes", {}))
    return values


def _stored_acceleration(agreed: Acceleration | None) -> dict[str, Any]:
    if agreed is None:
        return {}
    if agreed.factor == 1:
        message = _("A factor of 1 changes nothing. Give a larger one, or use no factor.")
        raise InputError(message, field="factor")
    if not (agreed.arrhenius or agreed.grounds.strip()):
        message = _("Say what the factor rests on, such as a clause of the contract or a study.")
        raise InputError(message, field="grounds")
    return agreed.to_json()


def _check_acceleration_suits_unit(campaign: Campaign) -> None:
    if agreed := campaign.agreed_acceleration:
        agreed.require_unit(campaign.unit, "unit")


def _check_further_classes(definitions: Mapping[str, str]) -> None:
    _check_names(list(definitions), "further_classes")
    taken = {"relevant", *FailureClass.values}
    for name, definition in definitions.items():
        if name.lower().replace("-", "_").replace(" ", "_") in taken:
            raise InputError(_("“%s” is a standard class.") % name, field="further_classes")
        if not definition.strip():
            raise InputError(_("Define the class “%s”.") % name, field="further_classes")


def _check_names(names: list[str], field: str) -> None:
    if len(names) > MAX_NAMES or not all(
        0 < len(name.strip()) <= MAX_NAME_LENGTH for name in names
    ):
        limits = {"names": MAX_NAMES, "length": MAX_NAME_LENGTH}
        message = _("Give at most %(names)d names, each of 1 to %(length)d characters.") % limits
        raise InputError(message, field=field)
    if len({name.casefold() for name in names}) < len(names):
        raise InputError(_("A name appears twice."), field=field)
