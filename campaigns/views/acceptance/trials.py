"""Recording trials, one by one or from a table, and each trial's page."""

from typing import Any

from django.contrib import messages
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from campaigns.annotations import note_corrections
from campaigns.forms.simulation import TableForm, TrialForm
from campaigns.models import Trial
from campaigns.services import trials
from campaigns.services.attachments import attachments_of
from campaigns.views.acceptance.schedule import SimulationView, TableUpload
from campaigns.views.base import CampaignForm, CampaignPage
from importing.simulation.trials import read_trials
from plans.simulation.schedule import ScheduledFailure


class RecordTrial(SimulationView, CampaignForm):
    """Goes on to the next trial that has no result, until none is left."""

    form_class = TrialForm
    title = _("Record a trial")
    preface = "campaigns/acceptance/next_trial.html"
    submit_label = _("Record the trial")

    def load(self) -> None:
        asked = self.request.GET.get("number", "")
        waiting = self._waiting()
        self.failure = next((one for one in waiting if str(one.number) == asked), None)
        self.failure = self.failure or next(iter(waiting), None)
        self.initial = {"number": self.failure and self.failure.number}

    def _waiting(self) -> list[ScheduledFailure]:
        done = set(self.records(Trial).filter(voided=False).values_list("number", flat=True))
        return [one for one in self.scheduled if one.number not in done]

    def perform(self, form: TrialForm) -> str:
        remarks = form.cleaned_data["remarks"]
        trial = trials.record_trial(self.user, self.campaign, form.result(), remarks=remarks)
        messages.success(self.request, _("Trial %d is recorded.") % trial.number)
        return self.url("record-trial") if self._waiting() else self.cancel_url()


class UploadTrials(TableUpload):
    title = _("Upload trials")
    preface = "campaigns/acceptance/trials_format.html"
    submit_label = _("Record the trials")

    def perform(self, form: TableForm) -> str:
        source, file = form.source()
        rows, notices = read_trials(source)
        new = trials.record_trials(self.user, self.campaign, rows, file=file)
        message = ngettext(
            "%(new)d new trial was recorded. Trials that were already on record: %(known)d.",
            "%(new)d new trials were recorded. Trials that were already on record: %(known)d.",
            new,
        )
        messages.success(self.request, message % {"new": new, "known": len(rows) - new})
        self.warn(notices)
        return self.cancel_url()


class TrialPage(SimulationView, CampaignPage):
    template_name = "campaigns/acceptance/trial.html"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        trial = self.record(Trial)
        self.title = str(trial)
        note_corrections([trial])
        return super().get_context_data(
            trial=trial,
            failure=self.scheduled[trial.number - 1],
            attachments=attachments_of([trial]),
        )
