"""The subjects, reasons and titles that we write ourselves, as the reader of a page sees them.

They are stored in English. List a new one here, so that it is shown translated.
"""

from functools import cache

from accounts.languages import in_english
from campaigns.consent import Reason
from campaigns.models.requirement import characteristic_choices
from campaigns.stored_words import translate_if_ours

# Subjects that only repeat their action, so that a list leaves them out.
SELF_EVIDENT = (
    "Agreement to the specification",
    "Countersignature",
    "Dispute",
    "Parts list",
    "Sign-off",
    "Statement of dissent",
)
OURS = (
    *Reason,
    "An imported file has more of its units running.",
    "An imported file gives other values: %s.",
    "%d item",
    "%d items",
    "%d entry",
    "%d entries",
    "%d trial",
    "%d trials",
    "Trial %d",
    "Draw of %d failure",
    "Draw of %d failures",
    "Reversal at entry %d",
    *SELF_EVIDENT,
    # The titles of mean durations. Those of the other requirements are their characteristics.
    *("Time to detect", "Time to localise", "Time to repair", "Time to restore service"),
)


def in_own_words(text: str) -> str:
    """What a person typed is never changed."""
    return translate_if_ours(str(text), _ours())


@cache
@in_english()
def _ours() -> tuple[str, ...]:
    return (*OURS, *(str(label) for _name, label in characteristic_choices()))
