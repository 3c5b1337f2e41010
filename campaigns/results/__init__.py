"""From a campaign's rows to its verdict. Pages, API, mail and reports all start here."""

from campaigns.results.cache import Result, result_of
from campaigns.results.snapshot import Snapshot, case_of, take_snapshot

__all__ = ["Result", "Snapshot", "case_of", "result_of", "take_snapshot"]
