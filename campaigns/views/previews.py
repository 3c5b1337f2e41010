"""Forms that show what they would do, as they are filled in."""

from typing import Any

from django.forms import Form
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.utils.translation import gettext_lazy as _

from campaigns import access
from campaigns.effects import effect_of, present_verdict
from campaigns.views.base import CampaignForm
from plans.text import InputError

_WITHOUT_EFFECT = {"reason", "dispute", "approve_delay"}  # so a preview does not wait for them


class PreviewForm(CampaignForm):
    """A post with `preview` writes nothing. The page's script asks for the preview alone."""

    preview_template = ""
    preview_label = _("Show the effect")

    def preview(self, values: dict[str, Any] | None) -> dict[str, Any]:
        """The template's context. `values` is None while a field is at fault."""
        raise NotImplementedError

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "preview" not in request.POST:
            return super().post(request, *args, **kwargs)
        form = self.get_form()
        for name in form.fields.keys() & _WITHOUT_EFFECT:
            form.fields[name].required = False
        context = self.get_context_data(form=form)
        if request.POST["preview"] == "alone":
            return TemplateResponse(request, self.preview_template, context)
        return self.render_to_response(context)

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        context = super().get_context_data(**context)
        return context | self.preview(_values(context["form"]))


class EffectForm(PreviewForm):
    """Write `act`, and call it from `perform`."""

    preview_template = "campaigns/parts/effect.html"

    def act(self, values: dict[str, Any]) -> Any:
        """Call the service."""
        raise NotImplementedError

    def has_effect(self, values: dict[str, Any]) -> bool:
        return True

    def preview(self, values: dict[str, Any] | None) -> dict[str, Any]:
        if self.campaign.status not in access.STARTED:
            return {}
        if values is None or not self.has_effect(values):
            return {"effect": present_verdict(self.campaign)}
        if "reason" in values:
            values["reason"] = "preview"
        try:
            return {"effect": effect_of(self.user, self.campaign, lambda: self.act(values))}
        except InputError as refusal:
            self.campaign.refresh_from_db()
            return {"effect": present_verdict(self.campaign), "obstacle": str(refusal)}


def _values(form: Form) -> dict[str, Any] | None:
    if not form.is_bound:
        return {name: form[name].initial for name in form.fields}
    if form.errors.keys() - {*_WITHOUT_EFFECT, "__all__"}:
        return None
    return dict.fromkeys(form.fields) | form.cleaned_data
