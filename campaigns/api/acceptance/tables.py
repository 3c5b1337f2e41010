"""Uploading a parts list or trials as a file."""

from django.core.files.base import ContentFile
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser

from campaigns.api.base.serializers import Input
from campaigns.api.base.views import MEGABYTE, CampaignEndpoint
from campaigns.forms.simulation import read_upload
from campaigns.services.attachments import MAX_ATTACHMENT
from importing import Source


class TableFileInput(Input):
    file = serializers.FileField(help_text="CSV or a workbook. It is kept as an attachment.")


class TableUpload(CampaignEndpoint):
    parser_classes = [MultiPartParser]
    max_body_bytes = MAX_ATTACHMENT + MEGABYTE

    def upload(self) -> tuple[Source, ContentFile]:
        return read_upload(self.valid(TableFileInput)["file"])
