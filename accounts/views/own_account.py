from django.views.generic import TemplateView

from accounts.views.base import SignedInView


class Account(SignedInView, TemplateView):
    template_name = "base.html"
