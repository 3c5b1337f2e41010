"""One kind of record, shown alike in its list, by itself, and after a write."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404
from django.utils.translation import gettext as _
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns.api.base.views import CampaignEndpoint
from campaigns.audit.ledger import lock_campaign
from campaigns.models.base import CampaignRecord
from plans.text import InputError


class Records(CampaignEndpoint):
    # Set `model` and `serializer_class`, then combine it with `Listing` or `Detail`.

    model: Any
    related: tuple[str, ...] = ()

    def rows(self) -> QuerySet[Any]:
        return self.records(self.model).select_related("logged_by", *self.related)

    def annotate(self, rows: list[Any]) -> None:
        """Add to the rows, in a fixed number of queries."""

    def reread(self, ids: Sequence[int]) -> list[Any]:
        found = self.rows().in_bulk(ids)
        self.annotate(list(found.values()))
        return [found[pk] for pk in ids if pk in found]

    def show(self, pk: int, status: int = 200) -> Response:
        for record in self.reread([pk]):
            return self.answer(self.get_serializer_class(), record, status)
        raise Http404

    def named_record(self, model: type[CampaignRecord], pk: int) -> CampaignRecord:
        """The one that a request names by `record_kind` and `record_id`."""
        record = self.records(model).filter(pk=pk).first()
        if record is None:
            message = _("The campaign has no such %s.") % model.kind_label()
            raise InputError(message, field="record_id")
        return record

    @contextmanager
    def watching(self) -> Iterator[Callable[[CampaignRecord], bool]]:
        """Gives a test of whether a record was created within the block, or was there before."""
        with transaction.atomic():
            entries_before = lock_campaign(self.campaign.pk).audit_length
            yield lambda record: record.created_in > entries_before


class Detail(Records):
    # The class's docstring describes its GET.

    def get(self, request: Request, **route: Any) -> Response:
        return self.show(route["pk"])
