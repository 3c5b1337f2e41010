"""The verdict's headline. Once released, a wording also belongs in `verification/headlines.py`."""

from plans.decision import Outcome
from reports.proof import Kind, Proof

HEADLINES: dict[str, dict[Outcome | None, str]] = {
    "en": {
        Outcome.ACCEPT: "Verdict: accepted",
        Outcome.REJECT: "Verdict: rejected",
        Outcome.CONTINUE: "Verdict: not yet decided",
        None: "Figures only: no verdict",
    },
    "fr": {
        Outcome.ACCEPT: "Verdict\u00a0: accepté",
        Outcome.REJECT: "Verdict\u00a0: rejeté",
        Outcome.CONTINUE: "Verdict\u00a0: pas encore de décision",
        None: "Chiffres seuls\u00a0: sans verdict",
    },
}
PROVISIONALLY = {"en": " provisionally", "fr": " à titre provisoire"}


def is_provisional(proof: Proof, conclusion: Outcome | None) -> bool:
    """Whether the headline must say that a decision is not final. Version 1 never did."""
    is_early = proof["report"]["kind"] in (Kind.DRAFT, Kind.INTERIM)
    return is_early and conclusion not in (Outcome.CONTINUE, None) and proof["version"] > 1


def headline(proof: Proof, conclusion: Outcome | None) -> str:
    language = proof["report"]["language"]
    ending = PROVISIONALLY[language] if is_provisional(proof, conclusion) else ""
    return HEADLINES[language][conclusion] + ending
