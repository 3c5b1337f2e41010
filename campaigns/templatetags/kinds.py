"""A requirement of any kind, on pages and in the report."""

from django import template

from analysis import sentences
from analysis.acceptance import Finding
from analysis.kinds.base import Evidence
from analysis.requirement import Criterion, kind_of
from campaigns.kinds import AnyPresentation, presentation_of
from campaigns.kinds.display import Table, Terms
from campaigns.results import Result

register = template.Library()
register.filter(sentences.availability_facts)
register.filter(sentences.fine_percent)


@register.filter
def presentation(finding: Finding) -> AnyPresentation:
    return presentation_of(finding.kind)


@register.filter
def reads_log(finding: Finding | None) -> bool:
    return bool(finding and finding.requirement.evidence is Evidence.LOG)


@register.filter
def tables(finding: Finding) -> list[Table]:
    return presentation(finding).tables(finding.result)


@register.simple_tag
def terms_of(criterion: Criterion, unit: str, result: object = None) -> Terms:
    return presentation_of(kind_of(criterion)).terms(criterion, unit, result or None)


@register.filter
def failure_id(result: Result, row: int) -> int:
    return int(result.failure_ids[row])
