"""A simulation plan in words, the same on the terminal, the page and the report."""

from dataclasses import dataclass

from plans.figures import amount, number, percent
from plans.simulation.detection import DetectionPlan
from plans.simulation.document import SimulationPlan
from plans.simulation.duration import DurationPlan
from plans.simulation.localisation import LocalisationPlan
from plans.text import gettext as _
from plans.wording import Fact


@dataclass(frozen=True)
class PlanWords:
    title: str
    rule: str
    facts: list[Fact]
    notes: list[str]


def describe_plan(plan: SimulationPlan) -> PlanWords:
    if isinstance(plan, DetectionPlan):
        return _detection(plan)
    return _localisation(plan) if isinstance(plan, LocalisationPlan) else _duration(plan)


def share(fraction: float | None) -> str:
    """A percentage with all the digits that a specification may give it: 99.95 %."""
    return percent(None) if fraction is None else f"{number(100 * fraction, 5)} %"


def _detection(plan: DetectionPlan) -> PlanWords:
    rule = _(
        "Simulate %(n)s failures. The equipment complies if at most %(c)s go undetected, and "
        "fails as soon as one more does."
    )
    if plan.c == 1:
        rule = _(
            "Simulate %(n)s failures. The equipment complies if at most one goes undetected, and "
            "fails as soon as a second does."
        )
    return PlanWords(
        title=_("Success-ratio test of a detection probability (T/N 45-01)"),
        rule=rule % {"n": number(plan.n), "c": number(plan.c)},
        facts=[
            (_("Required detection probability p0"), share(plan.p0)),
            (_("Unacceptable detection probability p1"), percent(plan.p1, 2)),
            (_("Trials n"), number(plan.n)),
            (_("Undetected failures allowed C"), _beside_hand(plan.c, plan.hand_c)),
            (_("Discrimination ratio D = q1/q0"), _beside_hand(plan.true_d, plan.hand_d)),
            *_risks(plan),
        ],
        notes=[str(notice) for notice in plan.advice],
    )


def _localisation(plan: LocalisationPlan) -> PlanWords:
    shares = plan.shares
    a1, a2 = (number(weight) for weight in shares.weights)
    rule = _(
        "Simulate %(n)s failures. Each one that is traced precisely (to at most k units) scores "
        "%(a1)s, and each one that is only traced roughly (to at most m) scores %(a2)s. The "
        "equipment complies if the total reaches %(criterion)s."
    )
    criterion = number(plan.criterion)
    return PlanWords(
        title=_("Multinomial test of localisation efficiency (T/N 45-01)"),
        rule=rule % {"n": number(plan.n), "a1": a1, "a2": a2, "criterion": criterion},
        facts=[
            (_("Units k and m"), f"{plan.k}; {plan.m}"),
            (_("Required shares p1 and p2"), f"{share(shares.p1)}; {share(shares.p2)}"),
            (_("Unacceptable shares q1 and q2"), f"{share(shares.q1)}; {share(shares.q2)}"),
            (_("Trials N"), number(plan.n)),
            (_("Weights A1 and A2"), f"{a1}; {a2}"),
            (_("Criterion C"), criterion),
            *_risks(plan),
        ],
        notes=[str(notice) for notice in plan.advice],
    )


def _duration(plan: DurationPlan) -> PlanWords:
    if plan.n:
        sizing = _("Time %(n)s trials.") % {"n": number(plan.n)}
    else:
        sizing = _("Time 30 trials; their spread tells whether more are needed.")
    rule = _(
        "The equipment complies if their mean is at most L = m0 + u·S/√N, where S is their "
        "standard deviation and N their number."
    )
    guard = _(
        "A mean above (m0 + m1)/2 never complies: if it is within L, N is worked out again from S "
        "and the test goes on (reltest’s own rule)."
    )
    sigma = amount(plan.sigma, "min") if plan.sigma else _("taken from the first 30 observations")
    return PlanWords(
        title=_("Test of a mean duration (T/N 45-01)"),
        rule=f"{sizing} {rule} {guard}",
        facts=[
            (_("Duration"), plan.activity.label),
            (_("Acceptable mean m0"), amount(plan.m0, "min")),
            (_("Unacceptable mean m1"), amount(plan.m1, "min")),
            (_("Longest mean that can comply"), amount(plan.highest_mean, "min")),
            (_("Each party's risk α = β"), percent(plan.alpha)),
            (_("Normal quantile u"), number(plan.u, 4)),
            (_("Standard deviation σ"), sigma),
        ],
        notes=[],
    )


def _risks(plan: DetectionPlan | LocalisationPlan) -> list[Fact]:
    def beside_nominal(true: float | None, nominal: float) -> str:
        values = {"true": percent(true, 2), "nominal": percent(nominal)}
        return _("%(true)s (nominal %(nominal)s)") % values

    return [
        (_("Supplier's true risk α′"), beside_nominal(plan.true_alpha, plan.alpha)),
        (_("Administration's true risk β′"), beside_nominal(plan.true_beta, plan.beta)),
    ]


def _beside_hand(exact: float | None, by_hand: float) -> str:
    values = {"exact": number(exact, 3), "hand": number(by_hand, 3)}
    return _("%(exact)s (hand formula %(hand)s)") % values
