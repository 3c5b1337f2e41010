"""An evaluation as `reltest evaluate` prints it for people."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from analysis import Evaluation, sentences
from analysis.acceptance import Assessment
from analysis.log_figures import LogFigures
from analysis.reservations import Reservation, other_warnings
from analysis.validity import Validity
from importing import Layout, Reading
from importing.reader import TableSummary
from plans import meaning, wording
from plans.acceleration import both_times
from plans.decision import Outcome
from plans.figures import amount, number, percent
from plans.oc import true_risks
from reltest_site.commands.output import WIDTH, warning_lines, wrapped

_LABEL = 16
MAX_MONTHS_SHOWN = 24


def summary(
    assessment: Assessment,
    reading: Reading,
    reservations: Sequence[Reservation],
    report: Path | None,
) -> str:
    figures = assessment.findings[0].result
    # Beside conditions, a reservation names its requirement, and so is not the warning's text.
    shown = [
        *map(str, reservations),
        *(text for each in assessment.findings for text in each.reservations),
    ]
    warnings = other_warnings(shown, (*reading.findings.warnings, *figures.warnings))
    lines = [textwrap.fill(assessment.sentence, WIDTH), ""]
    if len(assessment.judged) > 1:
        lines += [*_labelled((each.title, each.sentence) for each in assessment.judged), ""]
    if reservations:
        lines += ["RESERVATIONS", *(wrapped("  ! ", each.text) for each in reservations), ""]
    lines += _labelled(_facts(figures) if isinstance(figures, Evaluation) else _figures(figures))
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
    if evaluation.decision.outcome is Outcome.ACCEPT:
        yield "", meaning.accept_meaning(plan)
    yield from _totals(evaluation)
    if evaluation.excluded_failures:
        bare = evaluation.decision_without_exclusions
        yield "No exclusions", sentences.decision_sentence(evaluation, bare)
    yield "Constant rate", _validity(validity)
    yield "", sentences.validity_advice(validity)
    overall = evaluation.validity_all_data.governing
    if evaluation.decision.outcome != Outcome.CONTINUE and overall.chi2 not in (None, test.chi2):
        outcome = str(overall.outcome).replace("_", " ")
        chi2 = number(overall.chi2, 5)
        yield "", f"On all data, for information: {outcome} (χ² {chi2} on {overall.df} degrees)."
    yield "Estimate", sentences.estimate_sentence(evaluation.estimate, unit)
    yield from _availability(evaluation)


def _figures(figures: LogFigures) -> Iterator[tuple[str, str]]:
    yield from _totals(figures)
    yield "Estimate", sentences.estimate_sentence(figures.estimate_all_data, figures.unit)
    yield "Constant rate", _validity(figures.validity_all_data)
    yield from _availability(figures)
    for index, month in enumerate(figures.months[-MAX_MONTHS_SHOWN:]):
        time = both_times(month.time, figures.unit, figures.acceleration, 4).rjust(13)
        yield (
            "" if index else "Months",
            f"{month.first_day:%Y-%m} {time}  {counted(month.failures, 'failure')}",
        )
    if len(figures.months) > MAX_MONTHS_SHOWN:
        yield "", f"These are the last {MAX_MONTHS_SHOWN}; --json gives all {len(figures.months)}."


def _validity(validity: Validity) -> str:
    test = validity.governing
    working = "" if test.chi2 is None else f" (χ² {number(test.chi2, 5)} on {test.df} degrees)"
    return sentences.validity_sentence(validity).removesuffix(".") + working + "."


def _availability(figures: Evaluation | LogFigures) -> Iterator[tuple[str, str]]:
    if figures.availability and figures.availability.outages:
        (_label, value), *facts = sentences.availability_facts(figures.availability, figures.unit)
        yield (
            "Availability",
            ". ".join([value, *(f"{label}: {text}" for label, text in facts)]) + ".",
        )


def _totals(evaluation: Evaluation | LogFigures) -> Iterator[tuple[str, str]]:
    parts = [
        f"T* {amount(evaluation.total_time, evaluation.unit)}",
        counted(evaluation.items, "item"),
        counted(evaluation.relevant_failures, "relevant failure"),
    ]
    if evaluation.units != evaluation.items:
        parts[1] += f" ({counted(evaluation.units, 'unit')})"
    if evaluation.excluded_failures:
        parts.append(f"{number(evaluation.excluded_failures)} excluded")
    yield "All data", ", ".join(parts)
    if evaluation.acceleration != 1:
        yield "Acceleration", sentences.acceleration_sentence(evaluation)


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
