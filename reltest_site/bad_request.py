from django.contrib.sessions.exceptions import SessionInterrupted
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest
from django.template.loader import render_to_string

from campaigns.request_limits import limit_passed


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Drawn without the request, which may have been refused before its user was known."""
    signed_out = isinstance(exception, SessionInterrupted)
    context = {"cause": limit_passed(exception), "signed_out": signed_out}
    return HttpResponseBadRequest(render_to_string("400.html", context))
