from typing import Any

from django import forms
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _

from campaigns.display import show_instant
from campaigns.forms.fields import (
    CampaignBoundForm,
    LocalInstantField,
    ReasonForm,
    TextField,
    this_minute,
)
from campaigns.forms.files import AttachmentsField
from campaigns.forms.log import FailureTypeField, suggest_failure_types
from campaigns.models import CorrectiveAction, Failure
from campaigns.models.classification import IN_FORCE, FailureClass

MAX_PRIMARIES_OFFERED = 200


class ExclusionForm(forms.Form):
    """The form for a further class; the standard classes add what they need."""

    evidence = TextField(
        label=_("Evidence"), help_text=_("Say what proves it. The report prints this text."), rows=4
    )
    file = AttachmentsField()

    def __init__(self, *args: Any, failure: Failure, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.order_fields([name for name in self.fields if name not in ("evidence", "file")])
        self.adapt(failure)

    def adapt(self, failure: Failure) -> None:
        pass


class SecondaryForm(ExclusionForm):
    primary = forms.TypedChoiceField(
        label=_("Primary failure"),
        help_text=_("The earlier failure that caused this one."),
        required=False,
        empty_value=None,
    )
    outside_primary = TextField(
        label=_("If the cause was other equipment, what failed?"), required=False, rows=2
    )
    outside_primary_at = LocalInstantField(label=_("When did that equipment fail?"), required=False)

    def adapt(self, failure: Failure) -> None:
        earlier = (
            Failure.objects.filter(campaign=failure.campaign_id, voided=False, at__lte=failure.at)
            .exclude(pk=failure.pk)
            .exclude(classifications__state__in=IN_FORCE)
            .select_related("item")
            .order_by("-at")
        )
        offered = {str(primary.pk): primary for primary in earlier[:MAX_PRIMARIES_OFFERED]}
        field: Any = self.fields["primary"]
        field.coerce = offered.get
        field.choices = [("", _("Equipment that is not under test"))] + [
            (
                pk,
                f"{show_instant(primary.at, failure.campaign.zone)} · {primary} · {_gist(primary)}",
            )
            for pk, primary in offered.items()
        ]


class MisuseForm(ExclusionForm):
    stress = TextField(
        label=_("The stress, and the limit that it exceeded"),
        help_text=_("For example: a 6 kV surge, where the specification allows 2 kV."),
        rows=2,
    )


class DesignCorrectedForm(ExclusionForm):
    corrective_action = forms.ModelChoiceField(
        CorrectiveAction.objects.none(), label=_("Corrective action"), empty_label=None
    )

    def adapt(self, failure: Failure) -> None:
        field: Any = self.fields["corrective_action"]
        field.queryset = actions_covering(failure)


EXCLUSION_FORMS: dict[str, type[ExclusionForm]] = {
    FailureClass.SECONDARY: SecondaryForm,
    FailureClass.MISUSE: MisuseForm,
    FailureClass.DESIGN_CORRECTED: DesignCorrectedForm,
}


class CorrectiveActionForm(CampaignBoundForm):
    failure_type = FailureTypeField(
        help_text=_(
            "Write it as it is on the failures. The action covers all earlier failures of this "
            "type."
        )
    )
    description = TextField(label=_("What was changed"))
    applied_at = LocalInstantField(label=_("Applied to every item by"), initial=this_minute)
    applied_to_all = forms.BooleanField(label=_("Every item has received this change"))
    proof = TextField(label=_("Proof that it works"), help_text=_("The report prints this text."))
    file = AttachmentsField()

    def adapt(self) -> None:
        suggest_failure_types(self.fields["failure_type"], self.campaign)


class DelayedApprovalForm(ReasonForm):
    approve_delay = forms.BooleanField(
        label=_("I accept that the earlier failure caused this one, despite the delay between them")
    )


def actions_covering(failure: Failure) -> Any:
    actions = CorrectiveAction.objects.filter(campaign=failure.campaign_id, state__in=IN_FORCE)
    in_time = actions.filter(applied_at__gte=failure.at)
    return actions.filter(pk__in=[each.pk for each in in_time if each.is_for(failure.failure_type)])


def _gist(failure: Failure) -> str:
    return Truncator(failure.description or failure.failure_type).chars(50)
