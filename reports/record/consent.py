"""The parties' sign-offs and disputes, and the reversals."""

from collections.abc import Mapping

from django.utils.translation import gettext as _

from campaigns.models import Campaign, Failure
from campaigns.reversals import Reversal, known_reversals, reversals_known_from
from campaigns.sign_offs import SignOffs
from reports.proof_records import Act, Consent, ReversalRecord, SignOffRecord
from reports.record.acts import Acts, iso


def consent(campaign: Campaign, rows: Mapping[int, int], acts: Acts) -> Consent:
    """`rows` gives, for the id of a failure, its row in the case."""
    sign_offs, agreed = SignOffs.of(campaign), campaign.agreed_through
    live = Failure.objects.filter(campaign=campaign, voided=False).only("at", "created_in")
    late = filter(sign_offs.is_late, live.filter(at__lte=agreed)) if agreed else ()
    known_from = reversals_known_from(campaign)
    return Consent(
        agreed_through=iso(agreed) if agreed else None,
        sign_offs=[
            SignOffRecord(
                through=iso(each.through),
                dispute=each.dispute,
                total_time=each.total_time,
                failures=each.failures,
                entered=acts.entered(each),
            )
            for each in acts.loaded(sign_offs.records)
        ],
        late_failures=sorted(rows[failure.pk] for failure in late),
        reversals_known_from=iso(known_from) if known_from else None,
        reversals=[_reversal(each, acts) for each in known_reversals(campaign)],
    )


def _reversal(reversal: Reversal, acts: Acts) -> ReversalRecord:
    return {
        "requirement": str(reversal.requirement.pk),
        "from": str(reversal.before),
        "to": str(reversal.after),
        "sequence": reversal.sequence,
        "made": Act(name=reversal.person, role=str(reversal.role), at=iso(reversal.at)),
        "action": _(reversal.action),
        "favours": str(reversal.favours),
        "accepted": reversal.accepted,
        "acceptance": acts.entered(reversal.acceptance) if reversal.acceptance else None,
    }
