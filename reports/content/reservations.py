"""What a reader must know beside the verdict."""

from analysis.acceptance import Assessment
from analysis.reservations import Circumstances, Reservation
from reports.proof import Proof
from reports.proof_records import Record


def circumstances_of(record: Record) -> Circumstances:
    stated = tuple(
        Reservation(each["code"], each["text"]) for each in record.get("reservations", ())
    )
    if (campaign := record["campaign"]) is None:
        return Circumstances(outside_campaign=True, stated=stated)
    return Circumstances(
        closed=campaign["logs_complete_through"] is not None,
        pending_proposals=campaign["pending_proposals"],
        stated=stated,
    )


def data_notes(proof: Proof, assessment: Assessment) -> list[str]:
    warnings = (str(notice) for each in assessment.log_results for notice in each.warnings)
    return list(dict.fromkeys([*proof["notices"], *warnings]))
