"""A campaign's files as responses, the same for the pages and the API."""

from io import BytesIO
from typing import IO

from django.core.cache.backends.locmem import LocMemCache
from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404
from django.utils.cache import get_conditional_response
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from accounts.languages import in_english
from campaigns import photos
from campaigns.audit.export import EXPORTS
from campaigns.imports import export
from campaigns.models import Attachment, Campaign, ImportFile

# Apart from the main cache, so that photos never push a verdict out of it.
_recent_photos = LocMemCache("photos", {"TIMEOUT": None, "OPTIONS": {"MAX_ENTRIES": 200}})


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


def photo_response(
    request: HttpRequest, attachments: QuerySet[Attachment], size: str
) -> HttpResponse:
    """A browser asks each time, so access is checked, but gets a photo that it has only once."""
    if size not in tuple(photos.Size):
        raise Http404
    photo = get_object_or_404(attachments.defer("content"), is_photo=True)
    tag = f'"{photo.sha256}-{size}"'
    response = get_conditional_response(request, etag=tag)
    if response is None:
        jpeg = _recent_photos.get_or_set(
            tag, lambda: photos.as_jpeg(bytes(photo.content), photos.Size(size))
        )
        if jpeg is None:
            raise Http404
        response = HttpResponse(jpeg, content_type="image/jpeg")
    response["ETag"], response["Cache-Control"] = tag, "private, no-cache"
    return response
