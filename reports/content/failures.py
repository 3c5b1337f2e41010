"""Every failure with its class, and the grounds for each exclusion."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from analysis.log import NO_SPARE, FailureDetail, Log, Standing
from analysis.log_figures import LogFigures
from analysis.result import Evaluation
from reports.content.tables import TruncatedTable, cut
from reports.proof_records import Act, ExclusionRecord, Record
from reports.templatetags.report import log_instant


class FailureLine(NamedTuple):
    number: str
    item: str
    at: float
    estimated: bool
    detail: FailureDetail
    standing: str
    class_name: str
    counted: str
    grounds: ExclusionRecord | None
    logged: Act | None
    reported_late: bool
    stop: str

    @property
    def account(self) -> str:
        detail = self.detail
        parts = (detail.failure_type, detail.description, *detail.consequences, detail.reference)
        return " · ".join(filter(None, parts))


class FailureTables:
    def __init__(
        self, log: Log, results: Sequence[Evaluation | LogFigures], record: Record
    ) -> None:
        self._log = log
        self._order = np.argsort(log.failures.at, kind="stable")
        self._places = np.argsort(self._order)
        self._numbers = record.get("failure_numbers")
        self._grounds = {each["failure"]: each for each in record["exclusions"]}
        entered = record.get("logged_failures", ())
        self._logged = {row: each["logged"] for each in entered for row in each["failures"]}
        self._late = set(record["consent"]["late_failures"] if "consent" in record else ())
        self._relevant = {line.row for each in results for line in each.breakdown}
        self._decisive = {
            line.row
            for each in results
            for line in each.breakdown[
                : each.decision.failures if isinstance(each, Evaluation) else None
            ]
        }

    def number_of(self, row: int) -> str:
        """The number that the campaign's pages show. Without one, the order of occurrence."""
        return f"#{self._numbers[row]}" if self._numbers else str(self._places[row] + 1)

    def decides(self, row: int | None) -> bool:
        return row in self._decisive

    def all(self) -> TruncatedTable:
        return self._table(range(len(self._order)))

    def excluded(self) -> TruncatedTable:
        return self._standing(Standing.EXCLUDED)

    def proposed(self) -> TruncatedTable:
        return self._standing(Standing.PROPOSED)

    def _standing(self, standing: Standing) -> TruncatedTable:
        places = np.flatnonzero(self._log.failures.standing[self._order] == standing)
        return self._table(places.tolist())

    def _table(self, places: Sequence[int]) -> TruncatedTable:
        return cut(places, self._line, rank=self._rank)

    def _rank(self, place: int) -> tuple[bool, bool, bool]:
        """Those that decided, then the contested, then the others that are relevant."""
        row = int(self._order[place])
        is_uncontested = bool(self._log.failures.standing[row] == Standing.RELEVANT)
        return row not in self._decisive, is_uncontested, row not in self._relevant

    def _line(self, place: int) -> FailureLine:
        failures, row = self._log.failures, int(self._order[place])
        detail = failures.details[row] if failures.details else FailureDetail()
        counted = _("Later") if row in self._relevant else _("No")
        return FailureLine(
            number=self.number_of(row),
            item=self._log.items[failures.item[row]],
            at=float(failures.at[row]),
            estimated=bool(failures.estimated_among(np.array([row]))[0]),
            detail=detail,
            standing=Standing(failures.standing[row]).name.lower(),
            class_name=class_name(detail.failure_class),
            counted=_("Yes") if row in self._decisive else counted,
            grounds=self._grounds.get(row),
            logged=self._logged.get(row),
            reported_late=row in self._late,
            stop=_stop(self._log, row),
        )


def _stop(log: Log, row: int) -> str:
    """What became of the item, where that takes time off."""
    stops = log.failures.stops
    if not (len(stops.stopped) and stops.stopped[row]):
        return ""
    resumed = float(np.fmax(stops.restored[row], log.failures.at[row]))
    values = {"at": log_instant(resumed, log)}
    if stops.spare[row] == NO_SPARE:
        if np.isnan(stops.restored[row]):
            return _("Stopped; no restoration is recorded.") if log.repairable else ""
        return _("Down until %(at)s.") % values
    values["spare"] = log.items[stops.spare[row]]
    if np.isnan(stops.swapped_back[row]):
        return _("Replaced by %(spare)s from %(at)s.") % values
    values["back"] = log_instant(float(stops.swapped_back[row]), log)
    return _("Replaced by %(spare)s from %(at)s to %(back)s.") % values


def class_name(failure_class: str) -> str:
    return {
        "secondary": _("Secondary"),
        "misuse": _("Misuse"),
        "design_corrected": _("Design-corrected"),
    }.get(failure_class, failure_class)
