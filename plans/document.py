"""plan.json: a plan as a versioned document, for storing, exchanging and writing by hand."""

import json
import math
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from plans.catalogue import printed_risks, without_borrowed_name
from plans.contract import UNKNOWN_D, UNKNOWN_RISK, d_above_minimum, with_exact_figures
from plans.mil781 import table_origin
from plans.oc import true_risks
from plans.plan import MOST_TERMINATED_ROWS, Lines, Method, Plan, Stated
from plans.stated import StatedMtbf
from plans.text import InputError
from plans.text import gettext as _
from plans.units import canonical_unit

FORMAT = "reltest-plan"
VERSION = 1  # of every plan that needs no more, so that 1.0.0 reads it and its digest holds
LATEST_VERSION = 2  # adds `stated`, `table_origin` and two methods
LARGEST_FILE = 16 * 2**20
RISK_TOLERANCE = 1e-6  # relative: another machine may round differently
Document = Mapping[str, Any]


def to_document(plan: Plan) -> dict[str, Any]:
    """Write a plan as the content of a plan.json file.

    Parameters
    ----------
    plan : Plan

    Returns
    -------
    dict
        The plan, and figures that follow from it, such as its true risks. Ready for `json.dumps`.

    Examples
    --------
    IEC 605-7's plan 5:2 lasts 9.4 m0, and the fourteenth failure rejects.

    >>> from plans.catalogue import catalogue_plan
    >>> document = to_document(catalogue_plan("5:2", m0=1000))
    >>> document["kind"], document["max_time"], document["c"]
    ('terminated', 9400.0, 13)
    """
    risks, printed = true_risks(plan), printed_risks(plan)
    rows = enumerate(zip(plan.reject, plan.accept, strict=True))
    version = version_of(plan)
    added = {"stated": str(plan.stated), "table_origin": table_origin(plan)}
    return {
        "format": FORMAT,
        "version": version,
        "name": plan.name,
        "kind": str(plan.kind),
        "method": str(plan.method),
        "unit": plan.unit,
        "m0": plan.m0,
        "m1": plan.m1,
        **(added if version > VERSION else {}),
        "d": plan.d,
        "alpha": plan.alpha,
        "beta": plan.beta,
        "true_alpha": risks.alpha,
        "true_beta": risks.beta,
        "true_d": risks.d,
        "printed_alpha": printed and printed.alpha,
        "printed_beta": printed and printed.beta,
        "c": plan.c,
        "rho0": plan.rho0,
        "max_time": plan.max_time,
        "expected_time": risks.expected_time,
        "expected_time_at_m1": risks.expected_time_at_m1,
        "items": plan.items,
        "time_per_item": plan.time_per_item,
        "ends_per_item": plan.ends_per_item,
        "replaced": plan.replaced,
        "h0": plan.lines and plan.lines.h0,
        "h1": plan.lines and plan.lines.h1,
        "s": plan.lines and plan.lines.s,
        "boundaries": [{"failures": r, "reject": no, "accept": yes} for r, (no, yes) in rows],
    }


def version_of(plan: Plan) -> int:
    """The earliest version of plan.json that can hold the plan."""
    is_later = plan.stated is Stated.M1 or plan.method in (Method.MIL, Method.DEMONSTRATION)
    return LATEST_VERSION if is_later else VERSION


def from_document(document: Document, *, unit: str = "h") -> Plan:
    """Check and read the content of a plan.json file.

    Parameters
    ----------
    document : mapping
        It needs only `m0` or `m1`, and the boundaries: as `boundaries`, as `h0`, `h1` and `s`,
        or as `max_time` and `c`.
    unit : str, optional
        The unit, unless the document names its own.

    Returns
    -------
    Plan
        Figures that follow from the boundaries, such as the true risks, are never trusted: they
        are computed afresh.

    Raises
    ------
    InputError
        If a key is missing, wrong or at odds with another, or the version is unknown.

    Examples
    --------
    The figures of plan 5:2, for which IEC 605-7 prints true risks of 9.6 % and 10.6 %:

    >>> plan = from_document({"m0": 1000, "d": 2, "max_time": 9400, "c": 13})
    >>> round(plan.alpha, 3), round(plan.beta, 3)
    (0.096, 0.106)
    """
    _check_envelope(document)
    d, alpha, beta = (_number(document, key) for key in ("d", "alpha", "beta"))
    mtbf = _stated_mtbf(document)
    m0 = _number(document, "m0")
    if mtbf.is_minimum and d is None and m0 is not None:
        d = m0 / mtbf.value
    plan = Plan(
        name=_text(document, "name") or "Contract",
        method=_method(document),
        m0=mtbf.m0(UNKNOWN_D if d is None else d) if m0 is None else m0,
        d=UNKNOWN_D if d is None else d,
        alpha=UNKNOWN_RISK if alpha is None else alpha,
        beta=UNKNOWN_RISK if beta is None else beta,
        unit=canonical_unit(_text(document, "unit") or unit),
        items=_whole(document, "items"),
        time_per_item=_number(document, "time_per_item"),
        ends_per_item=_flag(document, "ends_per_item", default=False),
        replaced=_flag(document, "replaced", default=True),
        stated=mtbf.stated,
        **_shape(document),
    )
    if mtbf.is_minimum and d is None:
        d = d_above_minimum(plan, alpha)
        plan = replace(plan, m0=mtbf.m0(d), d=d)
    if not math.isclose(plan.stated_mtbf, mtbf.value):
        raise InputError(_("m1 is not m0/d. Correct it, or leave m0 out."), field="m1")
    if None in (d, alpha, beta):
        plan = with_exact_figures(plan, d, alpha, beta)
    _check_summary(document, plan)
    return _without_broken_promise(without_borrowed_name(plan))


