"""The parts of a proof that say where its inputs came from, and what was done to them."""

from typing import Any, NotRequired, TypedDict


class Act(TypedDict):
    """Who did something, for which party, and when."""

    name: str
    role: str
    at: str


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
    started_at: str | None  # when the specification froze
    counts_from: str | None  # nothing earlier can be logged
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
    decision_reason: str
    changes_inputs: bool  # it took effect, and on more than names and wording


class DroppedProposal(TypedDict):
    """One that was declined, revoked or withdrawn. A correction stays among the corrections."""

    record: str
    subject: str
    failure: int | None  # of an exclusion: its row among the case's failures, unless it is void
    grounds: str
    state: str
    proposed: Act
    decided: Act | None
    decision_reason: str


class LoggedFailures(TypedDict):
    """The failures that one action entered."""

    failures: list[int]  # their rows among the case's
    logged: Act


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


class StatementRecord(TypedDict):
    """The supplier's agreement to the specification, countersignature or dissent."""

    stance: str
    standing: str
    text: str
    conclusion: str | None  # this and the next are those of the time, if the campaign was closed
    logs_complete_through: str | None
    entered: Act


ReversalRecord = TypedDict(
    "ReversalRecord",
    {
        "requirement": str,
        "from": str,
        "to": str,
        "sequence": int,  # of the action's audit entry
        "made": Act,
        "action": str,
        "favours": str,
        "accepted": bool,
        "acceptance": Act | None,  # None if there is none yet, or none was needed
    },
)


class SignOffRecord(TypedDict):
    through: str
    dispute: str  # empty in a sign-off
    total_time: float
    failures: int
    entered: Act


class Consent(TypedDict):
    """How far the parties agree on the log, and which decisions one of them undid."""

    agreed_through: str | None
    sign_offs: list[SignOffRecord]
    late_failures: list[int]  # their rows among the case's failures
    reversals_known_from: str | None  # None if the trail cannot be replayed
    reversals: list[ReversalRecord]


class ReservationRecord(TypedDict):
    code: str
    text: str


class Record(TypedDict):
    """A key that came after 1.0.0 is `NotRequired`, or the proofs of that release would fail."""

    campaign: CampaignRecord | None
    exclusions: list[ExclusionRecord]
    corrections: list[CorrectionRecord]
    contributions: list[Contribution]
    files: list[FileRecord]
    notices: list[str]
    agreements: NotRequired[list[Agreement]]
    reservations: NotRequired[list[ReservationRecord]]  # stated by the campaign, or by the reader
    supplier_statements: NotRequired[list[StatementRecord]]
    consent: NotRequired[Consent]
    dropped_proposals: NotRequired[list[DroppedProposal]]
    logged_failures: NotRequired[list[LoggedFailures]]
    acceleration: NotRequired[dict[str, Any]]  # the case's factor, and what it rests on
    failure_numbers: NotRequired[list[int]]  # the campaign's own, for each row of the case
