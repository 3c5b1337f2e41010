"""Taking the port. It comes before all else, so that a port in use is reported at once."""

import argparse
import errno
import os
import socket

from plans.text import InputError

LOOPBACK = "127.0.0.1"
DEFAULT_PORT = 8000


def add_port_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port",
        type=int,
        default=DEFAULT_PORT,
        metavar="N",
        help=f"default: {DEFAULT_PORT}; 0 takes any free port",
    )


def listen(port: int, host: str = LOOPBACK) -> socket.socket:
    """Bind the port, and make it the default of RELTEST_URL. Call this before Django starts."""
    if not 0 <= port <= 65535:
        raise InputError(f"--port {port}: a port is a number from 0 to 65535.")
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(
                f"port {port} is already in use. Stop what uses it, or choose another with --port."
            ) from error
        raise InputError(f"cannot listen on {host}, port {port}: {error.strerror}.") from error
    if not os.environ.get("RELTEST_URL"):
        os.environ["RELTEST_URL"] = local_url(listener)
    return listener


def local_url(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": LOOPBACK, "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
