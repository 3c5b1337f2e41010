"""The OpenAPI schema, and the page that shows it. Neither holds anything private."""

from functools import cache
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, JsonResponse
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.utils.translation import gettext_lazy as _
from django.views import View
from django.views.decorators.csrf import csrf_exempt
from django.views.generic import TemplateView
from drf_spectacular.generators import SchemaGenerator

SECTIONS = (
    "Campaigns",
    "Requirements",
    "Items",
    "Time",
    "Failures",
    "Classification",
    "Approvals",
    "Attachments",
    "Comments",
    "Import and export",
    "Failure simulation",
    "Predictions",
    "Reports",
    "Audit trail",
    "Plans",
    "Members",
    "Account",
    "Site administration",
)


@cache
def api_schema() -> dict[str, Any]:
    schema = SchemaGenerator().get_schema(public=True)
    return schema | {"tags": [{"name": name} for name in SECTIONS]}


@method_decorator(login_not_required, name="dispatch")
class Schema(View):
    def get(self, request: HttpRequest) -> JsonResponse:
        return JsonResponse(api_schema() | {"servers": [{"url": settings.RELTEST_URL}]})


@method_decorator(login_not_required, name="dispatch")
class Docs(TemplateView):
    template_name = "api/docs.html"
    title = _("REST API")


@login_not_required
@csrf_exempt
def unknown_route(request: HttpRequest, rest: str) -> JsonResponse:
    """Rather than a page, or a redirect that would lose the body."""
    message = _("No such route. Each ends in a slash; %s lists them.") % reverse("api:docs")
    return JsonResponse({"errors": [{"message": message, "field": None, "row": None}]}, status=404)
