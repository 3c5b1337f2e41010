from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns.api.approvals import PROPOSALS
from campaigns.api.base.serializers import Input, Instant, Output
from campaigns.api.base.views import CampaignEndpoint
from campaigns.attention import notices_for
from campaigns.services.notices import dismiss_notice


class NoticeOutput(Output):
    sequence = serializers.IntegerField(help_text="The audit entry that gave rise to it.")
    is_request = serializers.BooleanField(help_text="A request for evidence, or else a decline.")
    kind = serializers.ChoiceField(list(PROPOSALS), source="proposal.kind")
    proposal = serializers.IntegerField(source="proposal.pk")
    author = serializers.CharField()
    at = Instant()
    text = serializers.CharField()


class NoticesOutput(Output):
    notices = NoticeOutput(many=True)


class Notices(CampaignEndpoint):
    tag = "Approvals"

    @extend_schema(responses=NoticesOutput)
    def get(self, request: Request, **route: Any) -> Response:
        """Read the 20 newest declines and requests for evidence that await you."""
        return self.answer(NoticesOutput, {"notices": notices_for(self.user, self.campaign.pk)})


class DismissNotice(CampaignEndpoint):
    tag = "Approvals"

    @extend_schema(request=None, responses={204: None})
    def post(self, request: Request, **route: Any) -> Response:
        """Dismiss a notice, for yourself alone."""
        self.valid(Input)
        dismiss_notice(self.user, self.campaign, route["sequence"])
        return Response(status=204)
