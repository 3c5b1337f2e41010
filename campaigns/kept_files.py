"""A browser forgets a form's files when the form is refused. These keep them for the next try."""

from base64 import b64encode
from collections.abc import Sequence
from datetime import timedelta

from django.core.files.uploadedfile import SimpleUploadedFile, UploadedFile
from django.utils import timezone
from django.utils.crypto import get_random_string

from accounts.models import User
from campaigns import photos
from campaigns.models import KeptFile
from campaigns.services.attachments import MAX_ATTACHMENT, plain_name

LIFE = timedelta(days=1)
MAX_BYTES_KEPT = 10 * MAX_ATTACHMENT  # for one person


class KeptUpload(SimpleUploadedFile):
    """A kept file, as a form takes it."""

    def __init__(self, kept: KeptFile) -> None:
        super().__init__(kept.name, bytes(kept.content))
        self.kept = kept


def kept_uploads(user: User, tokens: Sequence[str]) -> list[KeptUpload]:
    wanted = [token for token in tokens if token.isascii() and token.isalnum()]
    found = KeptFile.objects.filter(user=user, pk__in=wanted).order_by("kept_at")
    return [KeptUpload(kept) for kept in found]


def keep(user: User, field: str, upload: UploadedFile) -> KeptFile | None:
    """None if it is empty or too large to keep. The person's oldest make room for it."""
    if isinstance(upload, KeptUpload):
        return upload.kept
    if not 0 < (upload.size or 0) <= MAX_ATTACHMENT:
        return None
    upload.seek(0)
    content = upload.read()
    jpeg = photos.as_jpeg(content, photos.Size.SMALL)
    kept = KeptFile.objects.create(
        token=get_random_string(32),
        user=user,
        kept_at=timezone.now(),
        field=field,
        name=plain_name(upload.name or ""),
        size=len(content),
        thumbnail=f"data:image/jpeg;base64,{b64encode(jpeg).decode()}" if jpeg else "",
        content=content,
    )
    _make_room(user)
    return kept


def discard(uploads: Sequence[KeptUpload]) -> None:
    KeptFile.objects.filter(pk__in=[upload.kept.pk for upload in uploads]).delete()


def discard_old_files() -> None:
    KeptFile.objects.filter(kept_at__lt=timezone.now() - LIFE).delete()


def _make_room(user: User) -> None:
    total, own = 0, KeptFile.objects.filter(user=user)
    for kept_at, size in own.order_by("-kept_at").values_list("kept_at", "size"):
        total += size
        if total > MAX_BYTES_KEPT:
            own.filter(kept_at__lte=kept_at).delete()
            return
