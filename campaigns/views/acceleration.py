"""Setting a draft's acceleration factor."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from campaigns.forms.acceleration import AccelerationForm
from campaigns.services.campaigns import update_campaign
from campaigns.views.previews import PreviewForm
from campaigns.views.setup import SpecificationForm


class SetAcceleration(SpecificationForm, PreviewForm):
    form_class = AccelerationForm
    title = _("Acceleration factor")
    intro = _(
        "If the test is harsher than normal use, the parties may agree that its time counts for "
        "more. You log the real time, and reltest multiplies it by the factor. The factor cannot "
        "change once the campaign has started."
    )
    preview_template = "campaigns/acceleration/preview.html"
    preview_label = _("Show what this means")
    done_message = _("The specification was changed.")

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        self.form = context.get("form") or self.get_form()
        return super().get_context_data(**context | {"form": self.form})

    def preview(self, values: dict[str, Any] | None) -> dict[str, Any]:
        form = self.form
        if not form.is_bound:
            return {"agreed": self.campaign.agreed_acceleration}
        return {"agreed": form.agreed if form.is_valid() else None}

    def perform(self, form: AccelerationForm) -> str:
        version = form.cleaned_data["version"]
        update_campaign(self.user, self.campaign, version=version, acceleration=form.agreed)
        return self.url("specification")
