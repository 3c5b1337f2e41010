from enum import StrEnum
from typing import NamedTuple


class Status(StrEnum):
    OK = "ok"
    WARNING = "warning"  # reltest works, but something deserves attention
    FAULT = "fault"  # something does not work
    SKIPPED = "skipped"


class Finding(NamedTuple):
    status: Status
    detail: str


def ok(detail: str) -> Finding:
    return Finding(Status.OK, detail)


def warning(detail: str) -> Finding:
    return Finding(Status.WARNING, detail)


def fault(detail: str) -> Finding:
    """The commands' errors follow "reltest:", and so may begin in lower case."""
    if not detail.startswith("reltest"):
        detail = detail[:1].upper() + detail[1:]
    return Finding(Status.FAULT, detail)


def skipped(detail: str) -> Finding:
    return Finding(Status.SKIPPED, detail)
