"""The evidence that each non-relevant class needs (T/N 45-01, 4.1.2).

Proposals are held to the rules as approvals are, so any set of them can be approved together.
"""

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from accounts.errors import Conflict
from campaigns.models import Campaign, Classification, Failure
from campaigns.models.classification import IN_FORCE, FailureClass
from plans.text import InputError


def check_classification(campaign: Campaign, classification: Classification) -> None:
    failure = classification.failure
    if failure.voided:
        raise Conflict(_("The failure is void."))
    if failure.classifications.filter(state__in=IN_FORCE).exclude(pk=classification.pk).exists():
        raise Conflict(_("This failure already has an exclusion, proposed or approved."))
    if secondaries_of(failure).exists():
        raise Conflict(
            _("This failure cannot be excluded, because it is named as the cause of another.")
        )
    if not classification.evidence.strip():
        raise InputError(_("An exclusion needs documented evidence."), field="evidence")
    match classification.failure_class:
        case FailureClass.SECONDARY:
            _check_secondary(campaign, classification)
        case FailureClass.MISUSE:
            if not classification.stress.strip():
                message = _("State the stress, and the limit that it exceeded.")
                raise InputError(message, field="stress")
        case FailureClass.DESIGN_CORRECTED:
            _check_design_corrected(campaign, classification)
        case name if name not in campaign.further_classes:
            message = _("The campaign's specification has no class “%s”.") % name
            raise InputError(message, field="failure_class")


def secondaries_of(failure: Failure) -> QuerySet[Classification]:
    """The exclusions that name this failure as their primary. That of a void failure has lapsed."""
    return failure.secondaries.filter(state__in=IN_FORCE, failure__voided=False)


def check_dependants(campaign: Campaign, changed: Failure) -> None:
    """Refuse a change to a failure that would take the ground from under an exclusion."""
    own = list(changed.classifications.filter(state__in=IN_FORCE))
    resting = list(secondaries_of(changed))
    for classification in own:
        classification.failure = changed
    for classification in resting:
        classification.primary = changed
    for classification in resting if changed.voided else own + resting:
        try:
            check_classification(campaign, classification)
            if not classification.is_pending:
                check_delay(classification)
        except InputError as error:
            message = _(
                "An exclusion rests on this failure. Have it withdrawn, declined or revoked "
                "first. (%s)"
            )
            raise Conflict(message % error) from error


def check_delay(classification: Classification) -> None:
    if classification.is_delayed and not classification.delay_approved:
        message = _(
            "This failure came some time after the one that caused it. Approve that delay too."
        )
        raise InputError(message, field="approve_delay")


def _check_secondary(campaign: Campaign, classification: Classification) -> None:
    primary = classification.primary
    if bool(primary) == bool(classification.outside_primary.strip()):
        message = _(
            "Choose the failure that caused this one, or describe the other equipment that "
            "failed. Give only one of the two."
        )
        raise InputError(message, field="primary")
    if primary is None:
        primary_at, field = classification.outside_primary_at, "outside_primary_at"
        if primary_at is None:
            raise InputError(_("Say when the primary failure happened."), field=field)
    else:
        primary_at, field = primary.at, "primary"
        if primary.campaign_id != campaign.pk or primary.voided:
            raise InputError(_("The campaign has no such failure."), field=field)
        # With every primary relevant, no chain of secondaries can form, and so no cycle.
        excluded = primary.classifications.filter(state__in=IN_FORCE).exists()
        if excluded or primary.pk == classification.failure.pk:
            message = _(
                "Choose another failure as the cause: one that counts, and has no exclusion "
                "proposed."
            )
            raise InputError(message, field=field)
    if primary_at > classification.failure.at:
        raise InputError(
            _("The cause cannot be later than the failure that it caused."), field=field
        )


def _check_design_corrected(campaign: Campaign, classification: Classification) -> None:
    action, failure = classification.corrective_action, classification.failure
    if action is None or action.campaign_id != campaign.pk or action.state not in IN_FORCE:
        message = _("Name the corrective action, proposed or approved, that removes this failure.")
    elif not action.is_for(failure.failure_type):
        message = _("That corrective action covers only failures of the type “%s”.") % action
    elif failure.at > action.applied_at:
        message = _("The failure came after the corrective action, which did not prevent it.")
    else:
        return
    raise InputError(message, field="corrective_action")
