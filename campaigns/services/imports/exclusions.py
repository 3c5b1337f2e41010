"""The classes in an imported file, as proposals under the usual rules."""

from django.utils.translation import gettext as _

from analysis.instants import to_datetime
from analysis.log import FailureDetail, Integers
from analysis.serials import normal_serial
from campaigns.audit.ledger import Ledger
from campaigns.imports.merge import Merge
from campaigns.models import Classification, CorrectiveAction, Failure, Item
from campaigns.models.classification import IN_FORCE, FailureClass
from campaigns.notifications import announce_proposal
from campaigns.serials import with_serial
from campaigns.services.classification_rules import check_classification
from importing import Options
from importing.layouts.records.rows import ExclusionGrounds
from importing.values.dates import parse_instant
from plans.text import InputError

MAX_EXCLUSIONS = 2000
_MAX_REFUSALS_LISTED = 50


def propose_exclusions(
    ledger: Ledger, merged: Merge, failure_ids: Integers, options: Options
) -> tuple[int, list[str]]:
    """Returns how many were proposed, and why others were not. Their failures count either way."""
    proposed, refusals = 0, []
    failures = merged.failures.rows
    for row in merged.exclusions[:MAX_EXCLUSIONS].tolist():
        failure = ledger.records(Failure).get(pk=failure_ids[row])
        try:
            proposal = _proposal(failure, failures.details[row], failures.grounds[row], options)
            check_classification(ledger.campaign, proposal)
            ledger.add(proposal)
        except InputError as error:
            place = merged.records.place(failures.origin[row])
            message = _("%(place)s: no exclusion was proposed, and the failure counts. %(cause)s")
            refusals.append(message % {"place": place, "cause": error})
            continue
        if not proposed:  # one message for the import, not one for each row
            announce_proposal(proposal)
        proposed += 1
    listed = refusals[:_MAX_REFUSALS_LISTED]
    if rest := len(merged.exclusions) - proposed - len(listed):
        message = _(
            "Further exclusions not proposed: %d. Import the files again to propose more of them."
        )
        listed.append(message % rest)
    return proposed, listed


def _proposal(
    failure: Failure, detail: FailureDetail, grounds: ExclusionGrounds, options: Options
) -> Classification:
    proposal = Classification(
        failure=failure, failure_class=detail.failure_class, evidence=detail.evidence
    )
    if detail.failure_class == FailureClass.MISUSE:
        proposal.stress = grounds.stress or detail.evidence
    elif detail.failure_class == FailureClass.SECONDARY:
        _name_primary(proposal, grounds, options)
    elif detail.failure_class == FailureClass.DESIGN_CORRECTED:
        actions = CorrectiveAction.objects.filter(campaign=failure.campaign_id, state__in=IN_FORCE)
        covering = (action for action in actions if action.is_for(failure.failure_type))
        proposal.corrective_action = next(covering, None)
    return proposal


def _name_primary(proposal: Classification, grounds: ExclusionGrounds, options: Options) -> None:
    """The primary is a failure's reference, an item and a time, or else outside the test."""
    logged = Failure.objects.filter(campaign=proposal.failure.campaign_id, voided=False)
    logged = logged.exclude(pk=proposal.failure.pk).exclude(classifications__state__in=IN_FORCE)
    at = None
    if grounds.primary_at:
        seconds = parse_instant(
            grounds.primary_at, options.time_zone, options.date_order, "primary"
        )
        at = to_datetime(seconds)
    items = Item.objects.filter(campaign=proposal.failure.campaign_id)
    serial = normal_serial(grounds.primary)
    in_test = with_serial(items, options.item_aliases.get(serial, serial), "exact")
    if grounds.primary:
        proposal.primary = (
            logged.filter(reference=grounds.primary).order_by("at").first()
            or logged.filter(item__in=in_test, at__in=[at]).first()
        )
    if proposal.primary is None and not in_test.exists():
        proposal.outside_primary, proposal.outside_primary_at = grounds.primary, at
