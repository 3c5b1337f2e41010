from django.conf import settings
from django.http import HttpRequest


def identity_provider(request: HttpRequest) -> dict[str, str]:
    """For templates: the provider's name, which is empty on a site without single sign-on."""
    return {"provider_name": settings.RELTEST_OIDC.name if settings.RELTEST_OIDC else ""}
