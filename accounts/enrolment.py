"""Where the site requires a second factor, a session that has none can only set one up."""

from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin
from django.utils.translation import gettext as _

from accounts.models import User
from accounts.services.second_factors import must_set_up
from accounts.sessions import leading_to

SET_UP = "accounts:set-up-second-factor"
OPEN_ROUTES = {
    SET_UP,
    "accounts:link-to-provider",  # It takes the same password, and may lift the requirement.
    "accounts:provider-return",
    "accounts:language",
    "accounts:sign-out",
    "accounts:reset-password",  # Setting one up takes the password.
}


class SecondFactorRequiredMiddleware(MiddlewareMixin):
    def process_view(self, request: HttpRequest, *_view: Any) -> HttpResponse | None:
        route, user = request.resolver_match, request.user
        if route is None or route.view_name in OPEN_ROUTES or route.namespace == "manual":
            return None
        if not (isinstance(user, User) and must_set_up(user)):
            return None
        if route.namespace == "api":
            message = _("This site requires a second factor. Set one up first.")
            error = {"message": message, "field": None, "row": None}
            return JsonResponse({"errors": [error]}, status=403)
        return redirect(leading_to(SET_UP, request.get_full_path()))
