"""What the parties' conduct leaves in doubt, for the pages, the API and the report alike."""

from analysis.reservations import Reservation
from campaigns.models import Campaign
from campaigns.representation import representation_reservations
from campaigns.sign_offs import SignOffs


def stated_reservations(campaign: Campaign) -> tuple[Reservation, ...]:
    """In the active language, the gravest first."""
    return (*representation_reservations(campaign), *SignOffs.of(campaign).reservations())
