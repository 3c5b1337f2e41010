"""The verdict's headline. Once released, a wording also belongs in `verification/headlines.py`."""

from plans.decision import Outcome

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
