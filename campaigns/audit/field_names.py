"""The names that Django makes up for records and fields, marked for translation."""

from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_noop as N_

MADE_UP = (
    N_("active"),
    N_("administration"),
    N_("administration agreed at"),
    N_("administration agreed by"),
    N_("audit head"),
    N_("audit length"),
    N_("by mail"),
    N_("campaign"),
    N_("certificate fingerprint"),
    N_("content"),
    N_("corrective action"),
    N_("decided at"),
    N_("decided by"),
    N_("decision reason"),
    N_("delay approved"),
    N_("expires at"),
    N_("failure"),
    N_("is made up"),
    N_("item"),
    N_("link digest"),
    N_("mailed"),
    N_("membership"),
    N_("method version"),
    N_("new"),
    N_("old"),
    N_("organisation"),
    N_("packed"),
    N_("parts list"),
    N_("primary"),
    N_("record id"),
    N_("record kind"),
    N_("replaces"),
    N_("requirement"),
    N_("role"),
    N_("sha256"),
    N_("size"),
    N_("source of"),
    N_("spare period"),
    N_("started at"),
    N_("state"),
    N_("status"),
    N_("subject"),
    N_("supplier"),
    N_("supplier agreed at"),
    N_("supplier agreed by"),
    N_("target"),
    N_("trail head"),
    N_("trail length"),
    N_("user"),
    N_("voided"),
)


def name_of(described: Any) -> str:
    """Of a field, or of a model's `_meta`."""
    name = described.verbose_name
    return gettext(name) if isinstance(name, str) else str(name)
