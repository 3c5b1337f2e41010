"""What a reader must know beside the verdict."""

from analysis.acceptance import Assessment
from analysis.reservations import Circumstances, Reservation
from reports.proof import Proof, Record


def circumstances_of(record: Record) -> Circumstances:
    if (campaign := record["campaign"]) is None:
        stated = record.get("file_reservations", ())
        of_files = tuple(Reservation(each["code"], each["text"]) for each in stated)
        return Circumstances(outside_campaign=True, stated=of_files)
    return Circumstances(
        closed=campaign["logs_complete_through"] is not None,
        pending_proposals=campaign["pending_proposals"],
    )


def data_notes(proof: Proof, assessment: Assessment) -> list[str]:
    warnings = (str(notice) for each in assessment.evaluations for notice in each.warnings)
    return list(dict.fromkeys([*proof["notices"], *warnings]))
