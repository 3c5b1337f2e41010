"""Finding every wrong setting, where start-up stops at the first."""

import os
import runpy
import secrets
from pathlib import Path

from accounts.oidc.provider import PREFIX as SINGLE_SIGN_ON
from plans.text import InputError

SETTINGS = Path(__file__).parents[1] / "settings.py"
KNOWN = {
    *("DEBUG", "HOME", "LOG_LEVEL", "MAIL_FROM", "SECOND_FACTOR", "SECRET_KEY", "THREADS", "URL"),
    *("SIGNING_PASSWORD", "SIGNING_PKCS12", "TIMESTAMP_URL", "TRUSTED_PROXY"),
    *("OIDC_CLIENT_ID", "OIDC_CLIENT_SECRET", "OIDC_ISSUER", "OIDC_NAME", "OIDC_SCOPES"),
}


def set_aside_wrong_settings() -> dict[str, str]:
    """Take them out of this process's environment, so that Django can start, and give each error.

    The variables of single sign-on make sense only together, and are named by their prefix.
    """
    given: dict[str, dict[str, str]] = {}
    for name in sorted(filter(_is_setting, os.environ)):
        group = SINGLE_SIGN_ON if name.startswith(SINGLE_SIGN_ON) else name
        given.setdefault(group, {})[name] = os.environ.pop(name)
    # With no secret, loading the settings would write one.
    os.environ["RELTEST_SECRET_KEY"] = secrets.token_urlsafe(50)
    errors = {}
    for group, variables in given.items():
        before = dict(os.environ)
        os.environ.update({name: value for name, value in variables.items() if value})
        try:
            runpy.run_path(str(SETTINGS))
        except InputError as error:
            errors[group] = str(error)
            for name in variables:
                os.environ.pop(name, None)
            os.environ.update(before)
    return errors


def unknown_settings() -> list[str]:
    """Start-up ignores them, so a misspelt one would quietly leave a safeguard off."""
    ours = (name for name in sorted(os.environ) if name.startswith("RELTEST_"))
    return [name for name in ours if name.removeprefix("RELTEST_") not in KNOWN]


def _is_setting(name: str) -> bool:
    is_ours = name.startswith("RELTEST_") or name in ("DATABASE_URL", "EMAIL_URL")
    return is_ours and name != "RELTEST_HOME"
