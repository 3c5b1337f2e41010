"""What simulation and prediction ask of a member, for the home page."""

from collections.abc import Collection, Iterator

from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.models.users import Role
from analysis.acceptance import Assessment
from analysis.prediction import PredictionResult
from campaigns import access
from campaigns.models import Membership, PartsList
from campaigns.models.campaign import Status


def current_parts_lists(campaign_ids: Collection[int]) -> dict[int, PartsList]:
    lists = PartsList.objects.filter(campaign__in=campaign_ids).defer("rows")
    return {parts_list.campaign_id: parts_list for parts_list in lists}


def acceptance_tasks(
    member: Membership, assessment: Assessment | None, parts_list: PartsList | None
) -> Iterator[tuple[str, str]]:
    """Each task with the address at which to do it. A draft has no assessment."""

    def url(page: str, *args: object) -> str:
        return reverse(f"campaigns:{page}", args=[member.campaign_id, *args])

    if member.role not in access.PARTIES or member.campaign.status == Status.CLOSED:
        return
    if parts_list and not parts_list.is_agreed_by(member.role):
        yield _("Agree to the parts list"), url("parts")
    if assessment is None:
        return
    if member.role == Role.ADMINISTRATION:
        if parts_list and parts_list.is_agreed and assessment.trials_to_draw:
            yield _("Draw the failures to simulate"), url("draw")
        return
    if assessment.trials_to_draw and not parts_list:
        yield _("Enter the parts list"), url("enter-parts")
    for finding in assessment.findings:
        if isinstance(finding.result, PredictionResult) and {*finding.result.missing} - {
            "agreement"
        }:
            text = _("Complete the prediction: %s") % finding.title
            yield text, url("requirement", finding.requirement.key)
