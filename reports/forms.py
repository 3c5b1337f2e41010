from typing import Any

from django import forms
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from campaigns.forms.fields import CampaignBoundForm, TextField
from campaigns.results import result_of
from campaigns.results.summary import verdict_code
from reports.content.approval import MEANINGS
from reports.issuing import ReportOptions, current_report, final_report_obstacle
from reports.models import Language, ReportStage


class IssueForm(CampaignBoundForm):
    stage = forms.ChoiceField(label=_("Your approval"), widget=forms.RadioSelect)
    language = forms.ChoiceField(
        label=_("Language"), choices=Language, initial=get_language, widget=forms.RadioSelect
    )
    reason = TextField(help_text=_("The new report prints this. The old one stays downloadable."))
    # What the approver saw, so that a form sent twice, or too late, issues nothing.
    replaces = forms.CharField(required=False, widget=forms.HiddenInput)
    expected_conclusion = forms.CharField(required=False, widget=forms.HiddenInput)

    def adapt(self) -> None:
        stage: Any = self.fields["stage"]
        stage.help_text = final_report_obstacle(self.campaign)
        # A final report that was asked for is refused by the service, which says why.
        is_final_offered = not stage.help_text or self.data.get("stage") == ReportStage.FINAL
        offered = list(ReportStage) if is_final_offered else [ReportStage.INTERIM]
        choice = _("%(stage)s: “%(meaning)s”")
        stage.choices = [
            (each, choice % {"stage": each.label, "meaning": _(MEANINGS[each])}) for each in offered
        ]
        stage.initial = offered[-1]
        self.assessment = result_of(self.campaign).assessment
        self.initial["expected_conclusion"] = verdict_code(self.assessment.conclusion)
        if current := current_report(self.campaign):
            self.initial["replaces"] = current.number
            self.fields["reason"].label = _("Why it replaces %s") % current.number
            # A second sending of the first report's form gets the service's explanation instead.
            self.fields["reason"].required = not self.is_bound or bool(self.data.get("replaces"))
        else:
            del self.fields["reason"]

    def options(self) -> ReportOptions:
        return ReportOptions(**self.cleaned_data)


class VerifyForm(forms.Form):
    report = forms.FileField(
        label=_("The report"),
        help_text=_("The PDF is checked, and not kept."),
        widget=forms.FileInput({"accept": ".pdf,application/pdf"}),
    )
    certificate = forms.FileField(
        label=_("The issuer's certificate"),
        help_text=_("Only for a report from another installation."),
        required=False,
    )
