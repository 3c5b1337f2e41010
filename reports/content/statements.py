"""The supplier's position, for page one and for its own section."""

from functools import cached_property

from campaigns.statements import wording
from reports.proof import Proof
from reports.templatetags.report import iso_instant


class SupplierSection:
    """Its words are made while the template renders, in the report's language and zone."""

    def __init__(self, proof: Proof) -> None:
        self._statements = proof.get("supplier_statements", [])

    @cached_property
    def said(self) -> list[wording.Said]:
        return [
            wording.Said(
                stance=each["stance"],
                standing=each["standing"],
                name=each["entered"]["name"],
                at=iso_instant(each["entered"]["at"]),
                text=each["text"],
                conclusion=each["conclusion"] or "",
                through=iso_instant(through) if (through := each["logs_complete_through"]) else "",
            )
            for each in self._statements
        ]

    @property
    def has_dissent(self) -> bool:
        return any(each.text for each in self.said)

    @property
    def result_sentence(self) -> str:
        return wording.on_result(self.said)

    @property
    def specification_sentence(self) -> str:
        return wording.on_specification(self.said)
