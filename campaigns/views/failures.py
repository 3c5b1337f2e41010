"""Failures: the list, logging one, and its page."""

from typing import Any

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, JsonResponse
from django.utils.translation import gettext_lazy as _

from campaigns import access
from campaigns.annotations import (
    note_corrections,
    note_exclusions,
    note_files,
    note_lateness,
    note_service,
)
from campaigns.forms.classification import actions_covering
from campaigns.forms.log import NewFailureForm, RepairForm
from campaigns.forms.stops import Aftermath
from campaigns.models import AuditEntry, Classification, Correction, CorrectiveAction, Failure, Item
from campaigns.models.base import State
from campaigns.models.classification import IN_FORCE
from campaigns.searching import found_failures
from campaigns.services.attachments import attach_all, attachments_of
from campaigns.services.classification_rules import secondaries_of
from campaigns.services.failure_files import log_with_files
from campaigns.services.repairs import record_repair
from campaigns.views.base import CampaignForm, CampaignList, CampaignPage, CampaignView
from campaigns.views.items import MAX_SUGGESTIONS
from campaigns.views.time import LogForm


class FailureList(CampaignList):
    template_name = "campaigns/failures.html"
    tab = "campaigns:failures"
    title = _("Failures")
    filters = [
        ("", _("All failures")),
        ("counted", _("Counted")),
        ("proposed", _("Exclusion proposed")),
        ("approved", _("Excluded")),
        ("void", _("Void")),
    ]

    def get_queryset(self) -> QuerySet[Failure]:
        failures = self.records(Failure).select_related("item").order_by("-at", "-pk")
        failures = found_failures(failures, self.records(Item), self.search)
        if self.show in IN_FORCE:
            return failures.filter(voided=False, classifications__state=self.show)
        if self.show == "counted":
            return failures.filter(voided=False).exclude(classifications__state=State.APPROVED)
        return failures.filter(voided=True) if self.show == "void" else failures

    def annotate(self, rows: list[Any]) -> None:
        note_exclusions(rows)
        note_lateness(self.campaign, rows)
        note_corrections(rows)
        note_files(rows)


class LogFailure(LogForm):
    form_class = NewFailureForm
    title = _("Log a failure")
    submit_label = _("Log the failure")

    def get_initial(self) -> dict[str, Any]:
        # A further cause of one event does not stop a second unit.
        is_further_cause = "at" in self.request.GET and self.campaign.repairable
        aftermath = Aftermath.RUNNING if is_further_cause else Aftermath.DOWN
        return super().get_initial() | {"aftermath": aftermath}

    def perform(self, form: NewFailureForm) -> str:
        files = form.cleaned_data.pop("file")
        failure = log_with_files(self.user, files=files, **form.cleaned_data)
        news = _("Failure #%(number)d was logged, and counts from now on.")
        self.confirm(failure, news % {"number": failure.number})
        if self.records(Correction).filter(created_in=failure.created_in, state=State.PROPOSED):
            messages.warning(self.request, _("The item's stop awaits the other party's approval."))
        return failure.get_absolute_url()


class FailurePage(CampaignPage):
    template_name = "campaigns/failure.html"
    tab = "campaigns:failures"

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        failure = self.record(Failure)
        self.title = _("Failure #%(number)d") % {"number": failure.number}
        note_exclusions([failure])
        note_lateness(self.campaign, [failure])
        note_corrections([failure])
        note_service(self.campaign, [failure.item])
        classifications = list(
            self.records(Classification)
            .filter(failure=failure)
            .select_related("logged_by", "decided_by", "primary__item", "corrective_action")
            .order_by("-pk")
        )
        actions = self.records(CorrectiveAction).order_by("-pk")
        entries = AuditEntry.objects.filter(campaign=self.campaign).defer("changes")
        same_event = self.records(Failure).filter(item=failure.item, at=failure.at, voided=False)
        return super().get_context_data(
            failure=failure,
            classifications=classifications,
            attachments=attachments_of([failure, *classifications]),
            secondaries=secondaries_of(failure).select_related("failure__item"),
            other_causes=same_event.exclude(pk=failure.pk)[:20],
            actions=[each for each in actions if each.is_for(failure.failure_type)],
            repair_entry=entries.filter(sequence=failure.repair_recorded_in or 0).first(),
            has_action=actions_covering(failure).exists(),
        )


class RecordRepair(CampaignForm):
    statuses = access.NOT_CLOSED
    form_class = RepairForm
    title = _("Record the repair")
    intro = _("This needs no approval, and does not change whether the failure counts.")
    preface = "campaigns/parts/failure_summary.html"
    done_message = _("The repair is recorded.")

    def load(self) -> None:
        self.failure = self.record(Failure)
        names = ("findings", "part_replaced", "version")
        self.initial = {name: getattr(self.failure, name) for name in names}

    def perform(self, form: RepairForm) -> str:
        files = form.cleaned_data.pop("file")
        record_repair(self.user, self.failure, **form.cleaned_data)
        attach_all(self.user, self.failure, files)
        return self.cancel_url()

    def cancel_url(self) -> str:
        return self.failure.get_absolute_url()


class FailureTypeSuggestions(CampaignView):
    def get(self, request: HttpRequest, campaign_id: int) -> JsonResponse:
        typed = self.records(Failure).filter(failure_type__icontains=self.search, voided=False)
        names = typed.exclude(failure_type="").values_list("failure_type", flat=True)
        return JsonResponse(
            {"suggestions": list(names.order_by("failure_type").distinct()[:MAX_SUGGESTIONS])}
        )
