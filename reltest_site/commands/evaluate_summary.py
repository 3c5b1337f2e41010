"""An evaluation as `reltest evaluate` prints it for people."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from analysis import Evaluation, sentences
from analysis.reservations import Reservation, other_warnings
from importing import Layout, Reading
from importing.reader import TableSummary
from plans import wording
from plans.decision import Outcome
from plans.figures import amount, number, percent
from plans.oc import true_risks
from reltest_site.commands.output import WIDTH, warning_lines, wrapped

_LABEL = 16


def summary(
    evaluation: Evaluation,
    reading: Reading,
    reservations: Sequence[Reservation],
    report: Path | None,
) -> str:
    warnings = other_warnings(reservations, (*reading.findings.warnings, *evaluation.warnings))
    lines = [textwrap.fill(sentences.headline(evaluation), WIDTH), ""]
    if reservations:
        lines += ["RESERVATIONS", *(wrapped("  ! ", each.text) for each in reservations), ""]
    lines += _labelled(_facts(evaluation))
    lines += _labelled(
        ("" if index else "Read", _table_line(table))
        for index, table in enumerate(t for t in reading.tables if t.layout != Layout.IGNORE)
    )
    if report:
        lines += _labelled([("Signed report", str(report))])
    return "\n".join(lines + warning_lines(warnings))


def _labelled(rows: Iterable[tuple[str, str]]) -> list[str]:
    return [wrapped(label.ljust(_LABEL), text) for label, text in rows if text]


def _facts(evaluation: Evaluation) -> Iterator[tuple[str, str]]:
    plan, unit, validity = evaluation.plan, evaluation.unit, evaluation.validity
    risks, test = true_risks(plan), validity.governing
    yield "Plan", f"{wording.title(plan)}, m0 {amount(plan.m0, unit)}, m1 {amount(plan.m1, unit)}"
    yield "True risks", f"supplier {percent(risks.alpha)}, administration {percent(risks.beta)}"
    yield "All data", _totals(evaluation)
    if evaluation.excluded_failures:
        bare = evaluation.decision_without_exclusions
        yield "No exclusions", sentences.decision_sentence(evaluation, bare)
    working = "" if test.chi2 is None else f" (χ² {number(test.chi2, 5)} on {test.df} degrees)"
    yield "Constant rate", sentences.validity_sentence(validity).removesuffix(".") + working + "."
    yield "", sentences.validity_advice(validity)
    overall = evaluation.validity_all_data.governing
    if evaluation.decision.outcome != Outcome.CONTINUE and overall.chi2 not in (None, test.chi2):
        outcome = str(overall.outcome).replace("_", " ")
        chi2 = number(overall.chi2, 5)
        yield "", f"On all data, for information: {outcome} (χ² {chi2} on {overall.df} degrees)."
    yield "Estimate", sentences.estimate_sentence(evaluation.estimate, unit)


def _totals(evaluation: Evaluation) -> str:
    parts = [
        f"T* {amount(evaluation.total_time, evaluation.unit)}",
        counted(evaluation.items, "item"),
        counted(evaluation.relevant_failures, "relevant failure"),
    ]
    if evaluation.units != evaluation.items:
        parts[1] += f" ({counted(evaluation.units, 'unit')})"
    if evaluation.excluded_failures:
        parts.append(f"{number(evaluation.excluded_failures)} excluded")
    return ", ".join(parts)


def _table_line(table: TableSummary) -> str:
    layout = str(table.layout).replace("_", " ")
    order = f", dates {table.date_order}" if table.date_order else ""
    parts = [f"{table.name}: {layout}, {counted(table.rows, 'row')}{order}."]
    if [rows.count for rows in table.used] not in ([], [table.rows]):
        used = (f"{number(rows.count)} as {rows.label}" for rows in table.used)
        parts.append(f"Used: {', '.join(used)}.")
    for rows in table.left_out:
        which = f"{number(rows.count)} rows, from row" if rows.count > 1 else "Row"
        parts.append(f"{which} {rows.first} left out: {rows.label}.")
    roles = (f"“{c.header}” as {' and '.join(c.roles)}" for c in table.columns if c.roles)
    return " ".join([*parts, f"Columns: {', '.join(roles)}."])


def counted(count: int, noun: str) -> str:
    return f"{number(count)} {noun}{'' if count == 1 else 's'}"
