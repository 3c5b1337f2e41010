"""`reltest evaluate`: give log files' figures, and judge them by a plan, with no database."""

import argparse
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from analysis.acceptance import Assessment, assess
from analysis.case import Case
from analysis.instants import describe
from analysis.kinds.monitoring import NoCriterion
from analysis.open_periods import RESTS_ON_OPEN_PERIODS, longest_open_period, on_logged_time
from analysis.requirement import Requirement
from analysis.reservations import Circumstances, Reservation, warnings_to_json
from importing import Layout, Options, Reading, read_logs
from importing.findings import shortened
from importing.layouts.records.rows import Records
from plans import units
from plans.acceleration import Acceleration
from plans.catalogue import named_plan
from plans.checks import require_probability
from plans.document import read_plan
from plans.plan import Plan
from plans.text import InputError, Notice
from reltest_site.commands import clauses
from reltest_site.commands import reading as files
from reltest_site.commands.evaluate_summary import summary
from reltest_site.commands.file_arguments import matching_file, matching_files
from reltest_site.commands.output import add_json_flag, print_json
from reltest_site.commands.plan.options import add_mtbf, given_mtbfs, require_same_mtbf, stated_mtbf
from reltest_site.commands.questions import explained


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--plan",
        metavar="NAME|plan.json",
        help="a printed plan, such as 4:2, 2F or XVII-D, or a plan file; without one, only figures",
    )
    add_mtbf(parser)
    add("--unit", metavar="U", help="the unit of all times: h (default), d, km, cycles…")
    add("--as-of", metavar="WHEN", help="count up to this instant (default: now)")
    add(
        "--non-repairable",
        action="store_true",
        help="an item's time stops counting at its first failure",
    )
    add(
        "--confidence",
        default="0.8",
        metavar="C",
        help="the confidence level of the MTBF's limits: 0.8 (default) or 80%%",
    )
    add("--report", type=Path, metavar="OUT.pdf", help="also write a signed report")
    add("--language", choices=("en", "fr"), default="en", help="the language of the report")
    add_json_flag(parser)
    clauses.add_clause_options(parser)
    files.add_reading_options(parser)


def run(given: argparse.Namespace) -> int:
    given.files = matching_files(given.files)
    plan = _plan(given) if given.plan else None
    if not plan and given_mtbfs(given):
        raise InputError("an MTBF is judged by a plan: name one with --plan, such as --plan 4:2.")
    unit = plan.unit if plan else units.canonical_unit(given.unit or "h")
    confidence = units.parse_fraction(given.confidence, "confidence")
    require_probability(confidence, "confidence")
    with clauses.naming_options():
        agreed = clauses.acceleration(given, unit)
        conditions = tuple(clauses.conditions(given, unit))
    options = files.reading_options(given, Options(unit=unit, repairable=not given.non_repairable))
    options = replace(options, as_of=files.instant(given.as_of, options, "--as-of"))
    with explained(), files.terminal_progress("Reading") as progress:
        reading = read_logs(files.read_sources(given.files), options, progress)
    _require_operating_time(reading)
    requirements = (Requirement("1", "MTBF", plan or NoCriterion()), *conditions)
    factor = agreed.factor if agreed else 1.0
    case = Case(replace(reading.log, acceleration=factor), requirements, confidence)
    with clauses.naming_options():
        assessment = assess(case)
    of_files = reading.findings.reservations
    if given.as_of is None or reading.log.as_of != options.as_of:
        of_files += _resting_on_open_periods(case, assessment, reading)
    reservations = assessment.reservations(
        Circumstances(stated=tuple(map(Reservation.of, of_files)))
    )
    if given.report:
        _write_report(given, case, reading, of_files, agreed)
    if given.json:
        print_json(_document(assessment, reading, reservations))
    else:
        print(summary(assessment, reading, reservations, given.report))
    return 0


def _plan(given: argparse.Namespace) -> Plan:
    path = matching_file(given.plan)
    if path.suffix.lower() != ".json" and not path.is_file():
        given.unit = given.unit or "h"
        return named_plan(given.plan, stated_mtbf(given), given.unit)
    plan = read_plan(path, unit=given.unit or "h")
    given.unit = given.unit or ("h" if units.seconds_per(plan.unit) else plan.unit)
    plan = plan.in_unit(units.canonical_unit(given.unit))
    require_same_mtbf(given, plan, path)
    return plan


def _require_operating_time(reading: Reading) -> None:
    """Failures alone would reject at once, for no better reason than a forgotten file."""
    running_time = any(table.layout == Layout.RUNNING_TIME for table in reading.tables)
    log = reading.log
    if not (len(log.periods.item) or len(log.readings.item) or (running_time and log.items)):
        unused = [c.header for table in reading.tables for c in table.columns if not c.roles]
        hint = f" Columns that were not used: {', '.join(unused)}." if unused else ""
        raise InputError(
            "the files hold no operating time. Add the periods, meter readings or running times, "
            "or name their column with --column ROLE=HEADER. If the items all ran from one date, "
            "give --in-service-from WHEN; if each row is a day in service, --layout FILE=usage."
            + hint
        )


def _resting_on_open_periods(
    case: Case, assessment: Assessment, reading: Reading
) -> tuple[Notice, ...]:
    log, row = reading.log, longest_open_period(reading.log)
    if row is None or not (log.dated and reading.rows and assessment.conclusion):
        return ()
    if assess(replace(case, log=on_logged_time(case.log))).conclusion is assessment.conclusion:
        return ()
    origin = reading.rows.periods.origin[row]
    values = {
        "item": shortened(log.items[log.periods.item[row]]),
        "start": describe(log, log.periods.start[row]),
        "place": Records(reading.findings, [t.name for t in reading.tables]).place(origin).short,
    }
    return (Notice("rests_on_open_periods", RESTS_ON_OPEN_PERIODS, values),)


def _write_report(
    given: argparse.Namespace,
    case: Case,
    reading: Reading,
    reservations: Sequence[Notice],
    agreed: Acceleration | None,
) -> None:
    from reltest_site.home import home_folder
    from reltest_site.startup import start_django

    start_django()
    from reports.standalone import write_report

    write_report(
        given.report,
        case,
        home=home_folder(),
        sources=given.files,
        notices=reading.findings.warnings,
        reservations=reservations,
        language=given.language,
        acceleration=agreed,
    )


def _document(
    assessment: Assessment, reading: Reading, reservations: Sequence[Reservation]
) -> dict[str, Any]:
    first, *conditions = assessment.findings
    warnings = (*reading.findings.warnings, *first.result.warnings)
    return first.result.to_json() | {
        "conclusion": assessment.conclusion,
        "sentence": assessment.sentence,
        "conditions": {
            each.kind: each.to_json()["result"] | {"sentence": each.sentence} for each in conditions
        },
        "reservations": [reservation.to_json() for reservation in reservations],
        **warnings_to_json(reservations, warnings),
        "tables": [
            {
                "name": table.name,
                "layout": table.layout,
                "rows": table.rows,
                "columns": {role: c.header for c in table.columns for role in c.roles},
                "unused_columns": {c.header: c.reason for c in table.columns if c.reason},
                "rows_used": {rows.label: rows.count for rows in table.used},
                "rows_left_out": {rows.label: rows.count for rows in table.left_out},
            }
            for table in reading.tables
        ],
    }
