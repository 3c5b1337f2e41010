from accounts.models.events import AccountEvent, Installation
from accounts.models.invitations import SiteInvitation
from accounts.models.mail import Mail
from accounts.models.provider_links import ProviderLink
from accounts.models.second_factors import RecoveryCode, SecondFactor
from accounts.models.submissions import Submission
from accounts.models.tokens import ApiToken
from accounts.models.users import Organisation, User

__all__ = [
    "AccountEvent",
    "ApiToken",
    "Installation",
    "Mail",
    "Organisation",
    "ProviderLink",
    "RecoveryCode",
    "SecondFactor",
    "SiteInvitation",
    "Submission",
    "User",
]
