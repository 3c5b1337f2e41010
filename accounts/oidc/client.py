"""The authorisation code flow with PKCE, on mozilla-django-oidc's client.

That library finds accounts by address, and checks neither the issuer nor the audience of a token.
So its views and its accounts are not used, and its check of the token is made stricter here.
"""

from typing import Any
from urllib.parse import quote, urlencode

import jwt
from django.core.exceptions import SuspiciousOperation
from django.urls import reverse
from django.utils.translation import get_language
from mozilla_django_oidc.auth import OIDCAuthenticationBackend
from mozilla_django_oidc.utils import generate_code_challenge

from accounts.mail import absolute_url
from accounts.models.provider_links import MAX_CLAIM_LENGTH
from accounts.oidc import discovery
from accounts.oidc.discovery import ProviderFault, faults_explained
from accounts.oidc.provider import Identity, Provider, is_protected
from accounts.oidc.trips import Trip

ALGORITHMS = [f"{family}{bits}" for family in ("RS", "PS", "ES") for bits in (256, 384, 512)]
CLOCK_SKEW_SECONDS = 60


class NotAskedAfresh(ProviderFault):
    """The provider answered from an earlier sign-in, or does not say when that was."""


def redirect_address() -> str:
    return absolute_url(reverse("accounts:provider-return"))


