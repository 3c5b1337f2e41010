"""Asking an RFC 3161 service for a time-stamp, and saying what went wrong if it gives none."""

import os
import ssl
from datetime import datetime
from urllib.parse import urlsplit
from urllib.request import getproxies, proxy_bypass

import aiohttp
import truststore
from asn1crypto import cms, core, tsp
from pyhanko.sign.timestamps import TimeStamper
from pyhanko.sign.timestamps.common_utils import extract_ts_certs, set_tsp_headers
from pyhanko.sign.validation.generic_cms import validate_tst_signed_data
from pyhanko_certvalidator import ValidationContext

from plans.text import InputError, gettext_noop
from plans.text import gettext as _

PATIENCE_SECONDS = 15
MAX_REPLY_BYTES = 2**18


class Reply(core.Sequence):
    """asn1crypto's own class requires a token, which a refusal does not have."""

    _fields = [("status", tsp.PKIStatusInfo), ("token", cms.ContentInfo, {"optional": True})]


class TimestampService(TimeStamper):
    """pyHanko's client ignores proxies, and gives one message for every failure."""

    def __init__(self, url: str) -> None:
        super().__init__()
        if not _is_web_address(url):  # The address is not repeated, as it may hold a password.
            raise InputError(
                "RELTEST_TIMESTAMP_URL must be like https://timestamp.example.org/tsa. Leave it "
                "unset to sign without a time-stamp."
            )
        self.url, self.proxy = url, _proxy_for(url)

    @property
    def name(self) -> str:
        if self.proxy is None:
            return _host(self.url)
        hosts = {"service": _host(self.url), "proxy": _host(self.proxy)}
        return _("%(service)s (through the proxy %(proxy)s)") % hosts

    async def async_timestamp(self, message_digest: bytes, md_algorithm: str) -> cms.ContentInfo:
        nonce, request = self.request_cms(message_digest, md_algorithm)
        content = await self._post(request.dump())
        try:
            reply = Reply.load(content)
            status = reply["status"].native
        except (ValueError, TypeError) as error:
            raise self._bad_reply(gettext_noop("it is not a time-stamp")) from error
        if status["status"] not in ("granted", "granted_with_mods"):
            causes = status["status_string"] or sorted(map(str, status["fail_info"] or ()))
            raise self._refusal("; ".join(causes) or str(status["status"]))
        await self._require_sound(reply["token"], message_digest, nonce)
        return reply["token"]

    async def _post(self, request: bytes) -> bytes:
        try:
            async with (
                aiohttp.ClientSession(timeout=aiohttp.ClientTimeout(PATIENCE_SECONDS)) as session,
                session.post(
                    self.url,
                    data=request,
                    headers=set_tsp_headers({}),
                    proxy=self.proxy,
                    ssl=truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT),
                ) as response,
            ):
                if response.status >= 400:
                    raise self._http_failure(response.status, response.reason or "")
                content = b""
                async for part in response.content.iter_any():
                    content += part
                    if len(content) > MAX_REPLY_BYTES:
                        raise self._bad_reply(gettext_noop("it is not a time-stamp"))
                return content
        except (aiohttp.ClientError, OSError) as error:
            raise self._failure(error) from error

    async def _require_sound(self, token: cms.ContentInfo, digest: bytes, nonce: int) -> None:
        """Check it as verification will. Whether to trust the service is the verifier's choice."""
        try:
            signed = token["content"]
            stamp = signed["encap_content_info"]["content"].parsed.native
            next(extract_ts_certs(token, self.cert_registry))
            context = ValidationContext(trust_roots=[], allow_fetching=False)
            found = await validate_tst_signed_data(signed, context, lambda _algorithm: digest)
        except Exception as error:  # The parsers raise all kinds of error on damaged bytes.
            fault = gettext_noop(
                "its signature is unreadable or too weak, or comes without its certificate"
            )
            raise self._bad_reply(fault) from error
        if (stamp["nonce"], stamp["message_imprint"]["hashed_message"]) != (nonce, digest):
            raise self._bad_reply(gettext_noop("it answers another request"))
        if not (found["intact"] and found["valid"]):
            raise self._bad_reply(gettext_noop("its signature is wrong"))

    def _failure(self, error: Exception) -> InputError:
        """The library's own words are never shown: they may hold an address with its password."""
        match error:
            case aiohttp.ClientConnectorCertificateError(certificate_error=cause):
                message = gettext_noop(
                    "This machine does not trust the HTTPS certificate of the time-stamp service "
                    "%(service)s: %(cause)s. Check RELTEST_TIMESTAMP_URL, or add the service's "
                    "certificate authority to the system's trust store."
                )
                return NoTimestamp(
                    self, message, getattr(cause, "verify_message", None) or str(cause)
                )
            case aiohttp.ClientHttpProxyError():
                return self._proxy_refusal(f"HTTP {error.status} {error.message}")
            case aiohttp.ClientSSLError():
                return self._no_answer(gettext_noop("no HTTPS connection could be set up"))
            case aiohttp.ClientConnectorDNSError():
                return self._no_answer(gettext_noop("the name %s was not found"), error.host)
            case aiohttp.ClientConnectorError():
                return self._no_answer(
                    gettext_noop("cannot connect to %s"), f"{error.host}:{error.port}"
                )
            case TimeoutError():
                return self._no_answer(
                    gettext_noop("nothing came within %d seconds"), PATIENCE_SECONDS
                )
            case aiohttp.ClientConnectionError() | aiohttp.ClientPayloadError() | OSError():
                return self._no_answer(gettext_noop("the connection was cut"))
        return self._bad_reply(gettext_noop("it is not a time-stamp"))

    def _http_failure(self, status: int, reason: str) -> InputError:
        cause = f"HTTP {status} {reason}"
        if status == 407:
            return self._proxy_refusal(cause)
        # A 5xx is from a gateway that got no answer, or from a service that is out of order.
        return self._no_answer(cause) if status >= 500 else self._refusal(cause)

    def _refusal(self, cause: str) -> InputError:
        message = gettext_noop(
            "The time-stamp service %(service)s refused the request: %(cause)s. Check "
            "RELTEST_TIMESTAMP_URL, and ask the service's operator whether you may use it."
        )
        return NoTimestamp(self, message, cause)

    def _proxy_refusal(self, cause: str) -> InputError:
        message = gettext_noop(
            "The proxy did not pass the request on to the time-stamp service %(service)s: "
            "%(cause)s. Check HTTPS_PROXY, HTTP_PROXY and NO_PROXY, and ask the proxy's operator "
            "to allow this service."
        )
        return NoTimestamp(self, message, cause)

    def _bad_reply(self, cause: str) -> InputError:
        message = gettext_noop(
            "The time-stamp service %(service)s sent a reply that cannot be used: %(cause)s. "
            "Check that RELTEST_TIMESTAMP_URL is the address of an RFC 3161 service."
        )
        return NoTimestamp(self, message, cause)

    def _no_answer(self, cause: str, *values: object) -> InputError:
        message = gettext_noop(
            "The time-stamp service %(service)s did not answer: %(cause)s. Try again later. If "
            "it goes on, check RELTEST_TIMESTAMP_URL, and HTTPS_PROXY or HTTP_PROXY if your "
            "network needs a proxy."
        )
        return NoTimestamp(self, message, cause, *values)

    async def ask_the_time(self) -> datetime:
        """By having nothing in particular time-stamped."""
        token = await self.async_timestamp(os.urandom(32), "sha256")
        return token["content"]["encap_content_info"]["content"].parsed["gen_time"].native


