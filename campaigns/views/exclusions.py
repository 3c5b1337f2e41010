"""Proposing that failures do not count: one at a time, or a whole type by a corrective action."""

from typing import Any

from django.core.files import File
from django.core.files.base import ContentFile
from django.db.models import QuerySet
from django.forms import BooleanField, model_to_dict
from django.http import Http404
from django.utils.translation import gettext_lazy as _

from campaigns import access
from campaigns.annotations import note_action_results, note_exclusions
from campaigns.discussion import note_turns
from campaigns.forms.classification import EXCLUSION_FORMS, CorrectiveActionForm, ExclusionForm
from campaigns.models import Attachment, CorrectiveAction, Failure
from campaigns.models.base import Proposal
from campaigns.models.classification import IN_FORCE, FailureClass
from campaigns.services import corrective_actions
from campaigns.services.attachments import attach_all, attachments_of
from campaigns.services.classifications import propose_classification
from campaigns.views.base import CampaignForm, CampaignList


class ProposingForm(CampaignForm):
    """Where it follows an `earlier` proposal, it starts from that one's text and files."""

    earlier: Proposal | None = None

    def get_initial(self) -> dict[str, Any]:
        initial = super().get_initial()
        return model_to_dict(self.earlier) | initial if self.earlier else initial

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form(form_class)
        if names := list(self._earlier_files().values_list("name", flat=True)):
            form.fields["keep_files"] = BooleanField(
                label=_("Keep the files of the earlier proposal"),
                help_text=", ".join(names),
                required=False,
                initial=True,
            )
        return form

    def pop_files(self, values: dict[str, Any]) -> list[File]:
        kept = self._earlier_files() if values.pop("keep_files", False) else ()
        return [
            *(ContentFile(bytes(file.content), file.name) for file in kept),
            *values.pop("file"),
        ]

    def _earlier_files(self) -> QuerySet[Attachment]:
        return attachments_of([self.earlier] if self.earlier else [])


class ProposeExclusion(ProposingForm):
    preface = "campaigns/parts/failure_summary.html"
    submit_label = _("Propose the exclusion")
    done_message = _(
        "The exclusion is proposed. The failure counts until the administration approves."
    )

    def load(self) -> None:
        self.failure = self.record(Failure)
        self.failure_class = self.request.GET.get("class", FailureClass.SECONDARY)
        further = self.campaign.further_classes
        labels = dict(FailureClass.choices) | {name: name for name in further}
        if self.failure_class not in labels:
            raise Http404
        self.title = _("Propose to exclude this failure as “%s”") % labels[self.failure_class]
        self.intro = further.get(self.failure_class, "")
        self.form_class = EXCLUSION_FORMS.get(self.failure_class, ExclusionForm)
        dropped = self.failure.classifications.exclude(state__in=IN_FORCE).order_by("pk")
        self.earlier = dropped.filter(failure_class=self.failure_class).last()

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"failure": self.failure}

    def perform(self, form: ExclusionForm) -> str:
        files = self.pop_files(form.cleaned_data)
        proposal = propose_classification(
            self.user, self.failure, failure_class=self.failure_class, **form.cleaned_data
        )
        attach_all(self.user, proposal, files)
        return self.cancel_url()

    def cancel_url(self) -> str:
        return self.failure.get_absolute_url()


class ProposeCorrectiveAction(ProposingForm):
    form_class = CorrectiveActionForm
    title = _("Propose a corrective action")
    intro = _(
        "If a change to every item removes a type of failure, and both parties agree, the earlier "
        "failures of that type no longer count."
    )
    submit_label = _("Propose the action")

    def load(self) -> None:
        self.earlier = self.proposed_before(CorrectiveAction)
        pk = self.request.GET.get("failure", "")
        failure = self.records(Failure).filter(pk=pk).first() if pk.isdecimal() else None
        if failure and failure.failure_type:
            self.initial = {"failure_type": failure.failure_type}
        elif failure:
            self.intro = _(
                "A corrective action covers a type of failure, and this failure has none yet. "
                "Go back and correct it to give it a type first."
            )

    def perform(self, form: CorrectiveActionForm) -> str:
        files = self.pop_files(form.cleaned_data)
        action = corrective_actions.propose_corrective_action(
            self.user, self.campaign, **form.cleaned_data
        )
        attach_all(self.user, action, files)
        return action.get_absolute_url()


class CorrectiveActionList(CampaignList):
    template_name = "campaigns/corrective_actions.html"
    tab = "campaigns:corrective-actions"
    title = _("Corrective actions")

    def get_queryset(self) -> QuerySet[CorrectiveAction]:
        found = self.records(CorrectiveAction).filter(self.matching("failure_type", "description"))
        return found.order_by("-pk")

    def annotate(self, rows: list[Any]) -> None:
        note_turns(rows)
        note_action_results(self.campaign, rows)


class CorrectiveActionPage(CampaignList):
    template_name = "campaigns/corrective_action.html"
    tab = "campaigns:corrective-actions"
    title = _("Corrective action")

    def load(self) -> None:
        self.action = self.record(CorrectiveAction)

    def get_queryset(self) -> Any:
        return corrective_actions.failures_of_type(self.action)

    def annotate(self, rows: list[Any]) -> None:
        note_exclusions(rows)

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        note_action_results(self.campaign, [self.action])
        return super().get_context_data(
            action=self.action, attachments=attachments_of([self.action])
        )


class AgreeCorrectiveAction(CampaignForm):
    roles = access.SUPPLIER
    statuses = access.STARTED
    title = _("Agree to the corrective action")
    intro = _(
        "If you agree and the administration approves, the earlier failures of this type "
        "no longer count."
    )
    preface = "campaigns/parts/action_summary.html"
    submit_label = _("Agree")
    done_message = _("The administration can now approve the action.")

    def load(self) -> None:
        self.action = self.record(CorrectiveAction)

    def perform(self, form: Any) -> str:
        corrective_actions.agree_corrective_action(self.user, self.action)
        return self.action.get_absolute_url()
