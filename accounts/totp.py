"""The codes of an authenticator app, and recovery codes. Both are digits, for a phone's keypad."""

import re
import secrets
from textwrap import wrap
from urllib.parse import urlsplit

import pyotp
from django.conf import settings
from django.utils import timezone
from django.utils.crypto import constant_time_compare

KEY = re.compile(r"(?:[A-Z2-7]{8}){4,16}")  # base 32, of 160 bits or more
STEP_SECONDS = 30
STEPS_OF_DRIFT = 1  # for a phone's clock, and the time that typing takes
RECOVERY_CODES = 10
RECOVERY_DIGITS = 20  # 66 bits


def new_key() -> str:
    return pyotp.random_base32()


def set_up_address(key: str, email: str) -> str:
    """What the QR code holds. The app lists the account under the site's host."""
    host = str(urlsplit(settings.RELTEST_URL).hostname).replace(":", ".")
    return pyotp.TOTP(key).provisioning_uri(name=email, issuer_name=f"reltest {host}")


def step_of(key: str, code: str) -> int | None:
    """The step of time, near the present one, in which the app shows this code."""
    now, app = int(timezone.now().timestamp()) // STEP_SECONDS, pyotp.TOTP(key)
    near = range(now - STEPS_OF_DRIFT, now + STEPS_OF_DRIFT + 1)
    matching = [step for step in near if constant_time_compare(app.generate_otp(step), bare(code))]
    return max(matching, default=None)


def new_recovery_code() -> str:
    return in_groups(f"{secrets.randbelow(10**RECOVERY_DIGITS):0{RECOVERY_DIGITS}d}")


def in_groups(text: str) -> str:
    return " ".join(wrap(text, 4))


def bare(code: str) -> str:
    return re.sub(r"[\s-]", "", code)
