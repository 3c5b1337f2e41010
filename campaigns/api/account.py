"""The caller's own account and tokens."""

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.confirmation import confirm_identity
from accounts.models import ApiToken
from accounts.models.users import Role
from accounts.services import passwords, rules, tokens, users
from campaigns.api.base.serializers import CredentialsInput, Input, Instant, Name, Output, Password
from campaigns.api.base.views import Endpoint, Listing

TAG = "Account"


class UserOutput(Output):
    id = serializers.IntegerField()
    name = serializers.CharField()
    email = serializers.CharField()
    organisation = serializers.CharField()
    organisation_kind = serializers.ChoiceField(Role.values, source="organisation.kind")
    active = serializers.BooleanField(source="is_active")
    site_administrator = serializers.BooleanField(source="is_site_administrator")
    second_factor = serializers.BooleanField(source="has_second_factor")
    single_sign_on = serializers.BooleanField(source="uses_single_sign_on")


class UserChangeInput(Input):
    name = Name()


class PasswordChangeInput(CredentialsInput):
    new_password = Password()


class TokenInput(CredentialsInput):
    name = Name(max_length=tokens.MAX_NAME_LENGTH, help_text="What it is for.")
    days = serializers.IntegerField(
        min_value=1, max_value=tokens.MAX_DAYS, default=tokens.USUAL_DAYS
    )


class TokenOutput(Output):
    id = serializers.IntegerField()
    name = serializers.CharField()
    created_at = Instant()
    expires_at = Instant()


class NewTokenOutput(TokenOutput):
    secret = serializers.CharField(help_text="Given this once only.")


class Me(Endpoint):
    tag = TAG
    serializer_class = UserOutput

    def get(self, request: Request) -> Response:
        """Read your own account."""
        return self.answer(UserOutput, self.user)

    @extend_schema(request=UserChangeInput)
    def patch(self, request: Request) -> Response:
        """Change your name."""
        users.change_name(self.user, **self.valid(UserChangeInput))
        return self.answer(UserOutput, self.user)


class ChangePassword(Endpoint):
    tag = TAG

    @extend_schema(request=PasswordChangeInput, responses={204: None})
    def post(self, request: Request) -> Response:
        """Change your password.

        This signs you out of every browser. Your tokens go on working.
        """
        values = self.valid(PasswordChangeInput)
        rules.require_password_account(self.user)
        confirm_identity(request, self.user, values["password"], values["code"])
        passwords.change_password(self.user, values["new_password"])
        return Response(status=204)


class TokenList(Listing):
    """List your tokens that still work."""

    tag = TAG
    model = ApiToken
    serializer_class = TokenOutput

    def rows(self) -> QuerySet[ApiToken]:
        return tokens.tokens_of(self.user)

    @extend_schema(request=TokenInput, responses={201: NewTokenOutput})
    def post(self, request: Request) -> Response:
        """Create a token.

        It takes your password, so that a stolen token cannot outlive its revocation in another.
        """
        values = self.valid(TokenInput)
        confirm_identity(request, self.user, values.pop("password"), values.pop("code"))
        created = tokens.create_token(self.user, **values)
        return Response({**TokenOutput(created.token).data, "secret": created.secret}, 201)


class RevokeToken(Endpoint):
    tag = TAG

    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: int) -> Response:
        """Revoke a token."""
        tokens.revoke_token(self.user, get_object_or_404(tokens.tokens_of(self.user), pk=pk))
        return Response(status=204)
