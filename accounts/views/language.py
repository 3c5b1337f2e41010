from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.decorators import method_decorator
from django.views import View

from accounts.models import User
from accounts.services import users
from accounts.sessions import next_page

COOKIE_SECONDS = 365 * 86400


@method_decorator(login_not_required, name="dispatch")
class ChooseLanguage(View):
    """The switch on every page. An empty choice follows the browser again."""

    def post(self, request: HttpRequest) -> HttpResponse:
        language = request.POST.get("language", "")
        if language and language not in dict(settings.LANGUAGES):
            raise BadRequest
        if isinstance(request.user, User):
            users.choose_language(request.user, language)
        response = redirect(next_page(request))
        response.set_cookie(
            settings.LANGUAGE_COOKIE_NAME,
            language,
            max_age=COOKIE_SECONDS if language else 0,
            secure=settings.SESSION_COOKIE_SECURE,
            httponly=True,
            samesite="Lax",
        )
        return response
