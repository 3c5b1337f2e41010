"""Comments, requests for more evidence and their answers."""

from typing import Any

import django_filters
from django.http import Http404
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from campaigns import access
from campaigns.api.approvals import PROPOSALS
from campaigns.api.base.filters import IdFilter
from campaigns.api.base.parsing import MAX_INTEGER
from campaigns.api.base.records import Records
from campaigns.api.base.serializers import Input, ReasonInput, RecordOutput, Text
from campaigns.api.base.views import Listing
from campaigns.models import Comment, Failure
from campaigns.models.base import Proposal, other_party
from campaigns.models.comment import Purpose
from campaigns.services import comments

KINDS = {Failure.kind(): Failure} | PROPOSALS
KIND = OpenApiParameter("kind", str, OpenApiParameter.PATH, enum=list(PROPOSALS))


class AnswerInput(Input):
    text = Text(help_text="Every member of the campaign can read it.")


class CommentInput(AnswerInput):
    record_kind = serializers.ChoiceField(list(KINDS))
    record_id = serializers.IntegerField(min_value=1, max_value=MAX_INTEGER)


class CommentOutput(RecordOutput):
    record_kind = serializers.ChoiceField(list(KINDS))
    record_id = serializers.IntegerField()
    purpose = serializers.ChoiceField(Purpose.values)
    text = serializers.CharField()


class CommentFilters(django_filters.FilterSet):
    record_kind = django_filters.ChoiceFilter(choices=[(kind, kind) for kind in KINDS])
    record_id = IdFilter()
    purpose = django_filters.ChoiceFilter(choices=Purpose.choices)


class Comments(Records):
    tag = "Comments"
    model = Comment
    serializer_class = CommentOutput

    def proposal(self) -> Proposal:
        if self.kwargs["kind"] not in PROPOSALS:
            raise Http404
        return self.record(PROPOSALS[self.kwargs["kind"]])


class CommentList(Comments, Listing):
    """List comments, with the requests for evidence and their answers, oldest first."""

    filterset_class = CommentFilters

    @extend_schema(request=CommentInput, responses={201: CommentOutput})
    def post(self, request: Request, **route: Any) -> Response:
        """Comment on a failure or a proposal.

        It cannot be changed or deleted.
        """
        values = self.valid(CommentInput)
        record = self.named_record(KINDS[values["record_kind"]], values["record_id"])
        return self.show(comments.add_comment(self.user, record, text=values["text"]).pk, 201)


class AskForEvidence(Comments):
    @extend_schema(request=ReasonInput, responses={201: CommentOutput}, parameters=[KIND])
    def post(self, request: Request, **route: Any) -> Response:
        """Ask for more evidence, as the proposal's `approver`.

        It stays pending, and awaits the other party's answer.
        """
        proposal = self.proposal()
        access.membership_in(self.user, self.campaign.pk, [proposal.approver])
        asked = comments.ask_for_evidence(self.user, proposal, **self.valid(ReasonInput))
        return self.show(asked.pk, 201)


class Answer(Comments):
    @extend_schema(request=AnswerInput, responses={201: CommentOutput}, parameters=[KIND])
    def post(self, request: Request, **route: Any) -> Response:
        """Answer a request for evidence.

        Attach any files to the proposal first.
        """
        proposal = self.proposal()
        access.membership_in(self.user, self.campaign.pk, [other_party(proposal.approver)])
        answer = comments.answer_request(self.user, proposal, **self.valid(AnswerInput))
        return self.show(answer.pk, 201)
