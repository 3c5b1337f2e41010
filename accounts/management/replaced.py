from typing import Any

from django.core.management import BaseCommand, CommandError


class ReplacedCommand(BaseCommand):
    """Stands in for a library's command that would change an account without an event."""

    help = "Not available: see `reltest account --help`."
    instead: str

    def run_from_argv(self, argv: list[str]) -> None:
        super().run_from_argv(argv[:2])  # Whatever the options, the answer is the same.

    def handle(self, *args: Any, **options: Any) -> None:
        raise CommandError(f"This would leave no account event. Use {self.instead}.", returncode=2)


class ReplacedUnlock(ReplacedCommand):
    instead = "`reltest account unlock EMAIL`"
