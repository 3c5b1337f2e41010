"""The separate findings of a verification."""

from dataclasses import dataclass
from enum import StrEnum

from plans.text import gettext as _
from plans.text import gettext_noop


class Status(StrEnum):
    PASSED = "passed"
    FAILED = "failed"
    SKIPPED = "skipped"


# Every check, in the order shown, with the claim that it tests.
CLAIMS = {
    "file": gettext_noop("The file is a readable PDF"),
    "signature": gettext_noop("The signature is intact"),
    "coverage": gettext_noop("The signature covers the whole file"),
    "signer": gettext_noop("The signer is trusted"),
    "proof": gettext_noop("The proof is attached and names this signer"),
    "recomputation": gettext_noop("The results follow from the inputs"),
    "page": gettext_noop("Page one agrees with those results"),
}


@dataclass(frozen=True)
class Check:
    name: str
    status: Status
    detail: str

    @property
    def claim(self) -> str:
        return _(CLAIMS[self.name])

    @property
    def passed(self) -> bool:
        return self.status is Status.PASSED


def passed(name: str, detail: str) -> Check:
    return Check(name, Status.PASSED, detail)


def failed(name: str, detail: str) -> Check:
    return Check(name, Status.FAILED, detail)