class Client(OIDCAuthenticationBackend):
    def __init__(self, provider: Provider) -> None:
        self.provider, self.metadata = provider, discovery.metadata_of(provider)
        methods = self.metadata.get("token_endpoint_auth_methods_supported")
        self.uses_basic = not isinstance(methods, list) or "client_secret_basic" in methods
        super().__init__()

    def get_settings(self, name: str, *default: Any) -> Any:
        ours = {
            "OIDC_OP_TOKEN_ENDPOINT": self.metadata["token_endpoint"],
            "OIDC_OP_USER_ENDPOINT": self.metadata.get("userinfo_endpoint"),
            "OIDC_OP_JWKS_ENDPOINT": self.metadata["jwks_uri"],
            "OIDC_RP_CLIENT_ID": self.provider.client_id,
            "OIDC_RP_CLIENT_SECRET": self.provider.client_secret,
            "OIDC_RP_SIGN_ALGO": "RS256",  # To the library it means: use the published keys.
            "OIDC_TOKEN_USE_BASIC_AUTH": self.uses_basic,
            "OIDC_TIMEOUT": discovery.TIMEOUT_SECONDS,
            "OIDC_VERIFY_SSL": discovery.trusted_authorities(),
        }
        return ours.get(name, *default)

    def address_for(self, trip: Trip) -> str:
        """Where the browser goes to sign in."""
        query = {
            "response_type": "code",
            "client_id": self.provider.client_id,
            "redirect_uri": redirect_address(),
            "scope": self.provider.scopes,
            "state": trip.state,
            "nonce": trip.nonce,
            "code_challenge": generate_code_challenge(trip.verifier, "S256"),
            "code_challenge_method": "S256",
            "ui_locales": get_language(),
        }
        if trip.asks_afresh:
            query |= {"prompt": "login", "max_age": "0"}
        endpoint = self.metadata["authorization_endpoint"]
        return f"{endpoint}{'&' if '?' in endpoint else '?'}{urlencode(query)}"

    def identity_for(self, trip: Trip, code: str) -> Identity:
        """Exchange the code that the browser brought back."""
        tokens = self._tokens(trip, code)
        try:
            claims = self.verify_token(tokens["id_token"], nonce=trip.nonce)
        except (jwt.PyJWTError, SuspiciousOperation, ValueError) as error:
            raise ProviderFault(f"the provider's ID token is refused: {error!r:.300}") from None
        subject = claims["sub"]
        if not subject or _text(subject) != subject:
            raise ProviderFault("the provider's ID token has no usable subject (sub)")
        if trip.asks_afresh:
            _require_fresh(claims.get("auth_time"), trip)
        if trip.makes_link and not {"email", "name"} <= claims.keys():
            claims = self._details(tokens, subject) | claims
        email, name = _text(claims.get("email")), _text(claims.get("name"))
        return Identity(self.provider.issuer, subject, email, name)

    def retrieve_matching_jwk(self, token: str) -> jwt.PyJWK:
        """Unlike the library's, it copes with a provider that has one key and does not name it."""
        header = jwt.get_unverified_header(token)
        keys = [
            key
            for key in signing_keys(self.metadata)
            if header.get("kid") in (None, key.get("kid"))
            and key.get("alg") in (None, header.get("alg"))
        ]
        if len(keys) != 1 or header.get("alg") not in ALGORITHMS:
            raise jwt.InvalidTokenError("it is not signed with one of the provider's public keys")
        return jwt.PyJWK(keys[0], header["alg"])

    def get_payload_data(self, token: str, key: jwt.PyJWK) -> dict[str, Any]:
        client_id = self.provider.client_id
        claims = jwt.decode(
            token,
            key,
            algorithms=ALGORITHMS,
            issuer=self.metadata["issuer"],
            audience=client_id,
            leeway=CLOCK_SKEW_SECONDS,
            options={"require": ["iss", "sub", "aud", "exp", "iat"]},
        )
        is_ours_alone = claims["aud"] in (client_id, [client_id])
        if claims.get("azp", client_id if is_ours_alone else None) != client_id:
            raise jwt.InvalidAudienceError("it was issued to another client")
        return claims

    def _tokens(self, trip: Trip, code: str) -> dict[str, Any]:
        secret = self.provider.client_secret
        request = {
            "grant_type": "authorization_code",
            "code": code,
            "code_verifier": trip.verifier,
            "redirect_uri": redirect_address(),
            "client_id": self.provider.client_id,
            "client_secret": quote(secret, safe="") if self.uses_basic else secret,  # RFC 6749
        }
        with faults_explained(self.OIDC_OP_TOKEN_ENDPOINT):
            tokens = self.get_token(request)
        if not isinstance(tokens, dict) or not isinstance(tokens.get("id_token"), str):
            raise ProviderFault("the provider gave no ID token")
        return tokens

    def _details(self, tokens: dict[str, Any], subject: str) -> dict[str, Any]:
        """They only fill in a form and a label, so signing in does not fail without them."""
        if not is_protected(self.OIDC_OP_USER_ENDPOINT):
            return {}
        try:
            with faults_explained(self.OIDC_OP_USER_ENDPOINT):
                found = self.get_userinfo(tokens.get("access_token"), None, None)
        except (ProviderFault, jwt.PyJWTError, SuspiciousOperation):
            return {}
        return found if isinstance(found, dict) and found.get("sub") == subject else {}


def signing_keys(metadata: dict[str, Any]) -> list[dict[str, Any]]:
    """Fetched each time, so that the provider can change them."""
    keys = discovery.fetch_json(metadata["jwks_uri"]).get("keys")
    return [
        key
        for key in (keys if isinstance(keys, list) else ())
        if isinstance(key, dict) and key.get("kty") in ("RSA", "EC") and key.get("use") != "enc"
    ]


def _require_fresh(signed_in_at: object, trip: Trip) -> None:
    """Asking is not enough: whoever is at the browser can take `prompt` out of the address."""
    if not isinstance(signed_in_at, int | float):
        raise NotAskedAfresh("the provider's ID token lacks auth_time, though max_age was sent")
    if not signed_in_at >= trip.started_at - CLOCK_SKEW_SECONDS:
        raise NotAskedAfresh("the provider ignored prompt=login, or its clock is behind")


def _text(claim: object) -> str:
    fits = isinstance(claim, str) and claim.isprintable() and len(claim) <= MAX_CLAIM_LENGTH
    return str(claim) if fits else ""
