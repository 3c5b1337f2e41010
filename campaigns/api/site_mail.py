"""The mail of the last 30 days, for a site administrator. No subject or text is given."""

from collections.abc import Callable

import django_filters
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Mail
from accounts.models.mail import MailKind, MailState
from accounts.models.mail_causes import Cause
from accounts.services.mail import cancel_mail, retry_mail
from campaigns.api.base.filters import SearchFilter
from campaigns.api.base.serializers import Instant, Output
from campaigns.api.base.views import Listing
from campaigns.api.site import Site


class MailOutput(Output):
    id = serializers.IntegerField()
    address = serializers.CharField()
    kind = serializers.ChoiceField(MailKind.values)
    state = serializers.ChoiceField(MailState.values, help_text="`sent`: the server took it.")
    queued_at = Instant()
    attempts = serializers.IntegerField()
    tried_at = Instant(allow_null=True)
    due_at = Instant(allow_null=True, help_text="Of the next attempt.")
    expires_at = Instant(allow_null=True, help_text="Of its link. It is not sent after that.")
    cause = serializers.ChoiceField(
        Cause.values, allow_blank=True, help_text="Why the last attempt failed."
    )
    explanation = serializers.CharField(source="get_cause_display", allow_blank=True)
    detail = serializers.CharField(allow_blank=True, help_text="What the mail server said.")


class MailCountOutput(Output):
    messages = serializers.IntegerField(help_text="How many it applied to.")


class MailFilters(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(choices=[(each, each) for each in MailState.values])
    search = SearchFilter("address")


class MailList(Site, Listing):
    """List the mail of the last 30 days, oldest first."""

    model = Mail
    serializer_class = MailOutput
    filterset_class = MailFilters

    def rows(self) -> QuerySet[Mail]:
        return Mail.objects.order_by("pk")


class MailAction(Site):
    service: Callable[..., int]

    @extend_schema(request=None, responses=MailCountOutput)
    def post(self, request: Request, pk: int | None = None) -> Response:
        mail = None if pk is None else get_object_or_404(Mail, pk=pk)
        return self.answer(MailCountOutput, {"messages": self.service(self.user, mail)})


class RetryMessage(MailAction):
    """Try a message again now."""

    service = staticmethod(retry_mail)


class RetryAllMail(MailAction):
    """Try again now all the mail that is waiting or has failed."""

    service = staticmethod(retry_mail)


class CancelMessage(MailAction):
    """Give up a message that is waiting or has failed."""

    service = staticmethod(cancel_mail)


class CancelFailedMail(MailAction):
    """Give up all the mail that has failed."""

    service = staticmethod(cancel_mail)
