"""An authenticator app, written from RFC 4226 and RFC 6238 and not from the code under test."""

import hmac
from base64 import b32decode

from django.utils import timezone

from accounts.codes import recovery_digest
from accounts.models import SecondFactor

KEY = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"  # "12345678901234567890", the key of the RFCs' examples
RECOVERY_CODE = "0123 4567 8901 2345 6789"


def code_of(key=KEY, steps=0):
    """What the app shows, so many steps of 30 seconds from now."""
    step = int(timezone.now().timestamp()) // 30 + steps
    digest = hmac.digest(b32decode(key.replace(" ", "")), step.to_bytes(8), "sha1")
    start = digest[-1] & 15
    return f"{(int.from_bytes(digest[start : start + 4]) & 0x7FFFFFFF) % 10**6:06d}"


def give_second_factor(user):
    """With one recovery code. The user's sessions go on."""
    factor = SecondFactor.objects.create(user_id=user.pk, key=KEY)
    factor.recovery_codes.create(digest=recovery_digest(factor, RECOVERY_CODE))
    return user
