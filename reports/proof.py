"""The proof document: all that a report says, as JSON. docs/proof-format.md is its reference.

Instants outside `case` and `results` are ISO 8601 with an offset.
"""

import json
import re
from enum import StrEnum
from importlib.metadata import version
from typing import Any, NotRequired, TypedDict

from plans.text import InputError
from plans.text import gettext as _
from reports.proof_records import Record

FORMAT = "reltest-proof"
VERSION = 2
KNOWN_VERSIONS = range(1, VERSION + 1)
UNNAMED_RULES = "1.0.0"  # that release wrote no `rules`
ATTACHMENT_NAME = "reltest-proof.json"
MAX_REPORT_BYTES = 100 * 2**20
MAX_PROOF_BYTES = 200 * 2**20
MAX_CONTAINERS = 5_000_000  # each costs far more memory than the two bytes that write it
_STRING = re.compile(rb'"(?:[^"\\]++|\\.)*+"?', re.DOTALL)


class Kind(StrEnum):
    DRAFT = "draft"
    INTERIM = "interim"
    FINAL = "final"
    STANDALONE = "standalone"  # made from files by `reltest evaluate`, outside any campaign


class Authentication(TypedDict):
    provider: str | None  # the identity provider's issuer; None for a password
    second_factor: str | None


class Approval(TypedDict):
    name: str
    email: str
    organisation: str
    at: str
    meaning: str
    authentication: NotRequired[Authentication]  # Where it is missing, it was a password alone.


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


class PageOne(TypedDict):
    """Words of page one that `results` lacks, kept so that a later release can read them back."""

    titles: list[str]
    facts: list[tuple[str, str]]


class Proof(Record):
    format: str
    version: int
    software: str
    rules: NotRequired[str]
    report: Heading
    signer: SignerRecord | None
    case: dict[str, Any]
    results: dict[str, Any]
    page_one: NotRequired[PageOne]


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
    if proof.get("version") not in KNOWN_VERSIONS:
        message = _(
            "The proof has format version %(found).20r, and this reltest reads those up to "
            "%(known)d. Upgrade reltest."
        )
        raise InputError(message % {"found": proof.get("version"), "known": VERSION})
    if missing := Proof.__required_keys__ - proof.keys():
        raise InputError(_("The proof lacks %s.") % ", ".join(sorted(missing)))
    return proof  # type: ignore[return-value]


def _require_bounded(content: bytes) -> None:
    if len(content) > MAX_PROOF_BYTES or _has_too_many_containers(content):
        message = _("The proof is over the limit of %(size)d MB or %(count)s lists and objects.")
        raise InputError(
            message % {"size": MAX_PROOF_BYTES // 2**20, "count": f"{MAX_CONTAINERS:,}"}
        )


def _has_too_many_containers(content: bytes) -> bool:
    """Brackets that someone typed open nothing, but leaving them out is slow and seldom needed."""

    def is_over(text: bytes) -> bool:
        return text.count(b"[") + text.count(b"{") > MAX_CONTAINERS

    return is_over(content) and is_over(_STRING.sub(b"", content))


def _unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """With a repeated key, two readers could each see a different value."""
    found = dict(pairs)
    if len(found) < len(pairs):
        raise ValueError("a key is repeated")
    return found


def _refuse(constant: str) -> None:
    raise ValueError(f"{constant} is not a number")
