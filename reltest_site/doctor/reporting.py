"""The checks of what a report needs: a key, a time-stamp and fonts."""

import asyncio
from datetime import UTC, datetime

from reltest_site.doctor.findings import Finding, ok, warning
from reports.certificates import holder
from reports.fonts import fonts_for
from reports.issuing import keyring
from reports.keys import check_in_force
from reports.pdf import undrawable
from reports.readiness import usable_key
from reports.timestamping import TimestampService

RENEWAL_DAYS = 60
MAX_CLOCK_ERROR_SECONDS = 60
SAMPLE = "Aé Ж Ω ع א क ก 設 か 한"


def check_key() -> Finding:
    keys = keyring()
    keys.certificates()  # One that is damaged would stop every verification.
    if (key := usable_key(keys)) is None:
        return ok("There is no signing key yet. `reltest serve` will make one.")
    check_in_force(key)
    end = key.certificate.not_valid_after_utc
    found = f"Reports are signed as “{holder(key.certificate)}”, until {end:%Y-%m-%d}."
    if (end - datetime.now(UTC)).days >= RENEWAL_DAYS:
        return ok(found)
    cure = "Run `reltest key rotate`."
    if keys.pkcs12_file:
        cure = "Have it renewed, and name the new file in RELTEST_SIGNING_PKCS12."
    return warning(f"{found} The certificate expires within {RENEWAL_DAYS} days. {cure}")


def check_time_stamps() -> Finding:
    if not (url := keyring().timestamp_url):
        return ok("RELTEST_TIMESTAMP_URL is not set, so signatures bear this machine's time.")
    service = TimestampService(url)
    error = abs(asyncio.run(service.ask_the_time()) - datetime.now(UTC)).total_seconds()
    if error > MAX_CLOCK_ERROR_SECONDS:
        return warning(
            f"The service {service.name} gives time-stamps, but its clock and this machine's "
            f"differ by {error:,.0f} seconds. Set this machine's clock right."
        )
    return ok(f"The service {service.name} gives time-stamps.")


def check_fonts() -> Finding:
    if missing := undrawable(SAMPLE):
        return warning(
            "Reports can be made, but would print the letters of some scripts by their numbers. "
            f"If your users write in them, install {fonts_for(missing)}."
        )
    return ok(
        "Reports can be made, with Latin, Greek, Cyrillic, Arabic, Hebrew, Devanagari, Thai, "
        "Chinese, Japanese and Korean text."
    )
