"""Submitting a prediction, and the page of one submission."""

from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from analysis.prediction import STATEMENTS, PredictionTarget
from campaigns import access
from campaigns.forms.prediction import PredictionForm
from campaigns.models import Prediction, Requirement
from campaigns.services.attachments import attachments_of
from campaigns.services.predictions import submit_prediction
from campaigns.views.base import CampaignPage
from campaigns.views.optimistic_lock import OptimisticLockForm
from plans.figures import amount


class SubmitPrediction(OptimisticLockForm):
    roles = access.SUPPLIER
    form_class = PredictionForm
    submit_label = _("Submit the prediction")
    done_message = _(
        "The prediction was submitted. The administration must now agree to its data sources."
    )

    def load(self) -> None:
        self.requirement = self.record(Requirement)
        target = self.requirement.for_analysis().criterion
        if not isinstance(target, PredictionTarget):
            raise Http404
        self.title = _("Submit a prediction for “%s”") % self.requirement
        self.intro = _(
            "The contract allows at most %s. Give your value in the same unit. You can submit "
            "it in steps, but it can comply only once every statement is filled in and a "
            "supporting file is attached."
        ) % amount(target.limit, target.unit_name)
        if last := self.records(Prediction).filter(requirement=self.requirement).last():
            self.initial = {"value": last.value, "relies_on": last.relies_on, **last.statements}

    def watched_records(self) -> list[QuerySet[Any]]:
        return [self.records(Prediction).filter(requirement=self.requirement)]

    def perform(self, form: PredictionForm) -> str:
        submit_prediction(self.user, self.requirement, **form.submission())
        return self.cancel_url()

    def cancel_url(self) -> str:
        return self.requirement.get_absolute_url()


class PredictionPage(CampaignPage):
    template_name = "campaigns/acceptance/prediction.html"
    tab = "campaigns:approvals"
    title = _("Prediction")

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        prediction = self.record(Prediction)
        stated = prediction.statements
        return super().get_context_data(
            prediction=prediction,
            target=prediction.requirement.for_analysis().criterion,
            statements=[(gettext(label), stated.get(key, "")) for key, label in STATEMENTS.items()],
            assumed=self.records(Requirement).filter(pk__in=prediction.relies_on),
            attachments=attachments_of([prediction]),
        )
