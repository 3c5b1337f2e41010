from django.views import View

from accounts.models import User


class SignedInView(View):
    """`LoginRequiredMiddleware` has let the request through."""

    @property
    def user(self) -> User:
        assert isinstance(self.request.user, User)
        return self.request.user

    @property
    def search(self) -> str:
        return self.request.GET.get("q", "").replace("\0", "").strip()[:200]

    @property
    def show(self) -> str:
        return self.request.GET.get("show", "")
