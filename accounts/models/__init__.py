from accounts.models.events import AccountEvent, Installation
from accounts.models.submissions import Submission
from accounts.models.users import Organisation, User

__all__ = ["AccountEvent", "Installation", "Organisation", "Submission", "User"]
