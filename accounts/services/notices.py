from django.utils import translation
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from accounts import mail
from accounts.models import User


def tell_owner(user: User, news: StrOrPromise) -> None:
    """Mail a change in how an account signs in. Give `news` untranslated, as a lazy string."""
    with translation.override(user.mail_language):
        advice = _("If you did not expect this, tell a site administrator now.")
        mail.send_later([user.email], _("The security of your account"), f"{news}\n\n{advice}\n")
