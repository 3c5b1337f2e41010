"""Behind a proxy: whose forwarded headers are believed, and what to say when HTTPS is not seen."""

import logging
from collections.abc import Iterable
from ipaddress import IPv6Address, ip_address
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from waitress.proxy_headers import proxy_headers_middleware

from accounts.middleware import View
from reltest_site.environment import proxy_networks

log = logging.getLogger("reltest.serve")

HEADERS = {"x-forwarded-for", "x-forwarded-proto"}
# Keys of the WSGI environment, which no header can set.
UNTRUSTED_PEER, CLAIMS_HTTPS = "reltest.untrusted_peer", "reltest.claims_https"
# Ends the query of a redirection to HTTPS. If it comes back as plain HTTP, another would loop.
MARK = "reltest-redirected"
FOR_THE_OPERATOR = "For the operator:"  # `reltest doctor` repeats what follows it.


def behind_proxies(application: WSGIApplication) -> WSGIApplication:
    """Waitress reads the headers, but by itself can trust only one address."""
    networks = proxy_networks(settings.RELTEST_TRUSTED_PROXY)
    believing = proxy_headers_middleware(application, "*", trusted_proxy_headers=HEADERS)
    ignoring = proxy_headers_middleware(application)

    def respond(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        peer = ip_address(environ["REMOTE_ADDR"])
        if isinstance(peer, IPv6Address):
            peer = peer.ipv4_mapped or peer
        if any(peer in network for network in networks):
            return believing(environ, start_response)
        environ[UNTRUSTED_PEER] = str(peer)
        environ[CLAIMS_HTTPS] = environ.get("HTTP_X_FORWARDED_PROTO", "").lower() == "https"
        return ignoring(environ, start_response)

    return respond


def https_only(get_response: View) -> View:
    """Comes before Django's own redirection, which a mistake in the proxy makes endless."""

    def respond(request: HttpRequest) -> HttpResponse:
        if not settings.SECURE_SSL_REDIRECT:
            return get_response(request)
        path = request.get_full_path()
        is_marked = path.endswith((f"?{MARK}", f"&{MARK}"))
        if request.is_secure():
            return _redirect(path[: -len(MARK) - 1]) if is_marked else get_response(request)
        if is_marked or request.META.get(CLAIMS_HTTPS):
            return _explanation(request.META.get(UNTRUSTED_PEER))
        return _redirect(f"{path}{'&' if '?' in path else '?'}{MARK}")

    return respond


def _redirect(path: str) -> HttpResponse:
    """Never a permanent one, which browsers would keep after the proxy is put right."""
    return HttpResponseRedirect(settings.RELTEST_URL + path)


def _explanation(untrusted_peer: str | None) -> HttpResponse:
    """In plain text, since a page's style sheet would meet the same fault."""
    cure = "have the proxy send the header X-Forwarded-Proto: https."
    if untrusted_peer:
        cure = (
            f"this request came from {untrusted_peer}, which is not a trusted proxy. If it is "
            f"yours, add {untrusted_peer} to RELTEST_TRUSTED_PROXY, restart reltest, and {cure}"
        )
    log.warning("a request was refused, as it was not known to have come by HTTPS: %s", cure)
    text = (
        "This site is not set up correctly: it cannot tell that your connection is encrypted. "
        f"Please show this message to its operator.\n\n{FOR_THE_OPERATOR} {cure}\n"
    )
    return HttpResponse(text, "text/plain; charset=utf-8", status=400)
