"""What `reltest doctor` asks about single sign-on."""

from django.conf import settings

from accounts.models import ProviderLink
from accounts.oidc.client import ALGORITHMS, signing_keys
from accounts.oidc.discovery import ProviderFault, fetch_metadata
from accounts.oidc.provider import Provider


def check_provider(provider: Provider) -> None:
    """Ask it now, and raise ProviderFault if nobody could sign in through it.

    The client's id and secret cannot be tried without someone signing in.
    """
    metadata = fetch_metadata(provider)
    algorithms = metadata.get("id_token_signing_alg_values_supported")
    if isinstance(algorithms, list) and not any(name in algorithms for name in ALGORITHMS):
        raise ProviderFault(f"the provider signs with none of {', '.join(ALGORITHMS)}")
    if not signing_keys(metadata):
        raise ProviderFault(f"{metadata['jwks_uri']} lists no RSA or elliptic-curve signing key")


def stranded_accounts() -> list[str]:
    """The addresses of active accounts that are linked to a provider which is no longer set."""
    links = ProviderLink.objects.filter(user__is_active=True)
    if settings.RELTEST_OIDC:
        links = links.exclude(issuer=settings.RELTEST_OIDC.issuer)
    return sorted(links.values_list("user__email", flat=True))
