"""Whether the sentence on what an Accept shows has the figures that were computed again."""

import math
from collections.abc import Iterable, Iterator, Sequence

from analysis.result import Evaluation
from plans.document import VERSION, version_of
from plans.figures import amount
from plans.oc import true_risks
from plans.plan import Plan
from plans.text import gettext as _
from reports.proof import Proof
from reports.verification.entries import ALMOST_CERTAIN, parsed_figure
from reports.verification.page_text import Piece
from reports.verification.sentences import MAX_UNIT, sentence_pattern, squeezed

# What each release printed, apart from spaces. Signed pages cannot change: only add to these.
RELEASED_MEANINGS = (
    "An Accept is evidence that the MTBF is above {m1}: equipment with just that MTBF passes "
    "{beta} of the time. It does not show that the MTBF reaches {m0}; equipment with that MTBF is "
    "still rejected {alpha} of the time.",
    "Une acceptation indique que la MTBF dépasse {m1} : un équipement de ce niveau est accepté "
    "dans {beta} des cas. Elle ne montre pas que la MTBF atteint {m0} ; un équipement de ce niveau "
    "est encore rejeté dans {alpha} des cas.",
)
MAX_SENTENCE = 400 + 2 * MAX_UNIT  # characters


def meaning_faults(
    pieces: Iterable[Piece], proof: Proof, evaluations: Sequence[Evaluation]
) -> Iterator[str]:
    """Reports of 1.0.0 lack the sentence, so only a plan that they could not hold demands it.

    `pieces` are read no further than the last sentence that is due.
    """
    due = [each.plan for each in evaluations if version_of(each.plan) > VERSION]
    mark, text = "," if proof["report"]["language"] == "fr" else ".", ""
    for piece in pieces if due else ():
        text = text[-MAX_SENTENCE:] + (squeezed(piece.text) if piece.is_visible else "")
        due = [plan for plan in due if not _is_stated(plan, text, mark)]
        if not due:
            return
    message = _("The sentence on what an Accept shows is missing or wrong: m1 is %(m1)s.")
    yield from (message % {"m1": amount(plan.m1, plan.unit)} for plan in due)


def _is_stated(plan: Plan, text: str, mark: str) -> bool:
    risks = true_risks(plan)
    mtbfs = {"m0": plan.m0, "m1": plan.m1}
    percentages = {"alpha": 100 * risks.alpha, "beta": 100 * risks.beta}
    for form in RELEASED_MEANINGS:
        for found in sentence_pattern(form, plan.unit).finditer(text):
            printed = {key: parsed_figure(found[key], mark) for key in mtbfs | percentages}
            if all(math.isclose(printed[key], x, rel_tol=1e-5) for key, x in mtbfs.items()) and all(
                abs(printed[key] - min(x, ALMOST_CERTAIN)) < 0.051 for key, x in percentages.items()
            ):
                return True
    return False
