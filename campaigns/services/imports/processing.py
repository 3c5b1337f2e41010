"""Checking or importing an upload, in the worker or within a quick request."""

import zlib
from functools import partial
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404
from django.utils.translation import gettext as _

from accounts.languages import in_english
from campaigns.imports import choices, preview, progress
from campaigns.models import Upload
from campaigns.models.imports import WORKING, UploadStage
from campaigns.services.imports import logs
from importing import Options, Source, UnreadableError
from importing.findings import Findings, Place
from plans.text import InputError


def as_requested(upload: Upload) -> QuerySet[Upload]:
    return Upload.objects.filter(pk=upload.pk, revision=upload.revision, stage__in=WORKING)


@in_english()
def process_upload(upload_id: int, revision: int) -> None:
    """Safe to run again: the upload is marked done in the transaction that writes its rows."""
    upload = Upload.objects.filter(pk=upload_id, revision=revision, stage__in=WORKING).first()
    if upload is None:
        return
    reading = None
    try:
        parsed = _parse(upload)
        reading = parsed.reading
        if upload.stage == UploadStage.IMPORTING:
            _import(upload, parsed)
        else:
            described = logs.preview_import(upload.user, upload.campaign, parsed)
            _settle(
                upload, UploadStage.READY if described["counts"] else UploadStage.BLOCKED, described
            )
    except UnreadableError as error:
        _settle(upload, UploadStage.BLOCKED, preview.describe(reading, error.findings, None))
    except (InputError, PermissionDenied, Http404) as error:
        findings = Findings()
        findings.fault(Place(), str(error) or _("You are no longer a member of the campaign."))
        _settle(upload, UploadStage.BLOCKED, preview.describe(reading, findings, None))
    finally:
        progress.forget(upload)


def _parse(upload: Upload) -> logs.ParsedFiles:
    campaign, role = upload.campaign, logs.importer_role(upload.user, upload.campaign)
    sources = [Source(file.name, zlib.decompress(file.packed)) for file in upload.files.iterator(1)]
    # Checking is mostly reading; importing is mostly writing.
    pace = 1 if upload.stage == UploadStage.IMPORTING else 4

    def read(document: dict[str, Any]) -> logs.ParsedFiles:
        options = choices.from_json(document)
        return logs.parse_files(
            campaign, sources, options, lambda f: progress.note(upload, pace * f)
        )

    if upload.choices is not None:
        return read(upload.choices)
    # Most files are like the last one, so its choices are tried first.
    latest = choices.precedent(campaign, role, ())
    parsed = read(choices.remembered(latest))
    earlier = choices.precedent(campaign, role, parsed.signatures or [""])
    upload.choices = choices.remembered(earlier)
    upload.remembered_from = earlier if upload.choices != choices.to_json(Options()) else None
    return parsed if choices.to_json(parsed.choices) == upload.choices else read(upload.choices)


def _import(upload: Upload, parsed: logs.ParsedFiles) -> None:
    with transaction.atomic():
        if as_requested(upload).select_for_update().first():
            report = partial(progress.note, upload)
            upload.result, outcome = logs.import_logs(upload.user, upload.campaign, parsed, report)
            _settle(upload, UploadStage.DONE, outcome)
            upload.files.all().delete()


def _settle(upload: Upload, stage: UploadStage, described: dict[str, Any]) -> None:
    as_requested(upload).update(
        stage=stage,
        preview=described,
        choices=upload.choices,
        remembered_from=upload.remembered_from,
        result=upload.result,
    )
