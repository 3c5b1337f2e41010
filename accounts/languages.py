"""Whose language is used when. A page is in its reader's; all that is stored is in English."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.utils.cache import patch_vary_headers
from django.utils.functional import lazy
from django.utils.translation.trans_real import parse_accept_lang_header
from django_stubs_ext import StrOrPromise

from accounts.middleware import View
from accounts.models import User

# The browser's first choice, even one that we lack: it tells how its user writes numbers.
browser_preference: ContextVar[str] = ContextVar("browser_preference", default="")


@contextmanager
def in_english() -> Iterator[None]:
    """For words that are stored, cached or exported. It also decorates a function."""
    with translation.override(settings.LANGUAGE_CODE):
        yield


def _language_of(request: HttpRequest) -> str:
    """The account's choice, else the one made on this browser, else the browser's own."""
    return getattr(request.user, "language", "") or translation.get_language_from_request(request)


def _first_preference(request: HttpRequest) -> str:
    wanted = parse_accept_lang_header(request.headers.get("Accept-Language", ""))
    return wanted[0][0].partition("-")[0].strip("*") if wanted else ""


def mail_languages(addresses: Iterable[str]) -> dict[str, str]:
    """Someone with no account yet is written to in the language of whoever writes."""
    languages = dict.fromkeys(addresses, translation.get_language() or settings.LANGUAGE_CODE)
    return languages | {u.email: u.mail_language for u in User.objects.filter(email__in=languages)}


def note_browser_language(request: HttpRequest | None, user: User, **_signal: object) -> None:
    """At each sign-in, so that mail can follow the browser too."""
    if request is not None:
        user.browser_language = translation.get_language_from_request(request)
        user.save(update_fields=["browser_language"])


def readers_language(get_response: View) -> View:
    """Answer in the reader's language. The API is for programs, and always answers in English."""

    def respond(request: HttpRequest) -> HttpResponse:
        if request.path_info.startswith("/api/"):
            return get_response(request)
        language = _language_of(request)
        token = browser_preference.set(_first_preference(request))
        try:
            with translation.override(language):
                response = get_response(request)
        finally:
            browser_preference.reset(token)
        if response.get("Content-Type", "").startswith("text/html"):
            response.headers.setdefault("Content-Language", language)
        patch_vary_headers(response, ("Accept-Language", "Cookie"))
        return response

    return respond


def filled_later(message: StrOrPromise, values: object) -> StrOrPromise:
    """`message % values` for a class's body, which runs before any reader's language is known."""
    return lazy(lambda: str(message) % values, str)()