def read_plan(path: Path, *, unit: str = "h") -> Plan:
    """Read a plan.json file, as `from_document` reads its content.

    Parameters
    ----------
    path : pathlib.Path
    unit : str, optional
        The unit, unless the file names its own.

    Returns
    -------
    Plan

    Raises
    ------
    InputError
        If the file is too large, is not JSON or is not a plan. The message names the file.
    OSError
        If it cannot be opened.
    """
    with path.open("rb") as file:
        content = file.read(LARGEST_FILE + 1)
    try:
        if len(content) > LARGEST_FILE:
            raise InputError(_("A plan file may hold at most 16 MB."))
        return from_document(json.loads(content), unit=unit)
    except InputError as error:
        raise InputError(f"{path}: {error}", field=error.field) from None
    except (ValueError, RecursionError) as error:
        message = _("%(path)s is not a plan in JSON: %(cause)s")
        raise InputError(message % {"path": path, "cause": error}, field="plan") from None


def _check_envelope(document: Document) -> None:
    if not isinstance(document, Mapping) or document.get("format", FORMAT) != FORMAT:
        raise InputError(_("A plan is a JSON object with m0 and boundaries."), field="plan")
    if document.get("version", VERSION) not in (VERSION, LATEST_VERSION):
        message = _("This reltest reads plans up to version %(known)d only. Upgrade it.")
        raise InputError(message % {"known": LATEST_VERSION}, field="version")


def _stated_mtbf(document: Document) -> StatedMtbf:
    """Without `stated` it is m0, unless the document gives m1 alone, which version 1 cannot."""
    has_m1_alone = document.get("m0") is None and document.get("m1") is not None
    implied = "m1" if has_m1_alone and document.get("version") != VERSION else "m0"
    key = _text(document, "stated") or implied
    if key not in tuple(Stated):
        raise _wrong("stated", _("m0 or m1"))
    return StatedMtbf(_required(document, key), Stated(key))


def _shape(document: Document) -> dict[str, Any]:
    if rows := document.get("boundaries"):
        return _table(rows)
    if any(document.get(key) is not None for key in ("h0", "h1", "s")):
        return {"lines": Lines(*(_required(document, key) for key in ("h0", "h1", "s")))}
    c = _whole(document, "c")
    if c is None or not 0 <= c < MOST_TERMINATED_ROWS:
        message = _("A plan needs boundaries, or h0, h1 and s, or max_time and c below %(most)d.")
        raise InputError(message % {"most": MOST_TERMINATED_ROWS}, field="boundaries")
    return {"accept": (_required(document, "max_time"),) * (c + 1), "reject": (None,) * (c + 1)}


def _table(rows: Any) -> dict[str, Any]:
    if not isinstance(rows, list) or not all(isinstance(row, Mapping) for row in rows):
        raise _wrong("boundaries", _("a list of rows with failures, reject and accept"))
    accept, reject = [], []
    for failures, row in enumerate(rows):
        try:
            if _whole(row, "failures") not in (None, failures):
                raise _wrong("failures", _("%(count)d, as rows count from 0") % {"count": failures})
            accept.append(_required(row, "accept"))
            reject.append(_number(row, "reject"))
        except InputError as error:
            raise InputError(f"boundaries[{failures}]: {error}", field="boundaries") from None
    return {"accept": tuple(accept), "reject": (reject[0] or None, *reject[1:])}


def _check_summary(document: Document, plan: Plan) -> None:
    """An edit to only one of two keys that say the same leaves the intention open."""
    for key, actual in (("max_time", plan.max_time), ("c", len(plan.accept) - 1)):
        stated = _number(document, key)
        if stated is not None and (actual is None or not math.isclose(stated, actual)):
            message = _("%(key)s disagrees with the boundaries. Correct it or leave it out.")
            raise InputError(message % {"key": key}, field=key)


def _without_broken_promise(plan: Plan) -> Plan:
    """Three methods promise to keep both risks, which an edited plan may no longer do."""
    if plan.method not in (Method.OPTIMAL, Method.GUARANTEED, Method.DEMONSTRATION):
        return plan
    if plan.method is Method.DEMONSTRATION and (plan.c is None or plan.stated is Stated.M0):
        return replace(plan, method=Method.CONTRACT)
    risks = true_risks(plan)
    if max(risks.alpha / plan.alpha, risks.beta / plan.beta) < 1 + RISK_TOLERANCE:
        return plan
    return replace(plan, method=Method.CONTRACT)


def _method(document: Document) -> Method:
    name = _text(document, "method") or Method.CONTRACT
    return Method(name) if name in tuple(Method) else Method.CONTRACT


def _number(document: Document, key: str) -> float | None:
    value = document.get(key)
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e300:
        raise _wrong(key, _("a finite number"))
    return float(value)


def _required(document: Document, key: str) -> float:
    value = _number(document, key)
    if value is None:
        raise InputError(_("%(key)s is missing.") % {"key": key}, field=key)
    return value


def _whole(document: Document, key: str) -> int | None:
    value = _number(document, key)
    if value is not None and not value.is_integer():
        raise _wrong(key, _("a whole number"))
    return None if value is None else int(value)


def _text(document: Document, key: str) -> str:
    value = document.get(key) or ""
    if not isinstance(value, str):
        raise _wrong(key, _("text"))
    return value.strip()


def _flag(document: Document, key: str, *, default: bool) -> bool:
    value = document.get(key)
    if value is not None and not isinstance(value, bool):
        raise _wrong(key, _("true or false"))
    return default if value is None else value


def _wrong(key: str, wanted: str) -> InputError:
    return InputError(_("%(key)s must be %(wanted)s.") % {"key": key, "wanted": wanted}, field=key)
