from accounts.mail.handlers import Handler
from accounts.mail.queue import queue_mail
from accounts.models import Mail
from tests.routes.route import SITE, Route, form


def failed(world):
    queue_mail(Handler, "maker@example.org", "News", "Text")
    Mail.objects.update(state="failed", cause="recipient", detail="550 No such user")
    return [Mail.objects.latest("pk").pk]


def after_a_failure(world):
    failed(world)
    return []


ACTIONS = {
    "retry-mail": failed,
    "cancel-mail": failed,
    "retry-all-mail": after_a_failure,
    "cancel-failed-mail": after_a_failure,
}
ROUTES = [
    Route("accounts:mail", SITE, args=after_a_failure, mail=True),
    Route("api:mail", SITE, args=after_a_failure),
    *(form(f"accounts:{name}", SITE, args=args, mail=True) for name, args in ACTIONS.items()),
    *(Route(f"api:{name}", post=SITE, args=args, mail=True) for name, args in ACTIONS.items()),
]
