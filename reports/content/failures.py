"""Every failure with its class, and the grounds for each exclusion."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from analysis.log import FailureDetail, Log, Standing
from analysis.result import Evaluation
from reports.content.tables import TruncatedTable, cut
from reports.proof import ExclusionRecord


class FailureLine(NamedTuple):
    number: int  # in order of occurrence, whatever the class
    item: str
    at: float
    estimated: bool
    detail: FailureDetail
    standing: str
    class_name: str
    counted: str
    grounds: ExclusionRecord | None

    @property
    def account(self) -> str:
        detail = self.detail
        parts = (detail.failure_type, detail.description, *detail.consequences, detail.reference)
        return " · ".join(filter(None, parts))


class FailureTables:
    def __init__(
        self, log: Log, evaluations: Sequence[Evaluation], exclusions: Sequence[ExclusionRecord]
    ) -> None:
        self._log = log
        self._order = np.argsort(log.failures.at, kind="stable")
        self._grounds = {record["failure"]: record for record in exclusions}
        self._relevant = {line.row for each in evaluations for line in each.breakdown}
        self._decisive = {
            line.row for each in evaluations for line in each.breakdown[: each.decision.failures]
        }

    def all(self) -> TruncatedTable:
        return cut(range(len(self._order)), self._line)

    def excluded(self) -> TruncatedTable:
        return self._standing(Standing.EXCLUDED)

    def proposed(self) -> TruncatedTable:
        return self._standing(Standing.PROPOSED)

    def _standing(self, standing: Standing) -> TruncatedTable:
        places = np.flatnonzero(self._log.failures.standing[self._order] == standing)
        return cut(places.tolist(), self._line)

    def _line(self, place: int) -> FailureLine:
        failures, row = self._log.failures, int(self._order[place])
        detail = failures.details[row] if failures.details else FailureDetail()
        counted = _("Later") if row in self._relevant else _("No")
        return FailureLine(
            number=place + 1,
            item=self._log.items[failures.item[row]],
            at=float(failures.at[row]),
            estimated=bool(failures.estimated_among(np.array([row]))[0]),
            detail=detail,
            standing=Standing(failures.standing[row]).name.lower(),
            class_name=_class_name(detail.failure_class),
            counted=_("Yes") if row in self._decisive else counted,
            grounds=self._grounds.get(row),
        )


def _class_name(failure_class: str) -> str:
    return {
        "secondary": _("Secondary"),
        "misuse": _("Misuse"),
        "design_corrected": _("Design-corrected"),
    }.get(failure_class, failure_class)
