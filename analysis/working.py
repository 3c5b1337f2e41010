"""The figures behind the verdict of a simulation test, for its page and its report section."""

from analysis.acceptance import Finding
from analysis.trials import DetectionResult, DurationResult, LocalisationResult
from plans.figures import NO_VALUE, amount, number
from plans.simulation.wording import Fact
from plans.text import gettext as _

_NUMBERS_SHOWN = 40


def working(finding: Finding) -> list[Fact]:
    match finding.result:
        case DetectionResult() as result:
            return [
                (_("Trials recorded"), number(result.trials)),
                (_("Failures detected"), number(result.detected)),
                (_("Failures undetected"), number(len(result.undetected))),
                (_("Undetected in trials"), _listed(result.undetected)),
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
                (_("Trials without this duration"), _listed(result.untimed)),
            ]
    return []


def _listed(numbers: tuple[int, ...]) -> str:
    shown = ", ".join(map(str, numbers[:_NUMBERS_SHOWN])) or NO_VALUE
    return f"{shown}, …" if len(numbers) > _NUMBERS_SHOWN else shown
