"""Sending files: check them, adjust how they are read, and import them."""

from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.errors import Conflict
from campaigns import access
from campaigns.api.base.parsing import MAX_INTEGER
from campaigns.api.base.serializers import Input, Instant, Name, Output
from campaigns.api.base.views import MEGABYTE, CampaignEndpoint, Listing
from campaigns.api.imports import TAG
from campaigns.forms.imports import sources_of
from campaigns.imports import choices, progress
from campaigns.models import Upload
from campaigns.models.imports import UploadStage
from campaigns.services.imports import uploads
from importing import Event, Layout, Options, Role, limits
from importing.values.date_fields import ORDERS


class ReadingColumnInput(Input):
    role = serializers.ChoiceField([str(role) for role in Role])
    header = Name()
    signature = Name(required=False, allow_blank=True, help_text="Limits it to one kind of table.")


class ReadingChoicesInput(Input):
    time_zone = Name(required=False, help_text="By default the campaign's.")
    date_order = serializers.ChoiceField(ORDERS, required=False)
    decimal_mark = serializers.ChoiceField([".", ","], required=False)
    encoding = Name(required=False)
    number_dates = serializers.BooleanField(required=False, help_text="Whether 45292 is a date.")
    intervals = serializers.BooleanField(required=False)
    merge_overlaps = serializers.BooleanField(required=False)
    rollover = serializers.FloatField(required=False, min_value=1, max_value=limits.MAX_AMOUNT)
    started_at = Instant(required=False, help_text="From when running times count.")
    in_service_from = Instant(required=False, help_text="Items with no log of time ran from then.")
    header = serializers.ListField(
        child=Name(),
        required=False,
        max_length=200,
        help_text="The columns of a file with no header row.",
    )
    confirmed = serializers.ListField(
        child=Name(), required=False, max_length=500, help_text="Statements that a question offers."
    )
    item_aliases = serializers.DictField(
        child=Name(), required=False, help_text="The item that a serial number in the files means."
    )
    columns = serializers.ListField(child=ReadingColumnInput(), required=False, max_length=200)
    column_units = serializers.DictField(child=Name(), required=False, help_text="By header.")
    layouts = serializers.DictField(
        child=serializers.ChoiceField([str(layout) for layout in Layout]),
        required=False,
        help_text="By the name of a file or sheet.",
    )
    events = serializers.DictField(
        child=serializers.ChoiceField([event.name.lower() for event in Event]),
        required=False,
        help_text="What each event word means.",
    )


class UploadInput(Input):
    files = serializers.ListField(child=serializers.FileField(), min_length=1)
    at_once = serializers.BooleanField(
        default=False, help_text="Import straight away if there is no fault or question."
    )


class ConfirmUploadInput(Input):
    revision = serializers.IntegerField(
        min_value=1, max_value=MAX_INTEGER, help_text="That of the preview that you read."
    )


class UploadOutput(Output):
    id = serializers.IntegerField()
    name = serializers.CharField()
    stage = serializers.ChoiceField(UploadStage.values)
    revision = serializers.IntegerField()
    percent = serializers.SerializerMethodField()
    stalled = serializers.SerializerMethodField(help_text="The work was given up: send it again.")
    choices = serializers.DictField(allow_null=True)
    preview = serializers.DictField(
        help_text="tables, questions, faults, warnings, counts, new_items, changed_items, before, "
        "after, and corrections_wait."
    )
    import_id = serializers.IntegerField(
        source="result_id", allow_null=True, help_text="Null until done, or if nothing was new."
    )

    def get_percent(self, upload: Upload) -> int | None:
        return progress.percent(upload)

    def get_stalled(self, upload: Upload) -> bool:
        return uploads.is_stalled(upload)


class Uploads(CampaignEndpoint):
    tag = TAG
    model = Upload
    serializer_class = UploadOutput

    def admit(self) -> None:
        super().admit()
        access.membership_in(self.user, self.campaign.pk, access.PARTIES)
        if "pk" in self.kwargs:
            self.upload = uploads.own_upload(self.user, self.campaign, self.kwargs["pk"])


class UploadList(Uploads, Listing):
    """List your own recent uploads."""

    parser_classes = [MultiPartParser]
    max_body_bytes = limits.MAX_BYTES + MEGABYTE

    def rows(self) -> QuerySet[Any]:
        return uploads.uploads_of(self.user, self.campaign)

    @extend_schema(request=UploadInput, responses={201: UploadOutput})
    def post(self, request: Request, **route: Any) -> Response:
        """Upload log files.

        They are read with the choices of your party's last import of such tables. While `stage`
        is `checking` or `importing`, read the upload again. It is `blocked` by faults or
        questions, or `ready` to be confirmed, and then `done`.
        """
        values = self.valid(UploadInput)
        sources = sources_of(values["files"])
        upload = uploads.start_upload(self.user, self.campaign, sources, at_once=values["at_once"])
        return self.answer(UploadOutput, upload, 201)


class UploadDetail(Uploads):
    def get(self, request: Request, **route: Any) -> Response:
        """Read an upload: its progress or its preview."""
        return self.answer(UploadOutput, self.upload)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, **route: Any) -> Response:
        """Discard an upload that is not imported."""
        if not uploads.discard_upload(self.user, self.upload):
            raise Conflict(_("It is imported already. Withdraw the import instead."))
        return Response(status=204)


class ReviseUpload(Uploads):
    @extend_schema(request=ReadingChoicesInput, responses=UploadOutput)
    def post(self, request: Request, **route: Any) -> Response:
        """Check an upload again, with these choices in place of the earlier ones.

        Each of a question's `answers` holds the `choices` to add for that answer.
        """
        options = _options(self.valid(ReadingChoicesInput))
        return self.answer(UploadOutput, uploads.revise_upload(self.user, self.upload, options))


class ConfirmUpload(Uploads):
    @extend_schema(request=ConfirmUploadInput, responses=UploadOutput)
    def post(self, request: Request, **route: Any) -> Response:
        """Import an upload that is ready."""
        revision = self.valid(ConfirmUploadInput)["revision"]
        return self.answer(UploadOutput, uploads.confirm_upload(self.user, self.upload, revision))


def _options(values: dict[str, Any]) -> Options:
    instants = {name: values[name].timestamp() for name in choices.INSTANTS if name in values}
    return choices.from_json(values | instants)
