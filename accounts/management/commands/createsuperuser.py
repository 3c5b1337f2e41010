from accounts.management.replaced import ReplacedCommand


class Command(ReplacedCommand):
    instead = "`reltest account first-run` or `reltest account name-administrator EMAIL`"
