from collections.abc import Callable

from django.http import HttpRequest, HttpResponse
from django.utils.cache import patch_cache_control

View = Callable[[HttpRequest], HttpResponse]


def private_responses(get_response: View) -> View:
    """Keep every page out of shared caches, and out of the browser's unless it asks otherwise."""

    def respond(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.headers.setdefault("Cache-Control", "no-store")
        patch_cache_control(response, private=True)
        return response

    return respond
