"""Adding items, changing their details, and acting on several at once."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.forms import numbers
from campaigns.fleet.attributes import attribute_names
from campaigns.fleet.pasted import ListedItem, read_pasted
from campaigns.forms.fields import CampaignBoundForm, LocalInstantField, TextField, this_minute
from campaigns.models import Item
from campaigns.models.log import MAX_BATCH_SIZE
from importing.values.item_details import (
    MAX_ATTRIBUTE_NAME,
    MAX_ATTRIBUTE_VALUE,
    ItemDetails,
    ItemStatus,
)
from plans.text import InputError

ACTIONS = {
    "start": pgettext_lazy("an item", "Start"),
    "stop": _("Stop"),
    ItemStatus.SPARE.value: _("Keep as a spare"),
    ItemStatus.RETIRED.value: _("Retire"),
    ItemStatus.ACTIVE.value: _("Remove the mark “spare” or “retired”"),
}


class ItemForm(CampaignBoundForm):
    name = forms.CharField(label=_("Serial number"), max_length=200)
    quantity = numbers.IntegerField(
        label=_("Units in each"),
        help_text=_("More than 1 makes it a batch of identical units that are logged together."),
        min_value=1,
        max_value=MAX_BATCH_SIZE,
        initial=1,
    )
    description = TextField(label=_("Description"), required=False, rows=2)


class NewItemsForm(ItemForm):
    field_order = ["names", "spare"]
    folded = ("quantity", "description")

    name = None  # type: ignore[assignment]
    names = TextField(
        label=_("Serial numbers"),
        help_text=_(
            "One on each line, or paste columns from a spreadsheet. A second column is the site. "
            "For more, such as model or firmware, include the row of column names. "
            "Items that are already listed get the new details."
        ),
        rows=8,
        max_length=None,
        strip=False,
    )
    spare = forms.BooleanField(
        label=_("These are spares"),
        help_text=_("A spare earns no test time until it is swapped in."),
        required=False,
    )

    def clean_names(self) -> list[ListedItem]:
        try:
            return read_pasted(self.cleaned_data["names"])
        except InputError as error:
            raise forms.ValidationError(str(error)) from error

    def listed(self) -> list[ListedItem]:
        """A pasted column outranks the field that says the same for all."""
        values = self.cleaned_data
        common = ItemDetails(status=ItemStatus.SPARE if values["spare"] else None)
        units = values["quantity"] if values["quantity"] > 1 else None
        return [
            ListedItem(
                row.name,
                units if row.quantity is None else row.quantity,
                row.description or values["description"],
                common.updated(row.details),
            )
            for row in values["names"]
        ]


class ItemDetailsForm(CampaignBoundForm):
    """Has a field for each attribute that the campaign uses, named after it."""

    site = forms.CharField(
        label=pgettext_lazy("of an item", "Site"), max_length=MAX_ATTRIBUTE_VALUE, required=False
    )
    new_name = forms.CharField(
        label=_("Name of a new attribute"),
        help_text=_("Such as model, firmware or production lot."),
        max_length=MAX_ATTRIBUTE_NAME,
        required=False,
    )
    new_value = forms.CharField(
        label=_("Its value for this item"), max_length=MAX_ATTRIBUTE_VALUE, required=False
    )
    version = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, *args: Any, item: Item, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial = {"site": item.site, "version": item.version}
        self.names = {f"a{name.encode().hex()}": name for name in attribute_names(self.campaign)}
        for key, name in self.names.items():
            self.fields[key] = forms.CharField(
                label=name, max_length=MAX_ATTRIBUTE_VALUE, required=False
            )
            self.initial[key] = item.attributes.get(name, "")
        self.order_fields(["site", *self.names])

    def clean(self) -> None:
        name, value = (self.cleaned_data.get(key) for key in ("new_name", "new_value"))
        if bool(name) != bool(value) and not self.errors:
            message = _("A new attribute needs both a name and a value.")
            self.add_error("new_value" if name else "new_name", message)

    def details(self) -> ItemDetails:
        values = self.cleaned_data
        attributes = {name: values[key] for key, name in self.names.items()}
        if values["new_name"]:
            attributes[values["new_name"]] = values["new_value"]
        return ItemDetails(values["site"], attributes)


class ItemActionForm(forms.Form):
    """Acts on the ticked items, or on all that the list's search finds."""

    action = forms.ChoiceField(label=_("Action"), choices=ACTIONS)
    scope = forms.ChoiceField(
        label=_("Items"),
        choices=[("ticked", _("the ticked items")), ("found", _("all items in this list"))],
    )
    at = LocalInstantField(label=_("At"), initial=this_minute)
    ticked = forms.Field(widget=forms.MultipleHiddenInput, required=False)

    def __init__(self, *args: Any, can_run: bool, **kwargs: Any) -> None:
        """Without `can_run` no period is open, so there is nothing to start, stop or date."""
        super().__init__(*args, **kwargs)
        if not can_run:
            marks = {key: label for key, label in ACTIONS.items() if key in tuple(ItemStatus)}
            self.fields["action"] = forms.ChoiceField(label=_("Action"), choices=marks)
            del self.fields["at"]

    def clean(self) -> None:
        self.cleaned_data["ticked"] = ticked_ids(self.cleaned_data["ticked"] or [])
        if self.cleaned_data.get("scope") == "ticked" and not self.cleaned_data["ticked"]:
            self.add_error("scope", _("No item was ticked. Go back, or choose all items."))


def ticked_ids(values: list[str]) -> list[int]:
    return [int(pk) for pk in values if pk.isdecimal() and len(pk) < 18]