class NoTimestamp(InputError):
    """Worded only when it is read: the thread that signs does not know the reader's language."""

    def __init__(
        self, service: TimestampService, message: str, cause: str, *values: object
    ) -> None:
        super().__init__(message)
        self.service, self.message, self.cause, self.values = service, message, cause, values

    def __str__(self) -> str:
        cause = _(self.cause) % self.values if self.values else _(self.cause)
        printable = "".join(filter(str.isprintable, cause[:200])).rstrip(". ")
        return _(self.message) % {"service": self.service.name, "cause": printable}


def _proxy_for(url: str) -> str | None:
    """From HTTPS_PROXY, HTTP_PROXY and NO_PROXY, or else the settings of Windows or macOS."""
    scheme = urlsplit(url).scheme
    proxy = getproxies().get(scheme)
    if not proxy or proxy_bypass(_host(url)):
        return None
    proxy = proxy if "://" in proxy else f"http://{proxy}"
    if not _is_web_address(proxy):
        raise InputError(
            f"{scheme.upper()}_PROXY must be like http://proxy.example.org:3128 for time-stamps "
            "to go through it, with any special character in a password percent-encoded."
        )
    return proxy


def _is_web_address(url: str) -> bool:
    try:
        parts = urlsplit(url)
        host = (parts.hostname or "").encode("idna")
        return bool(host) and parts.port != 0 and parts.scheme in ("http", "https")
    except ValueError:
        return False


def _host(url: str) -> str:
    """With its port, and without a password or a path, either of which may be secret."""
    return urlsplit(url).netloc.rpartition("@")[2]
