"""Requirements of every kind. They can change only while the campaign is a draft."""

from collections.abc import Sequence

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.languages import in_english
from accounts.models import User
from analysis.kinds.monitoring import Monitoring
from analysis.requirement import Criterion, kind_of
from campaigns.audit.ledger import require_version
from campaigns.kinds import presentation_of
from campaigns.models import Campaign, Requirement
from campaigns.models.requirement import Characteristic, Method
from campaigns.services.ledger_access import as_administration_in_draft
from plans.document import to_document
from plans.plan import Plan
from plans.text import InputError

MAX_REQUIREMENTS = 50


@in_english()
def field_requirement(plan: Plan, title: str = "", consequences: Sequence[str] = ()) -> Requirement:
    """An unsaved requirement; naming consequences makes its failure rate a functional one."""
    return Requirement(
        title=title or (_("Functional failure rate") if consequences else _("MTBF")),
        characteristic=Characteristic.FUNCTIONAL_FAILURE_RATE
        if consequences
        else Characteristic.GLOBAL_FAILURE_RATE,
        method=Method.FIELD_DATA,
        plan=to_document(plan),
        consequences=list(consequences),
    )


@in_english()
def requirement_for(criterion: Criterion, title: str = "") -> Requirement:
    """An unsaved requirement of the criterion's kind."""
    shown = presentation_of(kind_of(criterion))
    return Requirement(
        title=title or str(shown.title(criterion)),
        characteristic=shown.characteristic(criterion),
        method=shown.method,
        plan=shown.kind.to_document(criterion),
    )


def add_criterion(
    user: User, campaign: Campaign, criterion: Criterion, *, title: str = ""
) -> Requirement:
    return add_requirement(user, campaign, requirement_for(criterion, title))


def add_field_requirement(
    user: User, campaign: Campaign, plan: Plan, *, title: str = "", consequences: Sequence[str] = ()
) -> Requirement:
    return add_requirement(user, campaign, field_requirement(plan, title, consequences))


def add_requirement(user: User, campaign: Campaign, requirement: Requirement) -> Requirement:
    """Add an unsaved requirement of any method, whose plan the caller has built."""
    with as_administration_in_draft(user, campaign, gettext_noop("requirement added")) as ledger:
        if ledger.records(Requirement).count() >= MAX_REQUIREMENTS:
            raise InputError(_("A campaign holds at most %d requirements.") % MAX_REQUIREMENTS)
        if ledger.records(Requirement).filter(characteristic=Monitoring.name).exists():
            message = _(
                "This campaign is for monitoring only. To give it a requirement, first remove "
                "“Monitoring” from its specification."
            )
            raise InputError(message)
        check_requirement(ledger.campaign, requirement)
        return ledger.add(requirement)


def change_plan(
    user: User, requirement: Requirement, plan: Plan, *, version: int | None = None
) -> Requirement:
    with as_administration_in_draft(
        user, requirement.campaign, gettext_noop("plan changed")
    ) as ledger:
        requirement = ledger.current(requirement)
        require_version(requirement, version)
        if requirement.method != Method.FIELD_DATA:
            raise InputError(_("This requirement is not verified by field data."))
        ledger.change(requirement, plan=to_document(plan))
        check_requirement(ledger.campaign, requirement)
    return requirement


def remove_requirement(user: User, requirement: Requirement) -> None:
    with as_administration_in_draft(
        user, requirement.campaign, gettext_noop("requirement removed")
    ) as ledger:
        ledger.remove(ledger.current(requirement))


def check_requirement(campaign: Campaign, requirement: Requirement) -> None:
    shown = requirement.presentation
    if obstacle := shown.obstacle(campaign):
        raise InputError(obstacle)
    shown.check(campaign, requirement, requirement.criterion)
