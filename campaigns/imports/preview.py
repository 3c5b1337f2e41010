"""What was understood and what would change, as JSON for the page, the API and the command."""

import re
from dataclasses import asdict, replace
from itertools import islice
from typing import Any

from analysis.acceptance import assess
from analysis.case import Case
from analysis.history import accumulate
from analysis.log import Log, Standing
from campaigns.imports.choices import answer_to_json
from campaigns.imports.merge import Merge
from campaigns.results.summary import summary
from campaigns.stored_words import translate_stored
from importing import Reading
from importing.findings import Findings, Question
from importing.reader import TableSummary

VERSION = 1
MAX_ITEMS_NAMED = 1000
_OPTION = re.compile(r" \(--[a-z][^()]*\)")
# The keys that hold our own sentences.
_WORDED = ("message", "label", "reason", "warnings", "sentence", "reservations")


def describe(reading: Reading | None, findings: Findings, merged: Merge | None) -> dict[str, Any]:
    return {
        "version": VERSION,
        "tables": [_table(table) for table in reading.tables] if reading else [],
        "questions": [_question(question) for question in findings.questions],
        "faults": [
            asdict(f.place) | {"value": f.value, "message": f.message, "cure": f.cure}
            for f in findings.faults
        ],
        "fault_count": findings.fault_count,
        "warnings": [str(warning) for warning in findings.warnings],
        "counts": merged.counts if merged else None,
        "new_items": [item.name for item in merged.items[:MAX_ITEMS_NAMED]] if merged else [],
        "changed_items": _changed_items(merged) if merged else [],
        "before": None,
        "after": None,
        "corrections_wait": False,
    }


def _changed_items(merged: Merge) -> list[str]:
    names = merged.existing.log.items
    return [names[number] for number in islice(merged.details.changed, MAX_ITEMS_NAMED)]


def with_verdicts(preview: dict[str, Any], merged: Merge, case: Case, log: Log) -> dict[str, Any]:
    """`case` is the campaign's now, and `log` what the import would leave."""
    after = _verdict(replace(case, log=log))
    rows_wait = merged.waiting_periods.any() or merged.waiting_readings.any()
    waits = bool(rows_wait or (merged.counts["corrections"] and not merged.may_alter))
    return preview | {"before": _verdict(case), "after": after, "corrections_wait": waits}


def for_a_page(message: str, *, may_confirm: bool = False) -> str:
    """Translated, and without the options that it names for the command line.

    A statement to confirm is kept if the page `may_confirm` it, since it then offers a box.
    """
    return _OPTION.sub(
        lambda option: option[0] if may_confirm and "--confirm " in option[0] else "",
        translate_stored(message),
    )


def translated(part: Any, key: str = "") -> Any:
    """A preview for a page. It is stored in English, whoever asked for it."""
    if isinstance(part, dict):
        return {
            name: value if name in ("choices", "events") else translated(value, name)
            for name, value in part.items()
        }
    if isinstance(part, list):
        return [translated(each, key) for each in part]
    return for_a_page(part, may_confirm=True) if key in _WORDED and isinstance(part, str) else part


def _verdict(case: Case) -> dict[str, Any]:
    assessment, log = assess(case), case.log
    totals = next(iter(assessment.log_results), None)
    total_time = float((totals or accumulate(log)).total_time)
    return summary(assessment) | {
        "items": len(log.items),
        "total_time": total_time,
        "real_time": total_time / log.acceleration,
        "relevant_failures": int((log.failures.standing != Standing.EXCLUDED).sum()),
    }


def _question(question: Question) -> dict[str, Any]:
    return asdict(question.place) | {
        "setting": question.setting,
        "subject": question.subject,
        "message": question.message,
        "answers": [answer_to_json(answer) for answer in question.answers],
    }


def _table(table: TableSummary) -> dict[str, Any]:
    return asdict(table) | {"events": {w: event.name.lower() for w, event in table.events.items()}}
