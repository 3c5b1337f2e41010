"""The web server."""

import gc
import signal
import socket
import sys
from contextlib import nullcontext
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import connection
from django.urls import get_resolver
from waitress.server import create_server

from importing.limits import MAX_BYTES, MEGABYTE
from reltest_site.serving.listener import local_url
from reltest_site.serving.supervisor import supervised_worker

# The largest import, with room for the form around it.
MAX_REQUEST = MAX_BYTES + 10 * MEGABYTE


def serve(listener: socket.socket, *, with_worker: bool = True) -> None:
    """Answer requests until Ctrl+C or SIGTERM. The database must have been opened."""
    connection.close()
    get_resolver().check()  # Loads every view, so that the first visitor does not wait.
    server = create_server(
        get_wsgi_application(),
        sockets=[listener],
        threads=settings.RELTEST_THREADS,
        connection_limit=500,
        asyncore_use_poll=True,
        max_request_body_size=MAX_REQUEST,
        ident="reltest",
        **_proxy_options(),
    )
    gc.freeze()  # The libraries are here to stay: sweeping them again only stalls requests.
    # Waitress answers SystemExit by giving the requests in hand a few seconds to finish.
    for stop in (signal.SIGTERM, signal.SIGINT):
        signal.signal(stop, lambda *_: sys.exit(0))
    with supervised_worker() if with_worker else nullcontext():
        print(f"Serving on {local_url(listener)}/ (Ctrl+C stops it)", flush=True)
        server.run()


def _proxy_options() -> dict[str, Any]:
    if not settings.RELTEST_TRUSTED_PROXY:
        return {}
    return {
        "trusted_proxy": settings.RELTEST_TRUSTED_PROXY,
        "trusted_proxy_headers": {"x-forwarded-for", "x-forwarded-proto"},
    }
