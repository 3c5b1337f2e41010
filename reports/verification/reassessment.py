"""What today's rules make of a case that a report judged by earlier ones."""

from dataclasses import dataclass
from typing import Any

from analysis.acceptance import Assessment, Finding, assess
from analysis.case import Case
from analysis.rules import current_rules
from analysis.sentences import outcome_word
from plans.text import InputError
from plans.text import gettext as _


@dataclass(frozen=True)
class Reassessment:
    """`current` is None if today's rules refuse the inputs, and `refusal` then says why."""

    reported: Assessment
    current: Assessment | None
    refusal: str = ""

    @property
    def changes(self) -> list[tuple[Finding, Finding]]:
        """Each finding whose verdict would now be another: as reported, and as it would be."""
        if self.current is None:
            return []
        pairs = zip(self.reported.findings, self.current.findings, strict=True)
        return [(then, now) for then, now in pairs if then.verdict is not now.verdict]

    @property
    def warnings(self) -> list[str]:
        if self.current and not self.changes:
            return []
        versions = {"then": self.reported.rules.version, "now": current_rules().version}
        opening = _(
            "This report was judged by the rules of reltest %(then)s. The corrected rules of "
            "%(now)s would judge it otherwise."
        )
        changes = [_describe_change(then, now) for then, now in self.changes]
        refusal = _("They give no verdict on its data: %s") % self.refusal
        return [" ".join([opening % versions, *(changes or [refusal])])]

    def to_json(self) -> dict[str, Any]:
        conclusion = self.current and self.current.conclusion
        return {
            "version": self.reported.rules.version,
            "current_version": current_rules().version,
            "current_conclusion": str(conclusion) if conclusion else None,
            "changes": [
                {
                    "key": then.requirement.key,
                    "title": then.title,
                    "verdict": str(then.verdict),
                    "current_verdict": str(now.verdict),
                }
                for then, now in self.changes
            ],
        }


def reassess(case: Case, reported: Assessment) -> Reassessment:
    if reported.rules == current_rules():
        return Reassessment(reported, reported)
    try:
        return Reassessment(reported, assess(case))
    except InputError as error:
        return Reassessment(reported, None, str(error))


def _describe_change(then: Finding, now: Finding) -> str:
    verdicts = {"then": then.verdict, "now": now.verdict}
    words = {name: outcome_word(verdict) for name, verdict in verdicts.items() if verdict}
    return _("For “%(title)s” they give %(now)s, not %(then)s.") % (words | {"title": then.title})
