"""The words by which page one may state a conclusion."""

from plans.decision import Outcome
from reports.content import verdicts

# What each release printed, apart from spaces. Signed pages cannot change: only add to this.
RELEASED_HEADLINES = (
    ("en", Outcome.ACCEPT, "Verdict: accepted"),
    ("en", Outcome.REJECT, "Verdict: rejected"),
    ("en", Outcome.CONTINUE, "Verdict: not yet decided"),
    ("fr", Outcome.ACCEPT, "Verdict : accepté"),
    ("fr", Outcome.REJECT, "Verdict : rejeté"),
    ("fr", Outcome.CONTINUE, "Verdict : pas encore de décision"),
)


def headlines_for(language: str, conclusion: Outcome) -> list[str]:
    """Today's headline, then the released ones. Raises KeyError for an unknown language."""
    released = (
        text
        for spoken, outcome, text in RELEASED_HEADLINES
        if (spoken, outcome) == (language, conclusion)
    )
    return [verdicts.HEADLINES[language][conclusion], *released]
