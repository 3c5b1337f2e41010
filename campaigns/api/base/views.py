"""Base classes for endpoints. A handler validates, calls one service, and answers."""

from collections.abc import Collection
from datetime import UTC
from typing import Any, TypeVar
from urllib.parse import urlsplit

from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _
from rest_framework.generics import GenericAPIView
from rest_framework.pagination import PageNumberPagination
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from accounts.mail import absolute_url
from accounts.models import User
from accounts.models.users import Role
from campaigns import access
from campaigns.api.base.errors import TooLarge, refusal_at
from campaigns.api.base.parsing import MAX_INTEGER, check_storable
from campaigns.api.base.serializers import Input
from campaigns.models.base import CampaignRecord

R = TypeVar("R", bound=CampaignRecord)
MEGABYTE = 1024 * 1024


class Pages(PageNumberPagination):
    page_size = 100
    max_page_size = 1000
    page_size_query_param = "page_size"
    page_query_description = "From 1."
    page_size_query_description = "From 1 to 1,000; by default 100."

    def get_page_size(self, request: Request) -> int | None:
        size = super().get_page_size(request)
        if request.query_params.get("page_size", str(size)) != str(size):
            raise refusal_at(["page_size"], _("Give a whole number from 1 to 1,000."))
        return size

    def get_next_link(self) -> str | None:
        return _at_public_address(super().get_next_link())

    def get_previous_link(self) -> str | None:
        return _at_public_address(super().get_previous_link())


def _at_public_address(link: str | None) -> str | None:
    """Behind a proxy, the request's own host may be one that no client can reach."""
    return link and absolute_url(urlsplit(link)._replace(scheme="", netloc="").geturl())


class Endpoint(GenericAPIView[Any]):
    # For any signed-in user. A handler's docstring is its text in the schema.

    tag = ""  # its section of the docs page
    max_body_bytes = 10 * MEGABYTE
    query_class: type[Input] | None = None  # the query string, which `self.query` then holds
    http_method_names = ["get", "head", "post", "put", "patch", "delete"]

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        with timezone.override(UTC):
            response = super().dispatch(request, *args, **kwargs)
        add_never_cache_headers(response)
        return response

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        # First of all, because checking a session's CSRF token reads the body.
        length = str(request.META.get("CONTENT_LENGTH", ""))
        if length.isdecimal() and int(length) > self.max_body_bytes:
            raise TooLarge(_("The body is larger than %d MB.") % (self.max_body_bytes // MEGABYTE))
        super().initial(request, *args, **kwargs)
        if any(isinstance(value, int) and value > MAX_INTEGER for value in kwargs.values()):
            raise Http404
        self.admit()
        check_storable(request.query_params.dict())
        self.read_query()

    def admit(self) -> None:
        """Refuse those who may not call this, before anything that they sent is looked at."""

    def read_query(self) -> None:
        self.query = self.valid(self.query_class or Input, self.request.query_params)

    @property
    def user(self) -> User:
        assert isinstance(self.request.user, User)
        return self.request.user

    def valid(self, shape: type[BaseSerializer[Any]], data: Any = None, **options: Any) -> Any:
        """The checked values of the request's body."""
        data = self.request.data if data is None else data
        serializer = shape(data=data, context={"view": self}, **options)
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data

    def answer(self, shape: type[BaseSerializer[Any]], value: Any, status: int = 200) -> Response:
        many = isinstance(value, list | QuerySet)
        return Response(shape(value, many=many, context={"view": self}).data, status)


class CampaignEndpoint(Endpoint):
    # Its route carries `campaign_id`. Any member reads; an outsider gets 404.

    read_roles: Collection[str] = access.ANY_MEMBER
    write_roles: Collection[str] = access.PARTIES

    def admit(self) -> None:
        roles = self.read_roles if self.request.method in SAFE_METHODS else self.write_roles
        membership = access.membership_in(self.user, self.kwargs["campaign_id"], roles)
        self.campaign, self.role = membership.campaign, Role(membership.role)
        timezone.activate(self.campaign.zone)

    def records(self, model: type[R]) -> QuerySet[R]:
        return model.objects.filter(campaign=self.campaign).select_related("logged_by")

    def record(self, model: type[R]) -> R:
        """The campaign's record that the route's `pk` names."""
        found = get_object_or_404(self.records(model), pk=self.kwargs["pk"])
        found.campaign = self.campaign
        return found


class Listing(Endpoint):
    # A paged list. Set `model`, `serializer_class` and perhaps `filterset_class`; the class's
    # docstring describes its GET.

    model: Any
    filterset_class: Any = None
    pagination_class = Pages

    def rows(self) -> QuerySet[Any]:
        raise NotImplementedError

    def annotate(self, rows: list[Any]) -> None:
        """Add to the rows of the page, in a fixed number of queries."""

    def get_queryset(self) -> QuerySet[Any]:
        if getattr(self, "swagger_fake_view", False):
            return self.model.objects.none()
        rows = self.rows()
        return rows if rows.ordered else rows.order_by("pk")

    def read_query(self) -> None:
        if self.request.method not in SAFE_METHODS:
            return super().read_query()
        known = ["page", "page_size", *getattr(self.filterset_class, "base_filters", ())]
        for key, values in self.request.query_params.lists():
            if key not in known:
                raise refusal_at([key], _("Unknown key. These are known: %s.") % ", ".join(known))
            if len(values) > 1:
                raise refusal_at([key], _("Give this only once."))
        return None

    def get(self, request: Request, **route: Any) -> Response:
        rows = list(self.paginate_queryset(self.filter_queryset(self.get_queryset())) or ())
        self.annotate(rows)
        return self.get_paginated_response(self.get_serializer(rows, many=True).data)


class CampaignListing(CampaignEndpoint, Listing):
    def rows(self) -> QuerySet[Any]:
        return self.records(self.model)
