"""The routes under /api/v1/. `reltest_site.api_urls` joins them with those of the reports."""

from collections.abc import Iterable

from django.urls import URLPattern, path

from campaigns.api.base.views import Endpoint

Route = tuple[str, type[Endpoint], str]

ROUTES: list[Route] = []

# Under campaigns/<id>/.
CAMPAIGN_ROUTES: list[Route] = []


def patterns(routes: Iterable[Route], prefix: str = "") -> list[URLPattern]:
    return [path(prefix + route, view.as_view(), name=name) for route, view, name in routes]


def campaign_patterns(routes: Iterable[Route]) -> list[URLPattern]:
    return patterns(routes, "campaigns/<int:campaign_id>/")


urlpatterns = [*patterns(ROUTES), *campaign_patterns(CAMPAIGN_ROUTES)]
