"""A plan in words, the same for the command line, the pages and the report."""

from collections.abc import Iterator

from plans.catalogue import printed_risks
from plans.demonstration import chances_of_passing
from plans.figures import amount, confidence_percent, number, percent
from plans.mil781 import origin_notices
from plans.oc import true_risks
from plans.plan import Method, Plan, Stated
from plans.text import gettext as _
from plans.text import gettext_noop
from plans.units import rate_in_fit, rate_per_year

Fact = tuple[str, str]

_TITLES = {
    Method.IEC: gettext_noop("IEC 605-7 plan %(name)s"),
    Method.LIEBERMAN: gettext_noop("Lieberman plan %(name)s"),
    Method.TAILORED: gettext_noop("Tailor-made terminated plan"),
    Method.GUARANTEED: gettext_noop("Terminated plan with guaranteed risks"),
    Method.WALD: gettext_noop("Wald sequential plan"),
    Method.OPTIMAL: gettext_noop("Optimal sequential plan"),
    Method.CONTRACT: gettext_noop("Contract plan %(name)s"),
    Method.MIL: gettext_noop("MIL-HDBK-781 plan %(name)s"),
    Method.DEMONSTRATION: gettext_noop("Demonstration at %(confidence)s confidence"),
}
_ORIGINS = {
    Method.IEC: gettext_noop("Its accept and reject times are those printed in IEC 605-7."),
    Method.LIEBERMAN: gettext_noop("Wald's lines, as tabulated by Lieberman (1961)."),
    Method.TAILORED: gettext_noop("Designed by IEC 605-7, Amendment 1, clause 6."),
    Method.GUARANTEED: gettext_noop(
        "Designed by reltest's own rule, so that neither risk is higher than stated."
    ),
    Method.WALD: gettext_noop("Wald's sequential probability ratio test."),
    Method.OPTIMAL: gettext_noop(
        "Designed by reltest's own method to be as short as possible on average, with neither "
        "risk higher than stated."
    ),
    Method.CONTRACT: gettext_noop("Its accept and reject times were entered by the user."),
    Method.DEMONSTRATION: gettext_noop(
        "It is long enough to demonstrate the minimum MTBF at that confidence. Such a contract "
        "states no supplier's risk, so m0 is the MTBF that passes nine times in ten."
    ),
}


def title(plan: Plan) -> str:
    name = "" if plan.name == "Contract" else plan.name
    values = {"name": name, "confidence": confidence_percent(1 - plan.beta)}
    return (_(_TITLES[plan.method]) % values).strip()


def origin(plan: Plan) -> str:
    return caveat(plan) if plan.method is Method.MIL else _(_ORIGINS[plan.method])


def caveat(plan: Plan) -> str:
    """The note on a MIL-HDBK-781 plan's origin. Empty for any other plan."""
    return " ".join(map(str, origin_notices(plan)))


def stated_in_brief(plan: Plan) -> str:
    """The contract's figure in a few words."""
    text = _("MTBF at least %(mtbf)s") if plan.stated is Stated.M1 else _("MTBF %(mtbf)s")
    return text % {"mtbf": amount(plan.stated_mtbf, plan.unit)}


def suppliers_chances(plan: Plan) -> list[tuple[str, ...]]:
    """A header, then the chance of passing at some true MTBFs. Only a demonstration has any."""
    if plan.method is not Method.DEMONSTRATION:
        return []
    chances = sorted([*chances_of_passing(plan), (plan.m0, 1 - true_risks(plan).alpha)])
    rows = ((amount(m, plan.unit), number(m / plan.m1, 4), percent(p)) for m, p in chances)
    return [(_("True MTBF"), _("Times the minimum"), _("Chance of passing")), *rows]


