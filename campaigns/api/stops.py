"""Ending a failure's stop: by a repair, by a spare, and by swapping back."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns.api.base.serializers import Input, Instant, ItemName
from campaigns.api.failures import FailureOutput, Failures
from campaigns.models import Failure
from campaigns.services import stops


class RestoreInput(Input):
    restored_at = Instant(help_text="When the item, or else its spare, started running.")
    replaced_by = ItemName(required=False, allow_null=True, help_text="A spare's serial number.")


class SwapBackInput(Input):
    swapped_back_at = Instant()


class RestoreFailure(Failures):
    @extend_schema(request=RestoreInput, responses=FailureOutput)
    def post(self, request: Request, **route: Any) -> Response:
        """Say when service was restored, and by which spare if any.

        Within time that both parties have signed off, this waits as a `pending_correction`.
        """
        failure = self.record(Failure)
        stops.restore(self.user, failure, **self.valid(RestoreInput))
        return self.show(failure.pk)


class SwapBack(Failures):
    @extend_schema(request=SwapBackInput, responses=FailureOutput)
    def post(self, request: Request, **route: Any) -> Response:
        """Swap the spare out, and the failed item back in.

        Within time that both parties have signed off, this waits as a `pending_correction`.
        """
        failure = self.record(Failure)
        stops.swap_back(self.user, failure, **self.valid(SwapBackInput))
        return self.show(failure.pk)
