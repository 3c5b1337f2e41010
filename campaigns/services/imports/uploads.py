"""Uploads: files are checked and previewed, then imported. Long work is left to the worker."""

from collections.abc import Sequence
from contextlib import suppress
from datetime import timedelta

from django.core.exceptions import PermissionDenied
from django.db import connection, transaction
from django.db.models import QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.translation import gettext as _
from django_tasks.exceptions import TaskResultDoesNotExist

from accounts.database import CONNECTION_ERRORS
from accounts.errors import Conflict
from accounts.models import User
from campaigns.imports import choices
from campaigns.models import Campaign, MeterReading, OperatingPeriod, Upload, UploadFile
from campaigns.models.imports import WORKING, UploadStage
from campaigns.services.attachments import plain_name
from campaigns.services.imports import logs
from campaigns.services.imports.processing import as_requested
from campaigns.services.upload_work import work_on_upload
from importing import Options, Source, limits
from importing.files.workbooks import is_workbook
from plans.text import InputError

# Up to these sizes the answer comes within the request. A workbook is packed, so it weighs more.
MAX_QUICK_BYTES, WORKBOOK_WEIGHT, MAX_QUICK_RECORDS = 1_000_000, 10, 100_000
MAX_UPLOADS_KEPT = 10  # for each person and campaign
DAYS_KEPT = 30


def uploads_of(user: User, campaign: Campaign) -> QuerySet[Upload]:
    return Upload.objects.filter(user=user, campaign=campaign).order_by("-pk")


def own_upload(user: User, campaign: Campaign, upload_id: int) -> Upload:
    upload = get_object_or_404(Upload, campaign=campaign, pk=upload_id)
    if upload.user_id != user.pk:
        raise PermissionDenied(_("Until it is imported, only its sender sees an upload."))
    return upload


def start_upload(
    user: User,
    campaign: Campaign,
    sources: Sequence[Source],
    options: Options | None = None,
    *,
    at_once: bool = False,
) -> Upload:
    """Store files and check them, or import them `at_once`. No options: those remembered."""
    logs.importer_role(user, campaign)
    if not 0 < len(sources) <= limits.MAX_FILES:
        message = _("Give from 1 to %d files. Pasted rows count as one.")
        raise InputError(message % limits.MAX_FILES, field="files")
    limits.check_bytes(sources[-1].name, sum(len(source.data) for source in sources))
    files = [UploadFile(name=plain_name(s.name), packed=logs.pack(s.data)) for s in sources]
    with transaction.atomic():
        _make_room(user, campaign)
        upload = Upload.objects.create(
            campaign=campaign,
            user=user,
            name=logs.files_name(sources),
            is_long=_is_long(campaign, sources),
            choices=options and choices.to_json(options),
        )
        for file in files:
            file.upload = upload
            file.save()
        _request(upload, UploadStage.IMPORTING if at_once else UploadStage.CHECKING)
    return _finish_if_quick(upload)


def revise_upload(user: User, upload: Upload, options: Options) -> Upload:
    """Check the files again, with other choices."""
    with transaction.atomic():
        upload = _locked(user, upload)
        logs.importer_role(user, upload.campaign)
        if upload.stage in (UploadStage.IMPORTING, UploadStage.DONE):
            raise Conflict(_("The import has begun, so its settings cannot change."))
        upload.choices = choices.to_json(options)
        _request(upload, UploadStage.CHECKING)
    return _finish_if_quick(upload)


def confirm_upload(user: User, upload: Upload, revision: int) -> Upload:
    """Import what the preview of that revision showed. Asking again changes nothing."""
    with transaction.atomic():
        upload = _locked(user, upload)
        if upload.stage in (UploadStage.IMPORTING, UploadStage.DONE):
            return upload
        logs.importer_role(user, upload.campaign)
        if upload.stage != UploadStage.READY or upload.revision != revision:
            raise Conflict(_("The preview has changed, or is not ready. Look at it again."))
        _request(upload, UploadStage.IMPORTING)
    return _finish_if_quick(upload)


def discard_upload(user: User, upload: Upload) -> bool:
    """Call it off. Returns False if that came too late, and the files are imported."""
    with transaction.atomic():
        upload = _locked(user, upload)
        return upload.stage != UploadStage.DONE and bool(upload.delete())


def is_stalled(upload: Upload) -> bool:
    """Whether the work was given up. It left nothing behind, and can be asked for again."""
    if not upload.is_working:
        return False
    with suppress(TaskResultDoesNotExist):
        if not work_on_upload.get_result(upload.task_id).is_finished:
            return False
    return as_requested(upload).exists()


def retry_upload(user: User, upload: Upload) -> Upload:
    with transaction.atomic():
        upload = _locked(user, upload)
        if not is_stalled(upload):
            return upload
        _request(upload, UploadStage(upload.stage))
    return _finish_if_quick(upload)


def _locked(user: User, upload: Upload) -> Upload:
    current = uploads_of(user, upload.campaign).select_for_update().filter(pk=upload.pk).first()
    if current is None:
        raise Http404
    return current


def _is_long(campaign: Campaign, sources: Sequence[Source]) -> bool:
    weight = sum(len(s.data) * (WORKBOOK_WEIGHT if is_workbook(s.data) else 1) for s in sources)
    existing = (
        model.objects.filter(campaign=campaign) for model in (OperatingPeriod, MeterReading)
    )
    return weight > MAX_QUICK_BYTES or any(rows[MAX_QUICK_RECORDS:].exists() for rows in existing)


def _make_room(user: User, campaign: Campaign) -> None:
    Upload.objects.filter(created_at__lt=timezone.now() - timedelta(days=DAYS_KEPT)).delete()
    own = uploads_of(user, campaign)
    oldest = own.filter(pk__in=list(own.values_list("pk", flat=True)[MAX_UPLOADS_KEPT - 1 :]))
    if oldest.filter(stage__in=WORKING).exists():
        raise Conflict(
            _("Your earlier uploads are still waiting. Wait until they finish, or discard them.")
        )
    oldest.delete()


def _request(upload: Upload, stage: UploadStage) -> None:
    upload.stage, upload.revision = stage, upload.revision + 1
    # A quick one is queued too, for later: the worker then finishes it if this process dies.
    run_after = timezone.now() + timedelta(minutes=1) if not upload.is_long else None
    queued = work_on_upload.using(run_after=run_after).enqueue(upload.pk, upload.revision)
    upload.task_id = str(queued.id)
    upload.save()


def _finish_if_quick(upload: Upload) -> Upload:
    if not upload.is_long:
        try:
            work_on_upload.call(upload.pk, upload.revision)
        except CONNECTION_ERRORS:
            if connection.in_atomic_block:
                raise
            connection.close()
            work_on_upload.enqueue(upload.pk, upload.revision)  # sooner than the one in reserve
    return Upload.objects.filter(pk=upload.pk).first() or upload
