"""/health: 200 when this process can read the database, else 503."""

from django.db import Error
from django.http import HttpRequest, HttpResponse, JsonResponse

from accounts.middleware import View
from accounts.models import Installation


def health_route(get_response: View) -> View:
    """The first middleware, since a probe comes without TLS and under any host name."""

    def respond(request: HttpRequest) -> HttpResponse:
        return _health() if request.path_info in ("/health", "/health/") else get_response(request)

    return respond


def _health() -> HttpResponse:
    headers = {"Cache-Control": "no-store"}
    try:
        Installation.objects.exists()
    except Error:
        return JsonResponse({"status": "no database"}, status=503, headers=headers)
    return JsonResponse({"status": "ok"}, headers=headers)
