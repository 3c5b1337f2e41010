"""The check of RELTEST_URL: visiting it as a browser would, through whatever proxy is in front."""

import os
import ssl
from contextlib import closing
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from typing import NamedTuple
from urllib.parse import urljoin, urlsplit

import truststore
from django.conf import settings
from django.urls import reverse

from accounts.mail import mail_is_set_up
from reltest_site.doctor.findings import Finding, fault, ok, warning
from reltest_site.serving.proxy import FOR_THE_OPERATOR

PATIENCE_SECONDS = 10
MAX_REDIRECTIONS = 3
THIS_MACHINE = ("localhost", "127.0.0.1", "::1")


class Answer(NamedTuple):
    status: int
    text: str
    location: str  # where it redirects to, if it does


def check_address() -> Finding:
    url = settings.RELTEST_URL
    if not os.environ.get("RELTEST_URL"):
        found = "RELTEST_URL is not set, so reltest and its links work only on this machine."
        cure = "Set it to the address that people use, or the links in mail will not open."
        return warning(f"{found} {cure}") if mail_is_set_up() else ok(found)
    try:
        return _visit(url)
    except ssl.SSLCertVerificationError as error:
        cause = str(getattr(error, "verify_message", None) or error).rstrip(".")
        return warning(
            f"This machine does not trust the certificate of {url}: {cause}. If browsers do not "
            "either, give the proxy a current certificate for that name, with its whole chain. "
            "If they do, add its authority to this machine's trust store."
        )
    except (ssl.SSLError, HTTPException):
        return fault(
            f"Something listens at {url}, but does not answer in {urlsplit(url).scheme.upper()}. "
            "reltest itself speaks only HTTP, so an https:// address must be that of its proxy."
        )
    except OSError as error:
        cause = "it does not answer" if isinstance(error, TimeoutError) else error.strerror or ""
        return warning(
            f"This machine cannot reach {url}: {cause or error}. Start `reltest serve` "
            "and its proxy, or correct RELTEST_URL. If only other machines can reach that "
            "address, open it from one of them."
        )


def _visit(url: str) -> Finding:
    page = _followed(url, reverse("accounts:sign-in"))
    if page.location:
        return fault(
            f"The address {url} redirects to {page.location.partition('?')[0]} instead of showing "
            "reltest. Give RELTEST_URL the address at which browsers end up, here and for the "
            "running server, and check the proxy's own redirections."
        )
    if cure := page.text.partition(FOR_THE_OPERATOR)[2].strip():
        return fault(f"Behind {url}, reltest cannot tell that visitors use HTTPS: {cure}")
    if page.status in (502, 503, 504):
        return fault(
            f"The proxy at {url} cannot reach reltest (HTTP {page.status}). Start `reltest serve`, "
            "and check the address and the port to which the proxy passes requests."
        )
    # Only reltest answers so, and it does under any host name, even without its database.
    if not _get(url, "/health").text.startswith('{"status":'):
        return fault(
            f"What answers at {url} is not reltest (HTTP {page.status}). Correct RELTEST_URL, or "
            "have the proxy pass every path on to reltest."
        )
    if page.status == 400:
        return fault(
            f"reltest refuses the host name of {url}. Restart it with this RELTEST_URL, and have "
            "the proxy pass the Host header on unchanged."
        )
    if page.status != 200:
        return fault(f"The sign-in page at {url} gives HTTP {page.status}. See the server's log.")
    if url.startswith("http:") and urlsplit(url).hostname not in THIS_MACHINE:
        return warning(
            f"reltest answers at {url}, but passwords travel there unencrypted. Put a proxy with "
            "TLS in front, and give RELTEST_URL its https:// address."
        )
    return ok(f"reltest answers at {url}.")


def _followed(url: str, path: str) -> Answer:
    """Follow the redirections that stay on the site."""
    answer = _get(url, path)
    for _ in range(MAX_REDIRECTIONS):
        if answer.location.startswith(f"{url}/"):
            answer = _get(url, answer.location.removeprefix(url))
    return answer


def _get(url: str, path: str) -> Answer:
    host = urlsplit(url).netloc
    connection = HTTPConnection(host, timeout=PATIENCE_SECONDS)
    if url.startswith("https:"):
        trust = truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        connection = HTTPSConnection(host, timeout=PATIENCE_SECONDS, context=trust)
    with closing(connection):
        connection.request("GET", path)
        response = connection.getresponse()
        location = response.getheader("Location")
        text = response.read(1000).decode(errors="replace")
        return Answer(response.status, text, urljoin(url, location) if location else "")
