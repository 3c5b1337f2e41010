from django.http import FileResponse, HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from campaigns import access
from campaigns.downloads import photo_response, stored_file_response
from campaigns.forms.log import AttachForm
from campaigns.models import Attachment
from campaigns.models.base import CampaignRecord
from campaigns.services.attachments import attach_all
from campaigns.views.base import CampaignForm, CampaignView


class Attach(CampaignForm):
    statuses = access.NOT_CLOSED
    form_class = AttachForm
    title = _("Attach files")
    intro = _("Every member of the campaign can see them. They cannot be removed.")
    preface = "campaigns/parts/target_name.html"
    submit_label = _("Attach")
    done_message = _("The files are attached.")

    def load(self) -> None:
        self.target = self.record_of_kind(CampaignRecord)

    def perform(self, form: AttachForm) -> str:
        attach_all(self.user, self.target, form.cleaned_data["file"])
        return self.cancel_url()

    def cancel_url(self) -> str:
        return self.target.get_absolute_url()


class Download(CampaignView):
    def get(self, request: HttpRequest, campaign_id: int, pk: int) -> FileResponse:
        return stored_file_response(self.record(Attachment))


class Photo(CampaignView):
    def get(self, request: HttpRequest, campaign_id: int, pk: int, size: str) -> HttpResponse:
        return photo_response(request, self.records(Attachment).filter(pk=pk), size)
