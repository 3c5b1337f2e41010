"""Forms that act on what their reader saw, and so must not act once it has changed."""

import hashlib
from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils.translation import gettext as _

from accounts.errors import Conflict
from campaigns.audit.ledger import lock_campaign
from campaigns.views.base import CampaignForm


class OptimisticLockForm(CampaignForm):
    """If the `watched_records` change while the form is open, its sender is told once."""

    def watched_records(self) -> Iterable[QuerySet[Any]]:
        raise NotImplementedError

    def dispatch(self, request: Any, *args: Any, **kwargs: Any) -> Any:
        self.seen = request.POST.get("seen", "")
        return super().dispatch(request, *args, **kwargs)

    def get(self, request: Any, *args: Any, **kwargs: Any) -> HttpResponse:
        self.seen = self._state()
        return super().get(request, *args, **kwargs)

    def check_first(self) -> None:
        lock_campaign(self.campaign.pk)
        seen, self.seen = self.seen, self._state()
        if seen and seen != self.seen:
            raise Conflict(
                _(
                    "Someone changed this while the form was open, so it was not saved. "
                    "Look at it again in another tab. If you still agree, send the form once more."
                )
            )

    def _state(self) -> str:
        versions = [
            sorted(records.values_list("pk", "version")) for records in self.watched_records()
        ]
        return hashlib.sha256(repr(versions).encode()).hexdigest()
