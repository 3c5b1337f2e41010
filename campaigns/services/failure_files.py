from collections.abc import Sequence
from typing import Any

from django.core.files import File
from django.db import transaction

from accounts.models import User
from campaigns.models import Failure
from campaigns.services.attachments import attach_all
from campaigns.services.failures import log_failure


@transaction.atomic
def log_with_files(user: User, *, files: Sequence[File] = (), **values: Any) -> Failure:
    """Store a failure and its photos together, or neither."""
    failure = log_failure(user, **values)
    attach_all(user, failure, files)
    return failure
