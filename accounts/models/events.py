from django.db import models

from accounts.models.chain import ChainEntry, ChainHead


class Installation(ChainHead):
    """The one row that heads the chain of account events."""


class AccountEvent(ChainEntry):
    """A change outside any one campaign: to a user, an organisation, an invitation or a token."""

    class Meta:
        ordering = ["sequence"]
        constraints = [models.UniqueConstraint(fields=["sequence"], name="one_account_chain")]

    @property
    def chain_name(self) -> str:
        return "installation"
