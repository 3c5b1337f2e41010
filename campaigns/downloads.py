"""A campaign's files as responses, the same for the pages and the API."""

from io import BytesIO
from typing import IO

from django.http import FileResponse, Http404, StreamingHttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from accounts.languages import in_english
from campaigns.audit.export import EXPORTS
from campaigns.imports import export
from campaigns.models import Attachment, Campaign, ImportFile


def download(file: IO[bytes], name: str) -> FileResponse:
    """Never a type that a browser would open, whatever the file claims to be."""
    kind = "application/octet-stream"
    return FileResponse(file, as_attachment=True, filename=name, content_type=kind)


def stored_file_response(file: Attachment | ImportFile) -> FileResponse:
    return download(BytesIO(file.content), file.name)


@in_english()
def log_response(campaign: Campaign, name: str) -> FileResponse:
    if name not in export.FILE_NAMES:
        raise Http404
    prefix = slugify(campaign.name)[:60] or campaign.pk
    return download(export.export_file(campaign, name), f"{prefix}-{name}")


def trail_response(campaign: Campaign, ending: str) -> StreamingHttpResponse:
    if ending not in EXPORTS:
        raise Http404
    content_type, lines = EXPORTS[ending]
    response = StreamingHttpResponse(lines(campaign), content_type=content_type)
    name = f"audit-trail-{campaign.pk}.{ending}"
    response["Content-Disposition"] = content_disposition_header(True, name) or ""
    return response
