"""What became of a failed item: the fields of its stop, and the forms that end it."""

from django import forms
from django.db.models import TextChoices
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from campaigns.forms.fields import CampaignBoundForm, ItemField, LocalInstantField
from campaigns.models import Campaign


class Aftermath(TextChoices):
    DOWN = "down", _("It is down")
    RESTORED = "restored", _("It is running again")
    REPLACED = "replaced", _("A spare took its place")
    RUNNING = "running", _("This failure did not stop it")


class SpareField(ItemField):
    def __init__(self, *, required: bool = True) -> None:
        super().__init__()
        self.label, self.required = _("Replaced by the spare"), required

    def bind(self, campaign: Campaign) -> None:
        super().bind(campaign)
        address = reverse("campaigns:spare-suggestions", args=[campaign.pk])
        self.widget.attrs["data-suggestions"] = address


class NewStopFields(CampaignBoundForm):
    """One question, and only the fields that its answer needs. The style sheet hides the others."""

    aftermath = forms.ChoiceField(
        label=_("What became of the item?"),
        help_text=_("It earns no test time while it is down."),
        choices=Aftermath,
        widget=forms.RadioSelect,
        required=False,
    )
    replaced_by = SpareField(required=False)
    restored_at = LocalInstantField(label=_("Back in service at"), required=False)

    def adapt(self) -> None:
        super().adapt()
        if not self.campaign.repairable:
            choices = [(Aftermath.DOWN, _("It was not replaced")), Aftermath.choices[2]]
            self.fields["aftermath"].choices = choices  # type: ignore[attr-defined]
            self.fields["aftermath"].help_text = _("A failed item earns no more test time.")

    def clean(self) -> None:
        values = self.cleaned_data
        aftermath = values.pop("aftermath", "")
        values["stopped"] = (
            aftermath != Aftermath.RUNNING if aftermath else "end_period" in self.data
        )
        needed = {Aftermath.RESTORED: "restored_at", Aftermath.REPLACED: "replaced_by"}.get(
            aftermath
        )
        unused = {"replaced_by", "restored_at"} if aftermath else set()
        for name in unused - {needed, needed and "restored_at"}:
            values.pop(name, None)
            self.errors.pop(name, None)
        missing = {
            "restored_at": _("Say when the item was running again."),
            "replaced_by": _("Give the serial number of the spare."),
        }
        if needed and needed not in self.errors and not values.get(needed):
            self.add_error(needed, missing[needed])


class CorrectedStopFields(CampaignBoundForm):
    stopped = forms.BooleanField(
        label=_("The item stopped"),
        help_text=_("It earns no test time until it is restored. Of a batch, one unit stops."),
        required=False,
    )
    restored_at = LocalInstantField(
        label=_("Restored at"),
        help_text=_("When the item, or its spare, started running. Empty while it is down."),
        required=False,
    )
    replaced_by = SpareField(required=False)
    swapped_back_at = LocalInstantField(
        label=_("Swapped back at"),
        help_text=_("When the item took over from its spare again."),
        required=False,
    )

    def adapt(self) -> None:
        super().adapt()
        if not self.initial.get("replaced_by"):
            del self.fields["swapped_back_at"]


class RestoreForm(CampaignBoundForm):
    restored_at = LocalInstantField(label=_("Running again since"))


class SwapInForm(CampaignBoundForm):
    replaced_by = SpareField()
    restored_at = LocalInstantField(label=_("The spare has been running since"))


class SwapBackForm(CampaignBoundForm):
    swapped_back_at = LocalInstantField(label=_("Swapped back at"))


class StartForm(CampaignBoundForm):
    at = LocalInstantField(label=_("Running since"))
