"""The verdict's headline. Once released, a wording also belongs in `verification/headlines.py`."""

from plans.decision import Outcome
from reports.proof import Kind, Proof

HEADLINES = {
    "en": {
        Outcome.ACCEPT: "Verdict: accepted",
        Outcome.REJECT: "Verdict: rejected",
        Outcome.CONTINUE: "Verdict: not yet decided",
    },
    "fr": {
        Outcome.ACCEPT: "Verdict\u00a0: accepté",
        Outcome.REJECT: "Verdict\u00a0: rejeté",
        Outcome.CONTINUE: "Verdict\u00a0: pas encore de décision",
    },
}
PROVISIONALLY = {"en": " provisionally", "fr": " à titre provisoire"}


def is_provisional(proof: Proof, conclusion: Outcome) -> bool:
    """Whether the headline must say that a decision is not final. Version 1 never did."""
    is_early = proof["report"]["kind"] in (Kind.DRAFT, Kind.INTERIM)
    return is_early and conclusion is not Outcome.CONTINUE and proof["version"] > 1


def headline(proof: Proof, conclusion: Outcome) -> str:
    language = proof["report"]["language"]
    ending = PROVISIONALLY[language] if is_provisional(proof, conclusion) else ""
    return HEADLINES[language][conclusion] + ending
