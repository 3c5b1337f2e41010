from typing import Any

from django import forms

from campaigns.audit.rows import live_values
from campaigns.forms.fields import CampaignBoundForm, ReasonForm
from campaigns.forms.items import ItemForm
from campaigns.forms.log import CorrectedFailureForm, PeriodForm, ReadingForm
from campaigns.forms.simulation import TrialForm
from campaigns.models import Correction, Failure, Item, MeterReading, OperatingPeriod, Trial
from campaigns.models.base import Voidable
from campaigns.services.correctable import CORRECTABLE

# The form that logs a record also corrects it.
ENTRY_FORMS: dict[type[Voidable], type[CampaignBoundForm]] = {
    Item: ItemForm,
    OperatingPeriod: PeriodForm,
    MeterReading: ReadingForm,
    Failure: CorrectedFailureForm,
    Trial: TrialForm,
}


class VoidForm(ReasonForm):
    version = forms.IntegerField(widget=forms.HiddenInput)


def correction_form(record: Voidable, **arguments: Any) -> forms.Form:
    names = CORRECTABLE[record.kind()].fields
    initial = {name: getattr(record, name) for name in (*names, "version")}
    initial |= {name: item.name for name, item in initial.items() if isinstance(item, Item)}
    form = ENTRY_FORMS[type(record)](campaign=record.campaign, **arguments | {"initial": initial})
    form.folded = ()
    form.fields = {name: field for name, field in form.fields.items() if name in names}
    if "quantity" in form.fields:
        form.fields["quantity"].required = True
    form.fields.update(VoidForm().fields)
    return form


def proposed_values(correction: Correction, record: Voidable) -> dict[str, Any]:
    """What a correction proposed, as its form shows it."""
    values: dict[str, Any] = {"reason": correction.reason}
    for name, value in live_values(record, correction.new).items():
        field: Any = record._meta.get_field(name)
        is_item = field.related_model is Item and value
        values[field.name] = Item.objects.get(pk=value).name if is_item else value
    return values
