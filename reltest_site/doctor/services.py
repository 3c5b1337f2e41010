"""The checks of mail and of signing in."""

from django.conf import settings
from django.core.mail import EmailMessage, get_connection
from django.core.mail.backends.smtp import EmailBackend

from accounts.mail import mail_is_set_up
from accounts.mail.smtp import check_mail_server, transmit
from accounts.models import Mail, User
from accounts.models.mail_causes import NotSent
from accounts.oidc.discovery import ProviderFault
from accounts.oidc.health import check_provider, stranded_accounts
from reltest_site.doctor.findings import Finding, fault, ok, warning

MAX_ACCOUNTS_NAMED = 5


def check_mail(trial_address: str | None) -> Finding:
    if not (mail_is_set_up() or trial_address):
        return warning(
            "EMAIL_URL is not set, so reltest sends no invitations, reset links or notifications. "
            "Set it, or pass the links on by hand."
        )
    found = check_mail_server()
    if not isinstance(get_connection(), EmailBackend):
        return warning(found)
    if not trial_address:
        return ok(found)
    body = f"`reltest doctor` sent this to try the mail of {settings.RELTEST_URL}. It works."
    try:
        transmit(EmailMessage("[reltest] Trial message", body, to=[trial_address]))
    except NotSent as error:
        return fault(f"The trial message was not sent. {error}")
    return ok(f"{found} A trial message was sent to {trial_address}: see that it arrives.")


def check_mail_queue() -> Finding:
    if count := Mail.objects.in_trouble().count():
        return warning(
            f"Messages that have failed or are late: {count:,}. A site administrator can see why, "
            "and send them again, under Site administration → Mail."
        )
    return ok("No message has failed or is late.")


def check_single_sign_on() -> Finding:
    if not (provider := settings.RELTEST_OIDC):
        return ok("Single sign-on is not set up, so people sign in with passwords.")
    try:
        check_provider(provider)
    except ProviderFault as error:
        return fault(
            f"Nobody can sign in through {provider.name}: {error}. Check RELTEST_OIDC_ISSUER, "
            "and that this machine can reach it."
        )
    return ok(
        f"The provider {provider.issuer} answers. Only signing in can show that the client's id "
        "and secret are right."
    )


def check_accounts() -> Finding:
    if not User.objects.exists():
        return warning("There is no account yet. Open the link that `reltest serve` prints.")
    if stranded := stranded_accounts():
        named = ", ".join(stranded[:MAX_ACCOUNTS_NAMED])
        more = ", and others" if len(stranded) > MAX_ACCOUNTS_NAMED else ""
        return warning(
            f"These accounts sign in through a provider that is no longer set: {named}{more}. "
            "Put RELTEST_OIDC_ISSUER back, or run `reltest account end-sso EMAIL` for each."
        )
    administrators = User.objects.filter(is_site_administrator=True, is_active=True)
    if administrators.exists() and not administrators.filter(provider_link=None).exists():
        return warning(
            "Every site administrator uses single sign-on, so none could sign in if the provider "
            "failed. Run `reltest account end-sso EMAIL` for one of them, or name another."
        )
    return ok(f"The rule for a second factor is “{settings.RELTEST_SECOND_FACTOR}”.")
