"""The values of an account event, as the reader of a page sees them."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from django.conf import settings
from django.utils.translation import gettext_lazy as _

from accounts.models import AccountEvent
from accounts.models.users import Role


@dataclass(frozen=True)
class Detail:
    """A phrase with one `%s`, and the words for those values that are codes."""

    phrase: Any
    words: Mapping[str, Any] = field(default_factory=dict)

    def __call__(self, value: Any) -> str:
        if isinstance(value, bool):
            return str(self.phrase % (_("yes") if value else _("no")))
        return str(self.phrase % self.words.get(str(value), value))


# A test fails on a key that is given to `events.describe` and is not listed here.
DETAILS = {
    "address": Detail(_("Network address: %s")),
    "administration": Detail(_("Administration: %s")),
    "by_mail": Detail(_("Link to go by mail: %s")),
    "days": Detail(_("Days of validity: %s")),
    "issuer": Detail(_("Identity provider: %s")),
    "kind": Detail(_("Kind: %s"), dict(Role.choices)),
    "known_as": Detail(_("Address at the provider: %s"), {"": _("not set")}),
    "left": Detail(_("Recovery codes left: %s")),
    "messages": Detail(_("Messages: %s")),
    "minutes": Detail(_("Minutes to wait: %s")),
    "name": Detail(_("Name: %s")),
    "new": Detail(_("After: %s"), {"": _("not set"), **dict(settings.LANGUAGES)}),
    "old": Detail(_("Before: %s")),
    "organisation": Detail(_("Organisation: %s")),
    "replaces_another": Detail(_("Replaces another app: %s")),
    "subject": Detail(_("Identifier at the provider: %s")),
    "supplier": Detail(_("Supplier: %s")),
    "token": Detail(_("Token number: %s")),
    "tokens_revoked": Detail(_("API tokens revoked: %s")),
}
RENAMED = {"mailed": "by_mail"}  # 1.0.0 wrote "mailed" before it had tried to send.


def details_of(event: AccountEvent) -> list[str]:
    values = {
        RENAMED.get(key, key): value for key, value in dict(json.loads(event.changes)).items()
    }
    return [
        DETAILS[key](value) if key in DETAILS else f"{key}: {value}"
        for key, value in values.items()
    ]