def rule(plan: Plan) -> str:
    """How the plan decides, in a sentence or two."""
    if plan.lines:
        text = _(
            "The equipment is accepted once the test time reaches %(h0)s %(unit)s, plus %(s)s "
            "%(unit)s for each failure so far. It is rejected if, at a failure, the test time is "
            "no more than %(s)s %(unit)s for each failure, less %(h1)s %(unit)s. The test has no "
            "longest time."
        )
        h0, h1, s = (number(x, 7) for x in (plan.lines.h0, plan.lines.h1, plan.lines.s))
        return text % {"h0": h0, "h1": h1, "s": s, "unit": plan.unit}
    if plan.c is None:
        text = _(
            "If nothing fails, the equipment is accepted after %(first)s of test time. A failure "
            "can put that off, as the table shows. The equipment is rejected if failures come "
            "sooner than the table allows, and always at failure number %(count)s."
        )
    elif plan.ends_per_item:
        text = _(
            "The equipment is accepted once every item on test (%(items)s in all) has run "
            "%(each)s, or has failed and not been replaced. It is rejected if failure number "
            "%(count)s comes first."
        )
    else:
        text = _(
            "The equipment is accepted after %(first)s of test time. It is rejected if failure "
            "number %(count)s comes first."
        )
    return text % {
        "first": amount(plan.accept[0], plan.unit, 7),
        "count": number(plan.reject_count),
        "items": number(plan.items),
        "each": amount(plan.time_per_item, plan.unit),
    }


def facts(plan: Plan) -> list[Fact]:
    """The plan's figures, each with a label that explains its symbol."""
    return [*_requirement(plan), *_risks(plan), *_size(plan), *_times(plan)]


def _requirement(plan: Plan) -> Iterator[Fact]:
    yield _("MTBF of good equipment, m0"), amount(plan.m0, plan.unit)
    yield _("Its failure rate, λ0"), _rate(1 / plan.m0, plan.unit)
    yield _("MTBF of poor equipment, m1"), amount(plan.m1, plan.unit)
    if plan.stated is Stated.M1:
        yield _("Its failure rate, λ1"), _rate(1 / plan.m1, plan.unit)
    yield _("Discrimination ratio, D = m0/m1"), number(plan.d, 5)
    if true_d := true_risks(plan).d:
        yield _("True discrimination ratio, D′"), number(true_d, 5)


def _rate(rate: float, unit: str) -> str:
    fit = rate_in_fit(rate, unit)
    if fit is None:
        return _("%(rate)s per 1,000 %(unit)s") % {"rate": number(1000 * rate, 4), "unit": unit}
    yearly = number(rate_per_year(rate, unit), 4)
    return _("%(yearly)s a year (%(fit)s FIT)") % {"yearly": yearly, "fit": number(fit, 4)}


def _risks(plan: Plan) -> Iterator[Fact]:
    true, printed = true_risks(plan), printed_risks(plan)
    alpha = _risk(true.alpha, plan.alpha, printed.alpha if printed else None)
    beta = _risk(true.beta, plan.beta, printed.beta if printed else None)
    yield _("Risk of rejecting good equipment, α′"), alpha
    yield _("Risk of accepting poor equipment, β′"), beta


def _risk(true: float, nominal: float, printed: float | None) -> str:
    values = {"true": percent(true, 2), "nominal": percent(nominal, 2), "printed": percent(printed)}
    if printed is not None:
        return _("%(true)s (nominal %(nominal)s, printed %(printed)s)") % values
    if values["true"] == values["nominal"]:
        return values["true"]
    return _("%(true)s (nominal %(nominal)s)") % values


def _size(plan: Plan) -> Iterator[Fact]:
    if plan.c is not None:
        yield _("Failures allowed, c"), number(plan.c)
        yield _("Failures expected if good, ρ0"), number(plan.rho0, 5)
    if plan.items:
        yield _("Items, n"), number(plan.items)
    if plan.time_per_item:
        yield _("Time per item, t*"), amount(plan.time_per_item, plan.unit)


def _times(plan: Plan) -> Iterator[Fact]:
    risks = true_risks(plan)
    yield _("Average test time if good"), amount(risks.expected_time, plan.unit, 4)
    yield _("Average test time if poor"), amount(risks.expected_time_at_m1, plan.unit, 4)
    longest = amount(plan.max_time, plan.unit) if plan.max_time else _("no limit")
    yield _("Longest test time"), longest
