"""The web server."""

import gc
import signal
import socket
import sys
from contextlib import nullcontext, suppress
from wsgiref.types import WSGIApplication

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import connection
from django.urls import get_resolver
from waitress.server import create_server

from importing.limits import MAX_BYTES, MEGABYTE
from reltest_site.serving.listener import local_url
from reltest_site.serving.proxy import behind_proxies
from reltest_site.serving.supervisor import supervised_worker, treat_ctrl_break_as_sigterm

# The largest import, with room for the form around it.
MAX_REQUEST = MAX_BYTES + 10 * MEGABYTE
MAX_OPEN_FILES = 10_240  # The most that every macOS allows.


def serve(listener: socket.socket, *, with_worker: bool = True) -> None:
    """Answer requests until Ctrl+C or SIGTERM. The database must have been opened."""
    connection.close()
    allow_more_open_files()
    get_resolver().check()  # Loads every view, so that the first visitor does not wait.
    server = create_server(
        application(),
        sockets=[listener],
        threads=settings.RELTEST_THREADS,
        connection_limit=500,
        asyncore_use_poll=True,
        max_request_body_size=MAX_REQUEST,
        ident="reltest",
        clear_untrusted_proxy_headers=False,  # The application does, once it knows whom to trust.
    )
    gc.freeze()  # The libraries are here to stay: sweeping them again only stalls requests.
    # Waitress answers SystemExit by giving the requests in hand a few seconds to finish.
    for stop in (signal.SIGTERM, signal.SIGINT):
        signal.signal(stop, lambda *_: sys.exit(0))
    treat_ctrl_break_as_sigterm()
    with supervised_worker() if with_worker else nullcontext():
        print(f"Serving on {local_url(listener)}/ (Ctrl+C stops it)", flush=True)
        server.run()


def application() -> WSGIApplication:
    return behind_proxies(get_wsgi_application())


def allow_more_open_files() -> None:
    """Each file of a large upload is open at once, and macOS starts a process with room for 256."""
    if sys.platform != "win32":
        import resource

        current, most = resource.getrlimit(resource.RLIMIT_NOFILE)
        wanted = MAX_OPEN_FILES if most == resource.RLIM_INFINITY else min(MAX_OPEN_FILES, most)
        with suppress(ValueError, OSError):
            if 0 <= current < wanted:
                resource.setrlimit(resource.RLIMIT_NOFILE, (wanted, most))
