"""One line for each request, and no secret in any line."""

import logging
import re
import time

from django.http import HttpRequest, HttpResponse

from accounts.middleware import View

log = logging.getLogger("reltest.request")

# The key of an invitation, first-run or password link is a long part of its path.
SECRET_IN_PATH = re.compile(r"(?<=/)[^\s/]{20,}")


class UtcFormatter(logging.Formatter):
    """Django cannot set the process's time zone on Windows."""

    converter = staticmethod(time.gmtime)


class HideSecrets(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        record.msg, record.args = SECRET_IN_PATH.sub("[hidden]", record.getMessage()), ()
        return True


def request_log(get_response: View) -> View:
    """Leaves out query strings, headers and bodies."""

    def respond(request: HttpRequest) -> HttpResponse:
        started = time.monotonic()
        response = get_response(request)
        log.info(
            "%s %s %s %d %.0f ms",
            request.META.get("REMOTE_ADDR"),
            request.method,
            request.get_full_path().partition("?")[0],  # Escaped, so it cannot forge a line.
            response.status_code,
            1000 * (time.monotonic() - started),
        )
        return response

    return respond
