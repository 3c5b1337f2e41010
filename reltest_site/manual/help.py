"""Which part of the manual explains each page. The Help link in every header comes from here."""

import re
from fnmatch import fnmatchcase

from django.http import HttpRequest

from reltest_site.manual.files import CONTENTS
from reltest_site.manual.pages import address

# The first pattern that fits a route decides. In a route, each of its arguments is written `_`.
HELP = {
    "": "overview#the-list-of-campaigns",
    "manual/*": CONTENTS,
    "api/v1/*": "api",
    "verify/*": "reports#verifying",
    "accounts/": "accounts",
    "accounts/name/": "accounts",
    "accounts/language/": "languages",
    "accounts/first-run/*": "accounts#the-first-account",
    "accounts/join/*": "accounts#site-administrators",
    "accounts/tokens/*": "accounts#api-tokens",
    "accounts/sign-in/code/": "accounts#a-second-factor",
    "accounts/second-factor/*": "accounts#a-second-factor",
    "accounts/sso/*": "accounts#single-sign-on",
    "accounts/sign-*": "accounts#passwords-and-lock-out",
    "accounts/password/": "accounts#passwords-and-lock-out",
    "accounts/reset/*": "accounts#passwords-and-lock-out",
    "accounts/people/*": "accounts#site-administrators",
    "accounts/organisations/*": "accounts#site-administrators",
    "accounts/invitations/*": "accounts#site-administrators",
    "accounts/mail/*": "mail#when-a-message-fails",
    "accounts/events/*": "accounts#site-administrators",
    "planner/printed/": "plans#printed-plans",
    "planner/confidence/": "plans#demonstration-at-a-confidence-level",
    "planner/fixed/": "plans#terminated-plans",
    "planner/sequential/": "plans#sequential-plans",
    "planner/contract/": "plans#contract-plans",
    "planner/simulation/*": "maintainability",
    "planner/*": "plans#the-recommended-plan",
    "campaigns/new/": "plans#choosing-a-plan-in-a-form",
    "campaigns/join/*": "accounts#inviting-people-to-a-campaign",
    "campaigns/_/": "overview#the-overview",
    "campaigns/_/specification/": "plans#how-a-plan-decides",
    "campaigns/_/edit/": "campaigns#draft-running-closed",
    "campaigns/_/acceleration/": "contracts#an-accelerated-test",
    "campaigns/_/start/": "campaigns#draft-running-closed",
    "campaigns/_/close/": "campaigns#draft-running-closed",
    "campaigns/_/reopen/": "campaigns#draft-running-closed",
    "campaigns/_/sign-offs/*": "consent#sign-offs",
    "campaigns/_/reversals/*": "consent#reversals",
    "campaigns/_/requirements/add/mtbf/": "plans#choosing-a-plan-in-a-form",
    "campaigns/_/requirements/add/clause/": "contracts#clauses-beside-the-plan",
    "campaigns/_/requirements/add/*": "maintainability",
    "campaigns/_/requirements/_/plan/": "plans#choosing-a-plan-in-a-form",
    "campaigns/_/requirements/_/remove/": "campaigns#draft-running-closed",
    "campaigns/_/requirements/_/predict/": "maintainability#predictions",
    "campaigns/_/requirements/_/*": "methods",
    "campaigns/_/predictions/*": "maintainability#predictions",
    "campaigns/_/simulation/parts/*": "maintainability#the-two-tables",
    "campaigns/_/simulation/trials/upload/": "maintainability#the-two-tables",
    "campaigns/_/simulation/draw/": "maintainability#the-draw",
    "campaigns/_/simulation/*": "maintainability#running-a-simulation",
    "campaigns/_/items/add/": "fleet#add-items-sites-and-attributes",
    "campaigns/_/items/sites/": "fleet#find-and-compare",
    "campaigns/_/items/_/back-in-service/": "downtime",
    "campaigns/_/items/*": "fleet",
    "campaigns/_/periods/*": "supplier#items-and-time",
    "campaigns/_/readings/*": "supplier#items-and-time",
    "campaigns/_/failures/_/exclude/": "campaigns#which-failures-count",
    "campaigns/_/failures/_/restore/": "downtime#logging-a-stop",
    "campaigns/_/failures/_/swap-*": "downtime#spares",
    "campaigns/_/failures/_/*": "campaigns#a-failures-record",
    "campaigns/_/failures/*": "supplier#failures",
    "campaigns/_/attachments/*": "campaigns#photos-and-files",
    "campaigns/_/records/_/_/correct/": "campaigns#corrections",
    "campaigns/_/records/_/_/void/": "campaigns#corrections",
    "campaigns/_/records/_/_/attach/": "campaigns#photos-and-files",
    "campaigns/_/records/_/_/comment/": "campaigns#comments-and-requests-for-evidence",
    "campaigns/_/corrective-actions/*": "campaigns#which-failures-count",
    "campaigns/_/approvals/_/_/ask/": "campaigns#comments-and-requests-for-evidence",
    "campaigns/_/approvals/_/_/answer/": "campaigns#comments-and-requests-for-evidence",
    "campaigns/_/approvals/*": "administration#while-it-runs",
    "campaigns/_/notices/*": "supplier#failures",
    "campaigns/_/corrections/*": "campaigns#corrections",
    "campaigns/_/statements/*": "campaigns#the-suppliers-statements",
    "campaigns/_/members/_/remove/": "accounts#removing-a-member",
    "campaigns/_/members/*": "accounts#inviting-people-to-a-campaign",
    "campaigns/_/invitations/*": "accounts#inviting-people-to-a-campaign",
    "campaigns/_/imports/*": "files#importing-into-a-campaign",
    "campaigns/_/uploads/*": "files#importing-into-a-campaign",
    "campaigns/_/export/*": "files#export",
    "campaigns/_/audit/*": "campaigns#the-audit-trail",
    "campaigns/_/reports/*": "reports#issuing",
}


def help_for(route: str) -> str | None:
    plain = re.sub(r"<.*?>", "_", route)
    return next((target for pattern, target in HELP.items() if fnmatchcase(plain, pattern)), None)


def help_link(request: HttpRequest) -> dict[str, str]:
    """A context processor. Where it gives no address, as for a page not found, see base.html."""
    target = request.resolver_match and help_for(request.resolver_match.route)
    return {"help_url": address(target)} if target else {}
