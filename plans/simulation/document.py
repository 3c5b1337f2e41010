"""The simulation plans as versioned documents. Derived figures are written but never read."""

from collections.abc import Mapping
from typing import Any

from plans.simulation.detection import DetectionPlan
from plans.simulation.duration import Activity, DurationPlan
from plans.simulation.localisation import LocalisationPlan, Shares
from plans.simulation.typed import ObjectReader, require_format

VERSION = 1
SimulationPlan = DetectionPlan | LocalisationPlan | DurationPlan
_FORMATS = {
    DetectionPlan: "reltest-success-ratio",
    LocalisationPlan: "reltest-localisation",
    DurationPlan: "reltest-mean-duration",
}


def to_document(plan: SimulationPlan) -> dict[str, Any]:
    return {"format": _FORMATS[type(plan)], "version": VERSION, **_stated(plan), **plan.figures()}


def _stated(plan: SimulationPlan) -> dict[str, Any]:
    match plan:
        case DetectionPlan():
            return {
                "p0": plan.p0,
                "alpha": plan.alpha,
                "beta": plan.beta,
                "n": plan.n,
                "c": plan.c,
                "d": plan.d,
            }
        case LocalisationPlan():
            return {
                "p1": plan.shares.p1,
                "p2": plan.shares.p2,
                "q1": plan.shares.q1,
                "q2": plan.shares.q2,
                "alpha": plan.alpha,
                "beta": plan.beta,
                "n": plan.n,
                "criterion": plan.criterion,
                "k": plan.k,
                "m": plan.m,
            }
        case DurationPlan():
            return {
                "activity": str(plan.activity),
                "m0": plan.m0,
                "alpha": plan.alpha,
                "d": plan.d,
                "sigma": plan.sigma,
            }


def from_document(kind: type[SimulationPlan], document: Mapping[str, Any]) -> SimulationPlan:
    require_format(document, _FORMATS[kind], VERSION)
    stored = ObjectReader(document)
    if kind is DetectionPlan:
        return DetectionPlan(
            p0=stored.required("p0", float),
            alpha=stored.required("alpha", float),
            beta=stored.required("beta", float),
            n=stored.required("n", int),
            c=stored.required("c", int),
            d=stored.optional("d", float | None, None),
        )
    if kind is LocalisationPlan:
        return LocalisationPlan(
            shares=Shares(
                p1=stored.required("p1", float),
                p2=stored.required("p2", float),
                q1=stored.required("q1", float),
                q2=stored.required("q2", float),
            ),
            alpha=stored.required("alpha", float),
            beta=stored.required("beta", float),
            n=stored.required("n", int),
            criterion=stored.required("criterion", float),
            k=stored.optional("k", int, 1),
            m=stored.optional("m", int, 3),
        )
    return DurationPlan(
        activity=stored.required("activity", Activity),
        m0=stored.required("m0", float),
        alpha=stored.required("alpha", float),
        d=stored.optional("d", float, 2.0),
        sigma=stored.optional("sigma", float | None, None),
    )
