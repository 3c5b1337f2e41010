"""The words by which page one may state a conclusion, and whether it states the right one alone."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any

from plans.decision import Outcome
from plans.text import gettext as _
from reports.content import verdicts
from reports.proof import Proof
from reports.verification.page_text import Piece

HEADLINE_POINTS = 14  # No report sets anyone's own words as large as this.

# What each release printed, apart from spaces. Signed pages cannot change: only add to these.
RELEASED_HEADLINES = (
    ("en", Outcome.ACCEPT, "Verdict: accepted"),
    ("en", Outcome.REJECT, "Verdict: rejected"),
    ("en", Outcome.CONTINUE, "Verdict: not yet decided"),
    ("fr", Outcome.ACCEPT, "Verdict : accepté"),
    ("fr", Outcome.REJECT, "Verdict : rejeté"),
    ("fr", Outcome.CONTINUE, "Verdict : pas encore de décision"),
    ("en", None, "Figures only: no verdict"),
    ("fr", None, "Chiffres seuls : sans verdict"),
)
RELEASED_PROVISIONALLY = (("en", " provisionally"), ("fr", " à titre provisoire"))


def headline_faults(
    page: Sequence[Piece], proof: Proof, conclusion: Outcome | None
) -> Iterator[str]:
    """Raises KeyError for an unknown language."""
    large = [piece for piece in page if piece.points >= HEADLINE_POINTS]
    shown = _letters("".join(piece.text for piece in large if piece.is_visible))
    wanted = _headlines_for(proof, conclusion)
    if not any(_letters(headline) in shown for headline in wanted):
        yield _("The inputs give “%s”, which page one does not say.") % wanted[0]
    for other in _other_headlines(conclusion):
        in_large = _letters(other.rpartition(":")[2]) in _letters("".join(p.text for p in large))
        in_small = any(":" in p.text and _letters(other) in _letters(p.text) for p in page)
        if in_large or (in_small and not _is_quoted(_letters(other), proof)):
            yield _("Page one also holds a second verdict, “%s”.") % other


def _headlines_for(proof: Proof, conclusion: Outcome | None) -> list[str]:
    """Today's headline, then the released ones."""
    language, endings = proof["report"]["language"], [""]
    if verdicts.is_provisional(proof, conclusion):
        endings = [words for spoken, words in RELEASED_PROVISIONALLY if spoken == language]
    released = (
        text + ending
        for spoken, outcome, text in RELEASED_HEADLINES
        for ending in endings
        if (spoken, outcome) == (language, conclusion)
    )
    return [verdicts.headline(proof, conclusion), *released]


def _other_headlines(conclusion: Outcome | None) -> list[str]:
    known = [pair for headlines in verdicts.HEADLINES.values() for pair in headlines.items()]
    known += [(outcome, text) for _language, outcome, text in RELEASED_HEADLINES]
    others = {_letters(text): text for outcome, text in known if outcome is not conclusion}
    return list(others.values())


def _is_quoted(letters: str, value: Any) -> bool:
    """Whether someone typed those words, in a name for instance: the proof holds all such text."""
    if isinstance(value, dict):
        value = [*value, *value.values()]
    if isinstance(value, list):
        return any(_is_quoted(letters, each) for each in value)
    return isinstance(value, str) and len(value) >= len(letters) and letters in _letters(value)


def _letters(text: str) -> str:
    return re.sub("[^a-z]", "", unicodedata.normalize("NFKD", text).lower())
