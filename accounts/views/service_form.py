"""The page that every form shares: it calls a service once, and shows what the service refuses."""

import hashlib
import re
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.forms import BaseForm, Form
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext_lazy as _
from django.views.generic import FormView
from django_stubs_ext import StrOrPromise

from accounts.models import Submission
from accounts.views.base import SignedInView
from plans.text import InputError


class ServiceFormView(SignedInView, FormView[Any]):
    """Set the texts and `form_class`, and write `perform`. Without fields it is a confirmation."""

    template_name = "form_page.html"
    form_class: type[BaseForm] = Form
    http_method_names = ["get", "head", "post"]
    title: StrOrPromise = ""
    intro: StrOrPromise = ""
    submit_label: StrOrPromise = _("Save")
    done_message: StrOrPromise = ""
    # Turn off where `perform` is slow and guards against repeats itself: this holds a write lock.
    in_one_transaction = True

    def perform(self, form: Any) -> str | HttpResponse:
        """Call the service, and return the address to go to next, or a page."""
        raise NotImplementedError

    def check_first(self) -> None:
        """Raise InputError to refuse the form. It runs in the one transaction, before `perform`."""

    def cancel_url(self) -> str:
        return ""

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        self.fingerprint = _fingerprint(request) if self.in_one_transaction else None
        earlier = Submission.objects.filter(pk=self.fingerprint).first()
        return self._repeated(earlier) if earlier else super().post(request, *args, **kwargs)

    def form_valid(self, form: BaseForm) -> HttpResponse:
        try:
            if not self.in_one_transaction:
                return self._done(self.perform(form))
            with transaction.atomic():
                return self._perform_once(form)
        except InputError as error:
            show_refusal(form, error)
            return self.form_invalid(form)

    def _perform_once(self, form: BaseForm) -> HttpResponse:
        if self.fingerprint is None:
            self.check_first()
            return self._done(self.perform(form))
        # A twin request waits here until this one has committed or failed.
        submission, is_first = Submission.objects.get_or_create(pk=self.fingerprint)
        if not is_first:
            return self._repeated(submission)
        self.check_first()
        outcome = self.perform(form)
        instead_of_page = self.cancel_url() or self.request.path
        submission.next_url = outcome if isinstance(outcome, str) else instead_of_page
        submission.save()
        return self._done(outcome)

    def _done(self, outcome: str | HttpResponse) -> HttpResponse:
        if self.done_message:
            messages.success(self.request, self.done_message)
        return redirect(outcome) if isinstance(outcome, str) else outcome

    def _repeated(self, submission: Submission) -> HttpResponse:
        messages.info(
            self.request, _("That form had already been sent, so it was saved only once.")
        )
        return redirect(submission.next_url)


def show_refusal(form: BaseForm, error: InputError) -> None:
    """Beside the field at fault if the form shows that field, or else above the form."""
    shown = error.field in form.fields and not form[error.field].is_hidden
    message = str(error)
    if shown and error.field and re.match(rf"{error.field}[\s:]", message):
        # Such a message begins with the argument's name, which only a programmer knows.
        message = str(form[error.field].label) + message.removeprefix(error.field)
    form.add_error(error.field if shown else None, message)


def _fingerprint(request: HttpRequest) -> str | None:
    """Identify a submission. The CSRF token is masked anew each time that a form is shown."""
    if "csrfmiddlewaretoken" not in request.POST:
        return None
    files = hashlib.sha256()
    for _name, uploads in request.FILES.lists():
        for upload in uploads:
            for chunk in upload.chunks():
                files.update(chunk)
            upload.seek(0)
    sent = [request.user.pk, request.get_full_path(), list(request.POST.lists()), files.hexdigest()]
    return salted_hmac("submission", ascii(sent), algorithm="sha256").hexdigest()
