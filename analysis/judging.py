"""What the requirements of one case share while they are judged."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING

from analysis.evaluation import Judge
from analysis.history import History, accumulate
from analysis.rules import Rules

if TYPE_CHECKING:
    from analysis.acceptance import Finding
    from analysis.case import Case


@dataclass(eq=False)
class Judging:
    case: "Case"
    rules: Rules
    findings: dict[str, "Finding"] = field(default_factory=dict)  # so far, by requirement's key

    @cached_property
    def history(self) -> History:
        """The log is accumulated once, and only if a requirement reads it."""
        return accumulate(self.case.log, rules=self.rules)

    @cached_property
    def plan_judge(self) -> Judge:
        return Judge(self.history, self.case.confidence, self.case.validity_test)
