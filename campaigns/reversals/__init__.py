"""Actions after which a decision that had been reached was another one, or none.

They are found by replaying the audit trail, which holds every old value. So none can be missed,
whoever was looking, and a write costs nothing more.
"""

from campaigns.reversals.listing import Reversal, known_reversals, reversals_known_from

__all__ = ["Reversal", "known_reversals", "reversals_known_from"]
