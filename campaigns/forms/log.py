from typing import Any

from django import forms
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.forms import numbers
from campaigns.forms.fields import (
    CampaignBoundForm,
    ItemField,
    LocalInstantField,
    TextField,
    this_minute,
)
from campaigns.forms.files import AttachmentsField
from campaigns.forms.stops import CorrectedStopFields, NewStopFields
from campaigns.models import Campaign
from plans.figures import unit_name


def reference_field() -> forms.CharField:
    help_text = _("Your own number for this entry, such as a ticket. It cannot be logged twice.")
    return forms.CharField(
        label=_("Reference"), help_text=help_text, max_length=200, required=False
    )


class FailureTypeField(forms.CharField):
    def __init__(self, **options: Any) -> None:
        super().__init__(label=_("Failure type"), max_length=200, **options)

    def to_python(self, value: Any) -> str:
        return " ".join((value or "").split())  # as when it is first logged


def suggest_failure_types(field: forms.Field, campaign: Campaign) -> None:
    address = reverse("campaigns:failure-type-suggestions", args=[campaign.pk])
    field.widget.attrs.update({"data-suggestions": address, "autocomplete": "off"})


class PeriodForm(CampaignBoundForm):
    folded: tuple[str, ...] = ("amount", "quantity", "relevant", "reference")

    item = ItemField()
    start = LocalInstantField(label=_("Start"))
    end = LocalInstantField(
        label=_("End"), help_text=_("Leave it empty while the item still runs."), required=False
    )
    amount = numbers.FloatField(min_value=0, required=False)
    quantity = numbers.IntegerField(
        label=_("Units running"),
        help_text=_("Only for a batch, if some of its units did not run."),
        min_value=1,
        required=False,
    )
    relevant = forms.BooleanField(
        label=_("Counts as test time"),
        help_text=_("Untick it for running-in (burn-in) or repair."),
        required=False,
        initial=True,
    )
    reference = reference_field()

    def adapt(self) -> None:
        amount, end = self.fields["amount"], self.fields["end"]
        amount.label = _("Use in %s, per unit") % unit_name(self.campaign.unit)
        if self.campaign.unit_seconds:
            amount.help_text = _("Only if the item ran for less than the whole period.")
        else:
            amount.required = end.required = True
            end.help_text = ""
            self.folded = self.folded[1:]


class ReadingForm(CampaignBoundForm):
    folded = ("reference",)

    item = ItemField()
    at = LocalInstantField(label=_("Read at"), initial=this_minute)
    value = numbers.FloatField(min_value=0)
    reset = forms.BooleanField(
        label=_("A new meter starts at this reading"),
        help_text=_("Log the old meter's last reading first, or the use since then is lost."),
        required=False,
    )
    reference = reference_field()

    def adapt(self) -> None:
        self.fields["value"].label = _("Reading, in %s") % unit_name(self.campaign.unit)


class FailureForm(CampaignBoundForm):
    item = ItemField()
    at = LocalInstantField(label=_("Failed at"), initial=this_minute)
    description = TextField(label=_("What happened"), required=False, rows=2)
    failure_type = FailureTypeField(
        help_text=_("Use the same words for the same cause."), required=False
    )
    consequences = forms.MultipleChoiceField(
        label=_("Consequences"), widget=forms.CheckboxSelectMultiple, required=False
    )

    def adapt(self) -> None:
        self.offer("consequences", self.campaign.consequences)
        suggest_failure_types(self.fields["failure_type"], self.campaign)


class CorrectedFailureForm(CorrectedStopFields, FailureForm):
    """With its stop."""


class NewFailureForm(NewStopFields, FailureForm):
    folded = ("failure_type", "reference")
    field_order = ["item", "at", "description", "file"]

    reference = reference_field()
    file = AttachmentsField()


class RepairForm(forms.Form):
    findings = TextField(
        label=_("What the repair found"),
        help_text=_("The cause, as far as you know it, and what you did."),
        required=False,
        rows=4,
    )
    part_replaced = forms.CharField(
        label=_("Part replaced"),
        help_text=_("Its name or part number."),
        max_length=200,
        required=False,
    )
    file = AttachmentsField()
    version = forms.IntegerField(widget=forms.HiddenInput)


class AttachForm(forms.Form):
    file = AttachmentsField(required=True)
