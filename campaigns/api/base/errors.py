"""The one error format: {"errors": [{"message": ..., "field": ..., "row": ...}]}."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any

from django.core import exceptions as django_errors
from django.http import Http404
from django.http.multipartparser import MultiPartParserError
from django.utils.translation import gettext as _
from rest_framework import exceptions, status
from rest_framework.response import Response
from rest_framework.settings import api_settings

from accounts.errors import Conflict
from campaigns.request_limits import limit_passed
from plans.text import InputError

MAX_ERRORS = 100
MAX_MESSAGE_LENGTH = 1000
Place = Sequence[str | int]


class TooLarge(exceptions.APIException):
    status_code = status.HTTP_413_REQUEST_ENTITY_TOO_LARGE


def refusal_at(place: Place, message: str) -> exceptions.ValidationError:
    """An error at a path of keys and list positions within the request."""
    detail: Any = [message]
    for step in reversed(place):
        detail = {step: detail}
    return exceptions.ValidationError(detail)


@contextmanager
def blamed_on(field: str) -> Iterator[None]:
    """Name the request's own key in a service's refusal."""
    try:
        yield
    except InputError as error:
        error.field = error.field and field
        raise


def error_response(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, InputError):
        place = [step for step in (error.row, error.field) if step is not None]
        code = 409 if isinstance(error, Conflict) else 400
        return Response({"errors": [_entry(str(error), place)]}, code)
    error = _as_api_error(error)
    if not isinstance(error, exceptions.APIException):
        return None
    response = Response({"errors": list(islice(_entries(error.detail, ()), MAX_ERRORS))})
    response.status_code = error.status_code
    if challenge := getattr(error, "auth_header", None):
        response["WWW-Authenticate"] = challenge
    return response


def _as_api_error(error: Exception) -> Exception:
    match error:
        case Http404():
            # One wording, so that what is hidden cannot be told from what does not exist.
            return exceptions.NotFound(_("Not found."))
        case django_errors.PermissionDenied():
            return exceptions.PermissionDenied(str(error) or _("You may not do this."))
        case django_errors.RequestDataTooBig():
            return TooLarge(limit_passed(error))
        case django_errors.TooManyFieldsSent() | django_errors.TooManyFilesSent():
            return exceptions.ParseError(limit_passed(error))
        case django_errors.SuspiciousMultipartForm() | MultiPartParserError():
            return exceptions.ParseError(_("The multipart body cannot be read."))
    return error


def _entries(detail: Any, place: Place) -> Iterator[dict[str, Any]]:
    if isinstance(detail, dict):
        for key, part in detail.items():
            whole = key == api_settings.NON_FIELD_ERRORS_KEY
            yield from _entries(part, place if whole else (*place, key))
    elif isinstance(detail, list):
        for part in detail:
            yield from _entries(part, place)
    else:
        yield _entry(str(detail), place)


def _entry(message: str, place: Place) -> dict[str, Any]:
    row = place[0] if place and isinstance(place[0], int) else None
    field = ".".join(map(str, place if row is None else place[1:]))
    return {"message": _quotable(message), "field": _quotable(field) or None, "row": row}


def _quotable(text: str) -> str:
    """Errors quote the request, which may be long, or no valid Unicode."""
    return text[:MAX_MESSAGE_LENGTH].encode(errors="replace").decode()
