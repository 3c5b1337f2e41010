"""The separate findings of a verification."""

from dataclasses import dataclass
from enum import StrEnum


class Status(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    SKIPPED = "skipped"


# Every check, in the order shown, with the claim that it tests.
CLAIMS = {
    "file": "The file is a readable PDF",
    "signature": "The signature is intact",
    "coverage": "The signature covers the whole file",
    "signer": "The signer is trusted",
    "proof": "The proof is attached and names this signer",
    "recomputation": "The results follow from the inputs",
    "page": "Page one states that verdict",
}


@dataclass(frozen=True)
class Check:
    name: str
    status: Status
    detail: str

    @property
    def claim(self) -> str:
        return CLAIMS[self.name]

    @property
    def passed(self) -> bool:
        return self.status is Status.PASSED


def passed(name: str, detail: str) -> Check:
    return Check(name, Status.PASSED, detail)


def failed(name: str, detail: str) -> Check:
    return Check(name, Status.FAILED, detail)
