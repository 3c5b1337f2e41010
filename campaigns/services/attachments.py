import hashlib
import re
from collections.abc import Iterable

from django.core.files import File
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.models import User
from campaigns.audit.ledger import Ledger
from campaigns.discussion import about
from campaigns.models import Attachment
from campaigns.models.base import CampaignRecord
from campaigns.photos import is_photo
from campaigns.services.ledger_access import as_party_until_closed
from plans.text import InputError

MAX_ATTACHMENT_MB = 20
MAX_ATTACHMENT = MAX_ATTACHMENT_MB * 1024 * 1024


def attach(user: User, record: CampaignRecord, file: File) -> Attachment:
    action = gettext_noop("file attached")
    with as_party_until_closed(user, record.campaign, action) as ledger:
        return add_attachment(ledger, ledger.current(record), file)


@transaction.atomic
def attach_all(user: User, record: CampaignRecord, files: Iterable[File]) -> None:
    """All or none. Call it in the transaction that adds the record, to store them together."""
    for file in files:
        attach(user, record, file)


def add_attachment(ledger: Ledger, record: CampaignRecord, file: File) -> Attachment:
    """Store a file with a record, as one step of a service. The same file again adds nothing."""
    name = plain_name(file.name or "")
    content = file.read(MAX_ATTACHMENT + 1)
    if not 0 < len(content) <= MAX_ATTACHMENT:
        message = _("%(name)s is empty, or larger than %(limit)d MB.")
        raise InputError(message % {"name": name, "limit": MAX_ATTACHMENT_MB}, field="file")
    sha256 = hashlib.sha256(content).hexdigest()
    return attachments_of([record]).filter(name=name, sha256=sha256).first() or ledger.add(
        Attachment(
            record_kind=record.kind(),
            record_id=record.pk,
            name=name,
            size=len(content),
            sha256=sha256,
            is_photo=is_photo(content),
            content=content,
        )
    )


def attachments_of(records: Iterable[CampaignRecord]) -> QuerySet[Attachment]:
    return Attachment.objects.filter(about(records)).defer("content").select_related("logged_by")


def plain_name(name: str) -> str:
    last_part = re.split(r"[/\\]", name)[-1]
    return "".join(filter(str.isprintable, last_part))[-200:].strip() or "attachment"
