"""The caller's own second factor."""

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.confirmation import confirm_identity
from accounts.forms.fields import MAX_CODE_LENGTH
from accounts.services import second_factors
from campaigns.api.account import TAG
from campaigns.api.base.serializers import CredentialsInput, Output, Password
from campaigns.api.base.views import Endpoint


class SecondFactorInput(CredentialsInput):
    key = Password(help_text="The new app's random key: 32 to 128 characters in base 32.")
    new_code = serializers.CharField(
        max_length=MAX_CODE_LENGTH, help_text="What the new app shows: 6 digits, 30 s, SHA-1."
    )


class RecoveryCodesOutput(Output):
    recovery_codes = serializers.ListField(
        child=serializers.CharField(), help_text="Given this once only. Each works once."
    )


class SetUp(Endpoint):
    tag = TAG

    @extend_schema(request=SecondFactorInput, responses={201: RecoveryCodesOutput})
    def post(self, request: Request) -> Response:
        """Set up a second factor, or move it to another app.

        This signs you out of every browser. Your tokens go on working.
        """
        values = self.valid(SecondFactorInput)
        key, new_code = values.pop("key"), values.pop("new_code")
        second_factors.checked_step(key, new_code)
        confirm_identity(request, self.user, **values, to_set_up_second_factor=True)
        codes = second_factors.set_up(self.user, key, new_code)
        return self.answer(RecoveryCodesOutput, {"recovery_codes": codes}, 201)


class RenewRecoveryCodes(Endpoint):
    tag = TAG

    @extend_schema(request=CredentialsInput, responses={201: RecoveryCodesOutput})
    def post(self, request: Request) -> Response:
        """Replace your recovery codes."""
        confirm_identity(request, self.user, **self.valid(CredentialsInput))
        codes = second_factors.renew_recovery_codes(self.user)
        return self.answer(RecoveryCodesOutput, {"recovery_codes": codes}, 201)


class Remove(Endpoint):
    tag = TAG

    @extend_schema(request=CredentialsInput, responses={204: None})
    def post(self, request: Request) -> Response:
        """Remove your second factor, unless the site requires one."""
        credentials = self.valid(CredentialsInput)
        second_factors.require_removable(self.user)
        confirm_identity(request, self.user, **credentials)
        second_factors.remove(self.user)
        return Response(status=204)
