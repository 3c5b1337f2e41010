"""The tables in `plans/data`, from which the printed plans are scaled."""

import csv
from functools import cache
from importlib.resources import files

from plans.plan import Method, Plan, scaled, scaled_rejects

Row = dict[str, str]
_FILES = {Method.IEC: "iec605-7", Method.MIL: "mil781"}


@cache
def plan_rows(method: Method) -> dict[str, Row]:
    """Each plan of a standard, by name."""
    return {row["plan"]: row for row in _read(f"{_FILES[method]}-plans.csv")}


def printed_plan(method: Method, name: str, m0: float, unit: str) -> Plan:
    """IEC 605-7's times are multiples of m0, and MIL-HDBK-781's of m1."""
    row = plan_rows(method)[name]
    d = float(row["d"])
    scale = m0 / d if method is Method.MIL else m0
    table = [line for line in _read(f"{_FILES[method]}-boundaries.csv") if line["plan"] == name]
    table = table or [{"accept": row["max_time"], "reject": ""}] * int(row["reject_at"])
    return Plan(
        name=name,
        method=method,
        m0=m0,
        d=d,
        alpha=float(row["alpha"]),
        beta=float(row["beta"]),
        unit=unit,
        accept=scaled((float(line["accept"]) for line in table), scale),
        reject=scaled_rejects((float(r["reject"]) if r["reject"] else None for r in table), scale),
    )


@cache
def _read(name: str) -> list[Row]:
    return list(csv.DictReader((files("plans") / "data" / name).read_text("utf-8").splitlines()))
