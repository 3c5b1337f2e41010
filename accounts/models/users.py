from typing import ClassVar

from django.conf import settings
from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.utils.translation import gettext_lazy as _

SHOWN_WITH_USER = ("organisation", "second_factor", "provider_link")  # for `select_related`


class Role(models.TextChoices):
    """A party to a contract: the kind of an organisation, and a member's part in a campaign."""

    ADMINISTRATION = "administration", _("Administration")
    SUPPLIER = "supplier", _("Supplier")
    AUDITOR = "auditor", _("Auditor")


class Organisation(models.Model):
    name = models.CharField(_("name"), max_length=200)
    kind = models.CharField(_("kind"), max_length=20, choices=Role)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["kind", "name"], name="one_organisation")]

    def __str__(self) -> str:
        return self.name


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email=(username or "").strip().lower())


class User(AbstractBaseUser):
    email = models.EmailField(_("email address"), unique=True)  # stored in lower case
    name = models.CharField(_("name"), max_length=200)
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="users")
    is_active = models.BooleanField(default=True)
    # Manages organisations and accounts; this opens no campaign.
    is_site_administrator = models.BooleanField(default=False)

    # Raised to end every session for good: at a deactivation, or when the way in changes.
    session_epoch = models.PositiveIntegerField(default=0, editable=False)

    language = models.CharField(max_length=10, blank=True, default="")  # empty: the browser's
    browser_language = models.CharField(max_length=10, blank=True, default="")  # at sign-in

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = "email"
    EMAIL_FIELD = "email"

    def __str__(self) -> str:
        return self.name

    def get_session_auth_hash(self) -> str:
        return f"{super().get_session_auth_hash()}.{self.session_epoch}"

    @property
    def has_second_factor(self) -> bool:
        """For showing: like the next, it is read once. A rule asks the services."""
        return hasattr(self, "second_factor")

    @property
    def uses_single_sign_on(self) -> bool:
        return hasattr(self, "provider_link")

    @property
    def mail_language(self) -> str:
        return self.language or self.browser_language or settings.LANGUAGE_CODE

    @property
    def may_create_campaigns(self) -> bool:
        return self.is_active and self.organisation.kind == Role.ADMINISTRATION
