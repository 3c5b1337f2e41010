"""Sign-offs, reversals and one-sided corrections, for page one and for their own section."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from analysis.case import Case
from reports.content.tables import TruncatedTable, cut
from reports.proof import Proof
from reports.proof_records import Consent, ReversalRecord


@dataclass(frozen=True)
class ConsentSection:
    proof: Proof
    case: Case
    record: Consent

    def reversals(self) -> TruncatedTable:
        titles = {each.key: each.title for each in self.case.requirements}

        def line(reversal: ReversalRecord) -> dict[str, Any]:
            return {**reversal, "title": titles[reversal["requirement"]]}

        return cut(self.record["reversals"], line, rank=lambda each: each["accepted"])

    def sign_offs(self) -> TruncatedTable:
        newest_first = self.record["sign_offs"][::-1]
        return cut(newest_first, rank=lambda each: not each["dispute"])

    def one_sided_corrections(self) -> dict[str, int]:
        """By party, those that changed the inputs with no approval from the other."""
        made = Counter(
            each["proposed"]["role"]
            for each in self.proof["corrections"]
            if each["changes_inputs"]
            and (each["decided"] or each["proposed"])["role"] == each["proposed"]["role"]
        )
        return dict(sorted(made.items()))
