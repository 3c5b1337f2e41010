"""The rules that judge a case, by version, so that a signed verdict can always be computed again.

To correct a rule, add a field whose default keeps the old behaviour, set it in a new entry of
`KNOWN_RULES`, and branch on it where the rule applies. Never change the rules of a release.
"""

from dataclasses import dataclass

from plans.text import InputError
from plans.text import gettext as _


@dataclass(frozen=True)
class Rules:
    """`version` is the first release that judged by these rules. The defaults are 1.0.0's."""

    version: str
    # The share by which a mean duration or a predicted value may pass its limit, for rounding.
    limit_tolerance: float = 1e-9
    # Whether a mean duration above (m0 + m1)/2 extends the test, where L alone would accept it.
    guards_mean_duration: bool = False


KNOWN_RULES = [Rules("1.0.0"), Rules("1.1.0", guards_mean_duration=True)]  # oldest first


def current_rules() -> Rules:
    return KNOWN_RULES[-1]


def rules_of(version: str) -> Rules:
    """Raises InputError for rules that came after this reltest."""
    for rules in KNOWN_RULES:
        if rules.version == version:
            return rules
    message = _(
        "It was judged by the rules of version %(found).20r, and this reltest knows those up to "
        "%(known)s. Upgrade reltest."
    )
    raise InputError(message % {"found": version, "known": current_rules().version}, field="rules")
