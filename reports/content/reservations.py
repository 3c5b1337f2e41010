"""What a reader must know beside the verdict."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from analysis.acceptance import Assessment, Finding
from analysis.result import Evaluation
from analysis.sentences import outcome_word
from plans.decision import Outcome
from plans.figures import number
from reports.proof import Proof


def reservations(proof: Proof, assessment: Assessment) -> Iterator[str]:
    for finding in assessment.findings:
        for text in _of_finding(finding):
            named = _("%(title)s: %(text)s") % {"title": finding.title, "text": text}
            yield named if len(assessment.findings) > 1 else text
    campaign = proof["campaign"]
    if campaign is None:
        yield _("Made from files, outside any campaign: no party has approved these data.")
        return
    if pending := campaign["pending_proposals"]:
        message = _("Proposals pending: %(count)s. They have no effect until they are approved.")
        yield message % {"count": number(pending)}
    if campaign["logs_complete_through"] is None:
        yield _("Provisional: the campaign is not closed, so its logs may be incomplete.")


def data_notes(proof: Proof, assessment: Assessment) -> list[str]:
    warnings = (str(notice) for each in assessment.evaluations for notice in each.warnings)
    return list(dict.fromkeys([*proof["notices"], *warnings]))


def _of_finding(finding: Finding) -> Iterator[str]:
    evaluation = finding.result
    if not isinstance(evaluation, Evaluation):
        yield from finding.reservations
        return
    doubt = _("The plan assumes a constant rate, so its verdict stands but is in question.")
    for text in finding.reservations:
        yield f"{text} {doubt}" if evaluation.validity.rejected else text
    if finding.verdict is Outcome.REJECT:
        yield from (str(each) for each in evaluation.warnings if each.code == "lagging_items")
    if (outcome := evaluation.decision_without_exclusions.outcome) is not finding.verdict:
        message = _("The verdict rests on the exclusions: without them it would be “%(outcome)s”.")
        yield message % {"outcome": outcome_word(outcome)}
    if (outcome := evaluation.decision_if_approved.outcome) is not finding.verdict:
        message = _("With the proposed exclusions the verdict would be “%(outcome)s”.")
        yield message % {"outcome": outcome_word(outcome)}
