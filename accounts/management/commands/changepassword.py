from accounts.management.replaced import ReplacedCommand


class Command(ReplacedCommand):
    instead = "`reltest account reset-password EMAIL`"
