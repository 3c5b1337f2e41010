"""The subjects, reasons and titles that we write ourselves, as the reader of a page sees them.

They are stored in English. List a new one here, so that it is shown translated.
"""

from campaigns.consent import Reason
from campaigns.stored_words import translate_if_ours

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
    "Parts list",
    "Reversal at entry %d",
    "Sign-off",
    "Dispute",
    # The titles of requirements that were given none.
    *("Global failure rate (MTBF)", "Functional failure rate", "Mean duration"),
    *("Complete unavailability", "Partial unavailability"),
    *("Detection probability", "Localisation efficiency"),
    *("Time to detect", "Time to localise", "Time to repair", "Time to restore service"),
)


def in_own_words(text: str) -> str:
    """What a person typed is never changed."""
    return translate_if_ours(str(text), OURS)
