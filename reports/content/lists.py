"""The record's long lists, each with the order in which its entries survive a cut."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from analysis.acceptance import Assessment
from analysis.case import Case
from analysis.history import accumulate
from analysis.item_totals import item_times, units_run
from analysis.log import Standing
from campaigns.templatetags.acceptance import trial_lines
from reports.content.failures import FailureTables
from reports.content.tables import TruncatedTable, cut
from reports.proof import Proof
from reports.proof_records import CorrectionRecord, DroppedProposal, FileRecord


class ItemLine(NamedTuple):
    name: str
    units: int  # that ran
    time: float
    failures: int  # that are not excluded
    excluded: int


class ItemTable(NamedTuple):
    table: TruncatedTable
    total: ItemLine
    first_ran_at: float | None


@dataclass(frozen=True)
class Lists:
    proof: Proof
    case: Case
    assessment: Assessment

    @cached_property
    def failures(self) -> FailureTables:
        return FailureTables(self.case.log, self.assessment.log_results, self.proof)

    @cached_property
    def items(self) -> ItemTable:
        history = accumulate(self.case.log, rules=self.assessment.rules)
        names, failures = self.case.log.items, self.case.log.failures
        failed = failures.item[history.rows]
        is_excluded = failures.standing[history.rows] == Standing.EXCLUDED
        columns = (
            units_run(history),
            item_times(history),
            np.bincount(failed[~is_excluded], minlength=len(names)),
            np.bincount(failed[is_excluded], minlength=len(names)),
        )
        lines = list(map(ItemLine, names, *(column.tolist() for column in columns)))
        starts = history.spans.start[history.spans.amount > 0]
        return ItemTable(
            table=cut(lines, rank=lambda line: (not line.failures, not line.excluded, -line.time)),
            total=ItemLine("", *(column.sum().item() for column in columns)),
            first_ran_at=float(starts.min()) if len(starts) else None,
        )

    def corrections(self) -> TruncatedTable:
        def kind(each: CorrectionRecord) -> tuple[str, bool, str]:
            return each["record"], each["voids"], each["proposed"]["role"]

        return cut(
            self.proof["corrections"], rank=lambda each: not each["changes_inputs"], kind=kind
        )

    def dropped_proposals(self) -> TruncatedTable:
        def line(each: DroppedProposal) -> dict[str, Any]:
            row = each["failure"]
            return {**each, "number": None if row is None else self.failures.number_of(row)}

        def is_idle(each: DroppedProposal) -> bool:
            return each["record"] == "classification" and not self.failures.decides(each["failure"])

        proposals = self.proof.get("dropped_proposals", [])
        return cut(proposals, line, rank=is_idle, kind=lambda each: (each["record"], each["state"]))

    def files(self) -> TruncatedTable:
        def is_administrations(file: FileRecord) -> bool:
            return not (file["supplied"] and file["supplied"]["role"] == "supplier")

        evidence = {name for each in self.proof["exclusions"] for name in each["files"]}
        evidence.update(file.name for each in self.case.predictions for file in each.files)
        files = sorted(self.proof["files"], key=is_administrations)
        return cut(files, rank=lambda file: file["name"] not in evidence, kind=is_administrations)

    def trials(self) -> TruncatedTable:
        def worst_first(line: dict[str, Any]) -> tuple[float, ...]:
            if (trial := line["trial"]) is None:
                return (2,)
            return trial.detected, -max(trial.minutes.values(), default=0), -(trial.units or np.inf)

        return cut(trial_lines(self.case, self.assessment), rank=worst_first)
