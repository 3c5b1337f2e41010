from campaigns.models.announcement import Announcement
from campaigns.models.attachment import Attachment, KeptFile
from campaigns.models.audit import AuditEntry
from campaigns.models.campaign import Campaign
from campaigns.models.classification import Classification, CorrectiveAction
from campaigns.models.comment import Comment
from campaigns.models.correction import Correction
from campaigns.models.dismissal import Dismissal
from campaigns.models.imports import Import, ImportFile, ImportWithdrawal, Upload, UploadFile
from campaigns.models.invitation import Invitation
from campaigns.models.log import Failure, Item, MeterReading, OperatingPeriod
from campaigns.models.membership import Membership
from campaigns.models.prediction import Prediction
from campaigns.models.requirement import Requirement
from campaigns.models.reversal import ReplayCheckpoint, ReversalAcceptance
from campaigns.models.sign_off import SignOff
from campaigns.models.simulation import PartsList, ScheduleDraw, Trial
from campaigns.models.statement import Statement

__all__ = [
    "Announcement",
    "Attachment",
    "AuditEntry",
    "Campaign",
    "Classification",
    "Comment",
    "Correction",
    "CorrectiveAction",
    "Dismissal",
    "Failure",
    "Import",
    "ImportFile",
    "ImportWithdrawal",
    "Invitation",
    "Item",
    "KeptFile",
    "Membership",
    "MeterReading",
    "OperatingPeriod",
    "PartsList",
    "Prediction",
    "ReplayCheckpoint",
    "Requirement",
    "ReversalAcceptance",
    "ScheduleDraw",
    "SignOff",
    "Statement",
    "Trial",
    "Upload",
    "UploadFile",
]
