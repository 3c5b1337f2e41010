"""The queue of mail: each attempt is a task, and its outcome is kept in the message's row."""

import logging
from datetime import datetime, timedelta
from email.utils import make_msgid
from functools import partial
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMessage
from django.db import transaction
from django.utils import timezone
from django.utils.module_loading import import_string
from django_tasks import task

from accounts.database import CONNECTION_ERRORS, RETRY_SECONDS, again_if_cut_off
from accounts.languages import in_english
from accounts.mail.handlers import Handler
from accounts.mail.smtp import transmit
from accounts.models.mail import AT_REST, UNDER_WAY, Mail, MailState
from accounts.models.mail_causes import TEMPORARY, Cause, NotSent

log = logging.getLogger("reltest.mail")

# Each delay is twice the one before, up to the longest. Together they make nearly three days.
FIRST_DELAY, LONGEST_DELAY, MAX_DEFERRALS = timedelta(minutes=1), timedelta(hours=4), 24
# For so long, an attempt with no outcome may still be in another worker's hands.
CLAIM = timedelta(minutes=10)
KEPT = timedelta(days=30)


@transaction.atomic(savepoint=False)
def queue_mail(
    handler: type[Handler],
    address: str,
    subject: str,
    body: str = "",
    *,
    about: str = "",
    expires_at: datetime | None = None,
) -> None:
    """The message is sent only if the current transaction commits."""
    now = timezone.now()
    mail = Mail.objects.create(
        address=address,
        kind=handler.kind,
        handler=f"{handler.__module__}.{handler.__qualname__}",
        about=about,
        subject=" ".join(subject.split()),
        body=handler.stored(body),
        message_id=make_msgid(domain=urlsplit(settings.RELTEST_URL).hostname),
        queued_at=now,
        due_at=now,
        expires_at=expires_at,
    )
    _schedule(mail)


def requeue(mail: Mail) -> None:
    """Start the attempts afresh. The caller has locked the row."""
    mail.state, mail.deferrals, mail.due_at = MailState.WAITING, 0, timezone.now()
    mail.save()
    _schedule(mail)


@task()
def attempt(mail_id: int, earlier_attempts: int) -> None:
    """Safe to run again, or to queue twice: only one run makes the attempt of that number."""
    with in_english():
        if mail := _claim(mail_id, earlier_attempts):
            failure = _send(mail)
            # To lose the outcome with the connection would be to send the message twice.
            again_if_cut_off(partial(_record, mail, failure), CLAIM.seconds // RETRY_SECONDS)


def tidy_mail() -> None:
    """Erase what can no longer be sent."""
    now = timezone.now()
    Mail.objects.filter(queued_at__lt=now - KEPT).exclude(state__in=UNDER_WAY).delete()
    with_links = Mail.objects.filter(state__in=AT_REST, expires_at__isnull=False)
    with_links.filter(expires_at__lte=now).exclude(body="").update(body="")
    for mail in with_links.filter(expires_at__gt=now):
        if not _handler(mail).is_wanted():
            Mail.objects.filter(pk=mail.pk).cancel()


def requeue_overdue() -> None:
    """A message loses its task if that is interrupted too often."""
    for mail in Mail.objects.overdue():
        _schedule(mail)


def _handler(mail: Mail) -> Handler:
    return import_string(mail.handler)(mail)


def _schedule(mail: Mail, at: datetime | None = None) -> None:
    attempt.using(priority=_handler(mail).priority, run_after=at).enqueue(mail.pk, mail.attempts)


@transaction.atomic
def _claim(mail_id: int, earlier_attempts: int) -> Mail | None:
    found = Mail.objects.filter(pk=mail_id, attempts=earlier_attempts, state__in=UNDER_WAY)
    mail, now = found.select_for_update().first(), timezone.now()
    if mail is None:
        return None
    if mail.state == MailState.SENDING and mail.due_at and mail.due_at > now:
        _schedule(mail, mail.due_at)
        return None
    if not mail.has_expired and not _handler(mail).is_wanted():
        found.update(state=MailState.WAITING)
        found.cancel()
        return None
    mail.state, mail.tried_at, mail.due_at = MailState.SENDING, now, now + CLAIM
    mail.save()
    return mail


def _send(mail: Mail) -> NotSent | None:
    if mail.has_expired:
        return NotSent(Cause.EXPIRED, mail.detail)
    headers = {"Message-ID": mail.message_id, "Auto-Submitted": "auto-generated"}
    try:
        subject, body = f"[reltest] {mail.subject}", _handler(mail).body()
        transmit(EmailMessage(subject, body, to=[mail.address], headers=headers))
    except NotSent as failure:
        return failure
    except CONNECTION_ERRORS:
        raise
    except Exception:
        log.exception("message %d could not be made or handed over", mail.pk)
        return NotSent(Cause.UNEXPECTED)
    return None


@transaction.atomic
def _record(claimed: Mail, failure: NotSent | None) -> None:
    mail = Mail.objects.filter(pk=claimed.pk, attempts=claimed.attempts).first()
    if mail is None:
        return  # It was recorded, and only the answer to the commit was lost.
    mail.attempts, mail.due_at = mail.attempts + 1, None
    if failure:
        _note_failure(mail, failure)
    else:
        _note_success(mail)
    mail.save()


def _note_success(mail: Mail) -> None:
    log.info("%s was sent", _name(mail))
    mail.state = MailState.SENT
    mail.subject = mail.body = mail.cause = mail.detail = ""
    try:
        with transaction.atomic():
            _handler(mail).note_sent()
    except CONNECTION_ERRORS:
        raise
    except Exception:  # It was sent all the same, and must not be sent again.
        log.exception("%s could not be entered in the trail", _name(mail))


def _note_failure(mail: Mail, failure: NotSent) -> None:
    mail.cause, mail.detail = failure.cause, failure.detail
    due_at = timezone.now() + min(FIRST_DELAY * 2**mail.deferrals, LONGEST_DELAY)
    is_in_time = mail.deferrals < MAX_DEFERRALS and (mail.expires_at or due_at) >= due_at
    if failure.cause in TEMPORARY and is_in_time:
        mail.state, mail.deferrals, mail.due_at = MailState.WAITING, mail.deferrals + 1, due_at
        _schedule(mail, due_at)
        log.warning("%s will be tried again at %s: %s", _name(mail), f"{due_at:%H:%MZ}", failure)
    else:
        mail.state = MailState.FAILED
        log.error("%s has failed, and will not be tried again: %s", _name(mail), failure)


def _name(mail: Mail) -> str:
    return f"message {mail.pk} ({mail.kind}) to {mail.address}"
