"""Correcting or voiding a record, and the page that shows a correction."""

from typing import Any

from django.contrib import messages
from django.forms import Form
from django.http import Http404
from django.utils.translation import gettext_lazy as _

from campaigns import access
from campaigns.correction_values import correction_changes
from campaigns.forms.correction import ENTRY_FORMS, VoidForm, correction_form, proposed_values
from campaigns.models import Correction, Failure, Item, MeterReading, OperatingPeriod, Trial
from campaigns.models.base import Voidable
from campaigns.services import corrections
from campaigns.services.attachments import attachments_of
from campaigns.services.correctable import CORRECTABLE
from campaigns.views.base import CampaignPage
from campaigns.views.previews import EffectForm

# Whole sentences, since "this" agrees with its noun in French.
CORRECT_TITLES = {
    Item: _("Correct this item"),
    OperatingPeriod: _("Correct this operating period"),
    MeterReading: _("Correct this meter reading"),
    Failure: _("Correct this failure"),
    Trial: _("Correct this trial"),
}
VOID_TITLES = {
    Item: _("Void this item"),
    OperatingPeriod: _("Void this operating period"),
    MeterReading: _("Void this meter reading"),
    Failure: _("Void this failure"),
    Trial: _("Void this trial"),
}


class CorrectionForm(EffectForm):
    statuses = access.NOT_CLOSED
    preface = "campaigns/parts/correction_preface.html"

    def load(self) -> None:
        self.target = self.record_of_kind(Voidable)
        if self.target.kind() not in CORRECTABLE:
            raise Http404
        earlier = self.proposed_before(Correction)
        is_of_target = earlier and corrections.corrected_record(earlier) == self.target
        self.earlier = earlier if is_of_target else None

    def perform(self, form: Form) -> str:
        correction = self.act(form.cleaned_data)
        if correction.is_pending:
            messages.warning(
                self.request,
                _("Your change is proposed. It takes effect once the other party approves it."),
            )
            return correction.get_absolute_url()
        messages.success(self.request, _("The change is made. The old values stay on record."))
        return self.cancel_url()

    def cancel_url(self) -> str:
        return self.target.get_absolute_url()


class Correct(CorrectionForm):
    submit_label = _("Enter the correction")

    def load(self) -> None:
        super().load()
        if type(self.target) not in ENTRY_FORMS:
            raise Http404
        self.title = CORRECT_TITLES[type(self.target)]

    def get_form(self, form_class: Any = None) -> Form:
        self.form = correction_form(self.target, **self.get_form_kwargs())
        # Only when it is shown: what is sent must be compared with the record as it stands.
        if self.earlier and not self.form.is_bound:
            self.form.initial = {**self.form.initial, **proposed_values(self.earlier, self.target)}
        return self.form

    def has_effect(self, values: dict[str, Any]) -> bool:
        return self.form.is_bound and bool(self._changed(values))

    def act(self, values: dict[str, Any]) -> Correction:
        reason, version = values["reason"], values["version"]
        changed = self._changed(values)
        return corrections.correct(self.user, self.target, changed, reason=reason, version=version)

    def _changed(self, values: dict[str, Any]) -> dict[str, Any]:
        names = set(self.form.changed_data) - {"reason", "version"}
        return {name: value for name, value in values.items() if name in names}


class Void(CorrectionForm):
    form_class = VoidForm
    submit_label = _("Void the entry")
    cancel_label = _("Keep the entry")  # French has one word for voiding and cancelling.

    def load(self) -> None:
        super().load()
        self.title = VOID_TITLES[type(self.target)]
        self.intro = _("A void entry no longer counts, but stays visible.")
        self.initial = {"version": self.target.version}
        if self.earlier:
            self.initial["reason"] = self.earlier.reason

    def act(self, values: dict[str, Any]) -> Correction:
        return corrections.void(self.user, self.target, **values)


class CorrectionPage(CampaignPage):
    template_name = "campaigns/correction.html"
    tab = "campaigns:approvals"
    title = _("Correction")

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        correction = self.record(Correction)
        target = corrections.corrected_record(correction)
        return super().get_context_data(
            correction=correction,
            target=target,
            changes=correction_changes(correction),
            attachments=attachments_of([correction]),
        )
