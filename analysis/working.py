"""The figures behind the verdict of a simulation test, for its page and its report section."""

from analysis.acceptance import Finding
from analysis.trials import DetectionResult, DurationResult, LocalisationResult
from plans.figures import amount, first_few, number
from plans.text import gettext as _
from plans.wording import Fact

_NUMBERS_SHOWN = 40


def working(finding: Finding) -> list[Fact]:
    match finding.result:
        case DetectionResult() as result:
            return [
                (_("Trials recorded"), number(result.trials)),
                (_("Failures detected"), number(result.detected)),
                (_("Failures undetected"), number(len(result.undetected))),
                (_("Undetected in trials"), first_few(result.undetected, _NUMBERS_SHOWN)),
            ]
        case LocalisationResult() as result:
            return [
                (_("Trials recorded"), number(result.trials)),
                (_("Traced to at most k units, X1"), number(result.x1)),
                (_("Traced to more than k but at most m, X2"), number(result.x2)),
                (_("Traced to more, or not at all"), number(result.x3)),
                (_("Score A1·X1 + A2·X2"), number(result.score)),
            ]
        case DurationResult() as result:
            return [
                (_("Deviation that sized the test"), amount(result.sizing_deviation, "min", 4)),
                (_("Observations required N"), number(result.required)),
                (_("Observations made"), number(result.observations)),
                (_("Their mean"), amount(result.mean, "min", 4)),
                (_("Their standard deviation S"), amount(result.deviation, "min", 4)),
                (_("Limit L"), amount(result.limit, "min", 4)),
                (_("Extended from N"), number(result.extended_from)),
                (_("Trials without this duration"), first_few(result.untimed, _NUMBERS_SHOWN)),
            ]
    return []
