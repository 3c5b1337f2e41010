"""The site administrator's view of the mail. It shows no subject and no text."""

from typing import Any

from django.db.models import Q, QuerySet
from django.forms import Form
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django_stubs_ext import StrOrPromise

from accounts.mail import mail_is_set_up
from accounts.models import Mail
from accounts.models.mail import UNDER_WAY, UNSENT, MailState
from accounts.services.mail import cancel_mail, retry_mail
from accounts.views.paged_list import PagedList
from accounts.views.service_form import ServiceFormView
from accounts.views.site import SiteView

SHOWN = {
    "": (pgettext_lazy("count of mail", "All"), Q()),
    "failed": (pgettext_lazy("count of mail", "Failed"), Q(state=MailState.FAILED)),
    "waiting": (pgettext_lazy("count of mail", "Waiting"), Q(state__in=UNDER_WAY)),
    "sent": (pgettext_lazy("count of mail", "Sent"), Q(state=MailState.SENT)),
}
BADGES = {MailState.SENT: "accept", MailState.FAILED: "reject", MailState.CANCELLED: ""}


class MailList(SiteView, PagedList):
    template_name = "accounts/site/mail.html"
    title = _("Mail")
    tab = "accounts:mail"

    def get_queryset(self) -> QuerySet[Mail]:
        _label, which = SHOWN.get(self.show, SHOWN[""])
        found = Mail.objects.filter(which, self.matching("address"))
        return found.alias(is_unsent=Q(state__in=UNSENT)).order_by("-is_unsent", "-pk")

    def annotate(self, rows: list[Any]) -> None:
        for mail in rows:
            mail.badge = BADGES.get(mail.state, "continue")

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        tallies = [
            {"show": show, "label": label, "count": Mail.objects.filter(which).count()}
            for show, (label, which) in SHOWN.items()
        ]
        return super().get_context_data(
            tallies=tallies,
            is_set_up=mail_is_set_up(),
            is_stuck=Mail.objects.overdue().exists(),
            has_failures=Mail.objects.filter(state=MailState.FAILED).exists(),
            can_retry=mail_is_set_up() and Mail.objects.retriable().exists(),
            **context,
        )


class MailForm(SiteView, ServiceFormView):
    """For the message that the route names, or else for all."""

    mail: Mail | None = None

    def load(self) -> None:
        if "pk" in self.kwargs:
            self.mail = get_object_or_404(Mail, pk=self.kwargs["pk"])

    def cancel_url(self) -> str:
        return reverse("accounts:mail")


class RetryMail(MailForm):
    title: StrOrPromise = _("Try all unsent mail again?")
    intro = _("If the cause was a setting, have the operator correct it and restart reltest first.")
    submit_label = _("Try again")
    done_message = _("The mail is queued again. Reload this page in a moment to see the outcome.")

    def load(self) -> None:
        super().load()
        if self.mail:
            self.title = _("Try the message to %s again?") % self.mail.address

    def perform(self, form: Form) -> str:
        retry_mail(self.user, self.mail)
        return self.cancel_url()


class CancelMail(MailForm):
    title: StrOrPromise = _("Give up all the mail that has failed?")
    intro = _("The text is erased and is never sent. The recipient is not told.")
    submit_label = _("Give up")
    done_message = _("The mail is cancelled.")

    def load(self) -> None:
        super().load()
        if self.mail:
            self.title = _("Give up the message to %s?") % self.mail.address

    def perform(self, form: Form) -> str:
        cancel_mail(self.user, self.mail)
        return self.cancel_url()
