"""The figures behind a verdict, for its page and its report section."""

from analysis.acceptance import Finding
from plans.wording import Fact


def working(finding: Finding) -> list[Fact]:
    return finding.requirement.definition.working(finding.result)
