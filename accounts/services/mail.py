"""What a site administrator can do about mail that was not sent."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from accounts.errors import Conflict
from accounts.events import account_event, describe
from accounts.mail import mail_is_set_up
from accounts.mail.queue import requeue
from accounts.models import Mail, User
from accounts.models.mail import MailState
from accounts.services.rules import require_site_administrator


def retry_mail(actor: User, mail: Mail | None = None) -> int:
    """Have the worker try one message now, or else all that wait or failed. Gives their number."""
    with account_event(actor, gettext_noop("mail queued again")) as event:
        require_site_administrator(actor)
        if not mail_is_set_up():
            raise Conflict(_("This installation sends no mail. Ask its operator to set EMAIL_URL."))
        found = Mail.objects.filter(pk=mail.pk) if mail else Mail.objects.all()
        chosen = list(found.retriable().select_for_update().order_by("pk"))
        if not chosen:
            raise Conflict(
                _(
                    "There is nothing to try again. Only a message that is waiting or has failed "
                    "can be, and only until its link expires."
                )
            )
        for each in chosen:
            requeue(each)
        event.subject = mail.address if mail else ""
        event.changes = describe(messages=len(chosen))
    return len(chosen)


def cancel_mail(actor: User, mail: Mail | None = None) -> int:
    """Give up one message, or else all that have failed. Gives their number."""
    with account_event(actor, gettext_noop("mail cancelled")) as event:
        require_site_administrator(actor)
        which = {"pk": mail.pk} if mail else {"state": MailState.FAILED}
        if not (count := Mail.objects.filter(**which).cancel()):
            raise Conflict(
                _("There is nothing to cancel. The mail may have been sent in the meantime.")
            )
        event.subject = mail.address if mail else ""
        event.changes = describe(messages=count)
    return count
