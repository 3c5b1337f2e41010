"""The proof document: all that a report says, as JSON. docs/proof-format.md is its reference.

Instants outside `case` and `results` are ISO 8601 with an offset.
"""

import json
from enum import StrEnum
from importlib.metadata import version
from typing import Any, NotRequired, TypedDict

from plans.text import InputError
from plans.text import gettext as _

FORMAT = "reltest-proof"
VERSION = 1
UNNAMED_RULES = "1.0.0"  # that release wrote no `rules`
ATTACHMENT_NAME = "reltest-proof.json"
MAX_REPORT_BYTES = 100 * 2**20
MAX_PROOF_BYTES = 200 * 2**20
MAX_CONTAINERS = 5_000_000  # each costs far more memory than the two bytes that write it


class Kind(StrEnum):
    DRAFT = "draft"
    INTERIM = "interim"
    FINAL = "final"
    STANDALONE = "standalone"  # made from files by `reltest evaluate`, outside any campaign


class Act(TypedDict):
    """Who did something, for which party, and when."""

    name: str
    role: str
    at: str


class Approval(TypedDict):
    name: str
    email: str
    organisation: str
    at: str
    meaning: str


class Replaced(TypedDict):
    number: str
    sha256: str
    reason: str


class Heading(TypedDict):
    number: str
    kind: str
    language: str
    made_at: str
    approval: Approval | None
    supersedes: Replaced | None


class SignerRecord(TypedDict):
    name: str
    fingerprint: str
    chain: list[str]


class AuditHead(TypedDict):
    length: int
    hash: str


class CampaignRecord(TypedDict):
    id: int
    name: str
    equipment: str
    description: str
    administration: str
    supplier: str
    is_made_up: bool
    logs_complete_through: str | None  # None until the campaign is closed
    further_classes: dict[str, str]
    pending_proposals: int
    audit: AuditHead


class CorrectiveActionRecord(TypedDict):
    description: str
    applied_at: str
    proof: str
    agreed_by: list[str]


ExclusionRecord = TypedDict(
    "ExclusionRecord",
    {
        "failure": int,  # its row among the case's failures
        "state": str,
        "class": str,
        "evidence": str,
        "primary": str,
        "primary_at": str | None,
        "delay_approved": bool,
        "stress": str,
        "corrective_action": CorrectiveActionRecord | None,
        "files": list[str],
        "proposed": Act,
        "decided": Act | None,
        "decision_reason": str,
    },
)


class CorrectionRecord(TypedDict):
    record: str
    subject: str
    voids: bool
    changes: list[dict[str, str]]  # field, old and new, as people read them
    reason: str
    state: str
    proposed: Act
    decided: Act | None


class FileRecord(TypedDict):
    name: str
    size: int
    sha256: str
    supplied: Act | None


class Contribution(TypedDict):
    """How many records of one kind each party entered."""

    record: str
    supplier: int
    administration: int


class Agreement(TypedDict):
    """To the parts list, or to the data sources of the prediction for `requirement`."""

    record: str
    requirement: str | None
    agreed: Act


class ReservationRecord(TypedDict):
    code: str
    text: str


class Record(TypedDict):
    """Where the inputs came from, and what was done to them."""

    campaign: CampaignRecord | None
    exclusions: list[ExclusionRecord]
    corrections: list[CorrectionRecord]
    contributions: list[Contribution]
    files: list[FileRecord]
    notices: list[str]
    agreements: NotRequired[list[Agreement]]
    file_reservations: NotRequired[list[ReservationRecord]]  # what reading the files left in doubt


class Proof(Record):
    format: str
    version: int
    software: str
    rules: NotRequired[str]
    report: Heading
    signer: SignerRecord | None
    case: dict[str, Any]
    results: dict[str, Any]


def software() -> str:
    return f"reltest {version('reltest')}"


def rules_version(proof: Proof) -> str:
    return proof.get("rules", UNNAMED_RULES)


def encode(proof: Proof) -> bytes:
    content = json.dumps(proof, separators=(",", ":"), allow_nan=False).encode()
    _require_bounded(content)
    return content


def decode(content: bytes) -> Proof:
    """Parse a proof and check its version. Its parts are checked by those who read them."""
    _require_bounded(content)
    try:
        proof = json.loads(content, object_pairs_hook=_unique, parse_constant=_refuse)
    except (ValueError, RecursionError) as error:
        raise InputError(_("The proof is not strict JSON: %s.") % error) from error
    if not isinstance(proof, dict) or proof.get("format") != FORMAT:
        raise InputError(_("The attachment is not a reltest proof."))
    if proof.get("version") != VERSION:
        message = _(
            "The proof has format version %(found).20r, and this reltest reads version %(known)d. "
            "Upgrade reltest."
        )
        raise InputError(message % {"found": proof.get("version"), "known": VERSION})
    if missing := Proof.__required_keys__ - proof.keys():
        raise InputError(_("The proof lacks %s.") % ", ".join(sorted(missing)))
    return proof  # type: ignore[return-value]


def _require_bounded(content: bytes) -> None:
    if len(content) > MAX_PROOF_BYTES or content.count(b"[") + content.count(b"{") > MAX_CONTAINERS:
        message = _("The proof is over the limit of %(size)d MB or %(count)s lists and objects.")
        raise InputError(
            message % {"size": MAX_PROOF_BYTES // 2**20, "count": f"{MAX_CONTAINERS:,}"}
        )


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """With a repeated key, two readers could each see a different value."""
    found = dict(pairs)
    if len(found) < len(pairs):
        raise ValueError("a key is repeated")
    return found


def _refuse(constant: str) -> None:
    raise ValueError(f"{constant} is not a number")
