from django import template

from accounts.models import Mail, User

register = template.Library()


@register.inclusion_tag("accounts/site/mail_notice.html")
def mail_notice(user: User) -> dict[str, int]:
    """Tells a site administrator of the mail that has failed or is late."""
    return {"count": Mail.objects.in_trouble().count() if user.is_site_administrator else 0}
