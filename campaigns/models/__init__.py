from campaigns.models.announcement import Announcement
from campaigns.models.attachment import Attachment
from campaigns.models.audit import AuditEntry
from campaigns.models.campaign import Campaign
from campaigns.models.classification import Classification, CorrectiveAction
from campaigns.models.correction import Correction
from campaigns.models.log import Failure, Item, MeterReading, OperatingPeriod
from campaigns.models.membership import Membership
from campaigns.models.requirement import Requirement

__all__ = [
    "Announcement",
    "Attachment",
    "AuditEntry",
    "Campaign",
    "Classification",
    "Correction",
    "CorrectiveAction",
    "Failure",
    "Item",
    "Membership",
    "MeterReading",
    "OperatingPeriod",
    "Requirement",
]
