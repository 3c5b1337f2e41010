"""The verdict's headline. Verification looks for it on page one, so it is part of the format."""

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
