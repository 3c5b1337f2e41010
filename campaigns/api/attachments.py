from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import FileResponse, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns.api.base.filters import IdFilter
from campaigns.api.base.parsing import MAX_INTEGER
from campaigns.api.base.records import Records
from campaigns.api.base.serializers import Input, RecordOutput
from campaigns.api.base.views import MEGABYTE, Listing
from campaigns.api.entries import new_or_known
from campaigns.audit.rows import kinds_of
from campaigns.downloads import photo_response, stored_file_response
from campaigns.models import Attachment
from campaigns.models.base import CampaignRecord
from campaigns.photos import Size
from campaigns.services.attachments import MAX_ATTACHMENT, MAX_ATTACHMENT_MB, attach

KINDS = kinds_of(CampaignRecord)


class AttachmentInput(Input):
    record_kind = serializers.ChoiceField(list(KINDS))
    record_id = serializers.IntegerField(min_value=1, max_value=MAX_INTEGER)
    file = serializers.FileField(help_text=f"At most {MAX_ATTACHMENT_MB} MB.")


class AttachmentOutput(RecordOutput):
    record_kind = serializers.ChoiceField(list(KINDS))
    record_id = serializers.IntegerField()
    name = serializers.CharField()
    size = serializers.IntegerField(help_text="In bytes.")
    sha256 = serializers.CharField()
    is_photo = serializers.BooleanField(help_text="Whether `photo/` can show it.")


class AttachmentFilters(django_filters.FilterSet):
    record_kind = django_filters.ChoiceFilter(choices=[(kind, kind) for kind in KINDS])
    record_id = IdFilter()


class Attachments(Records):
    tag = "Attachments"
    model = Attachment
    serializer_class = AttachmentOutput

    def rows(self) -> QuerySet[Any]:
        return super().rows().defer("content")


class AttachmentList(Attachments, Listing):
    """List attachments."""

    filterset_class = AttachmentFilters
    parser_classes = [MultiPartParser]
    max_body_bytes = MAX_ATTACHMENT + MEGABYTE

    @extend_schema(request=AttachmentInput, responses=new_or_known(AttachmentOutput))
    def post(self, request: Request, **route: Any) -> Response:
        """Attach a file to a record.

        Every member can download it, and it cannot be removed.
        """
        values = self.valid(AttachmentInput)
        record = self.named_record(KINDS[values["record_kind"]], values["record_id"])
        with self.watching() as is_new:
            attachment = attach(self.user, record, values["file"])
        return self.show(attachment.pk, 201 if is_new(attachment) else 200)


class DownloadAttachment(Attachments):
    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    def get(self, request: Request, **route: Any) -> FileResponse:
        """Download an attachment."""
        return stored_file_response(self.record(Attachment))


class AttachmentPhoto(Attachments):
    @extend_schema(
        responses={(200, "image/jpeg"): OpenApiTypes.BINARY},
        parameters=[
            OpenApiParameter("size", str, OpenApiParameter.PATH, enum=list(map(str, Size)))
        ],
    )
    def get(self, request: Request, **route: Any) -> HttpResponse:
        """Show a photo: as a new JPEG, upright and without its metadata."""
        return photo_response(request, self.rows().filter(pk=route["pk"]), route["size"])
