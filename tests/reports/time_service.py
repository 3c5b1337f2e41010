"""OpenSSL's time-stamp authority and a forwarding proxy, both on loopback."""

import select
import socket
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

from asn1crypto import tsp
from cryptography.x509.oid import ExtendedKeyUsageOID

from tests.reports.authority import make_key, openssl, write_pem

CONFIGURATION = """
[tsa]
default_tsa = stamp
[stamp]
serial = serial
signer_cert = time.pem
signer_key = time.key
signer_digest = sha256
ess_cert_id_alg = sha256
default_policy = 1.2.3.4
digests = {}
"""


class Quiet(BaseHTTPRequestHandler):
    def log_message(self, *_):
        pass

    def answer(self, status, content=b"", kind="application/timestamp-reply"):
        self.send_response(status)
        self.send_header("Content-Type", kind)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        with suppress(OSError):
            self.wfile.write(content)


class TimeService(Quiet):
    """/stamp works. Each other path fails in its own way."""

    def do_POST(self):
        query = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.seen.append(self.headers)
        match path := urlsplit(self.path).path[1:]:
            case "stamp":
                self.answer(200, self.reply(query))
            case "sha512-only":
                self.answer(200, self.reply(query, "sha512"))
            case "forged":
                reply = self.reply(query)
                self.answer(200, reply[:-1] + bytes([reply[-1] ^ 1]))
            case "replayed":
                self.answer(200, self.reply(changed(query, nonce=1)))
            case "no-certificate":
                self.answer(200, self.reply(changed(query, cert_req=False)))
            case "page":
                self.answer(200, b"<html>Sign in to the network</html>", "text/html")
            case "huge":
                self.answer(200, bytes(2**20))
            case "silent":
                self.rfile.read()
            case "hangs-up":
                pass
            case _:
                self.answer(int(path))

    def reply(self, query, digests="sha256"):
        (self.server.folder / "time.cnf").write_text(CONFIGURATION.format(digests))
        (self.server.folder / "query").write_bytes(query)
        return openssl(self.server.folder, "ts -reply -config time.cnf -queryfile query")


def changed(query, **fields):
    return tsp.TimeStampReq(dict(tsp.TimeStampReq.load(query).native) | fields).dump()


class Proxy(Quiet):
    """Sends everything to its one service, whatever host is asked for, if the password is right."""

    def do_CONNECT(self):
        if self.admitted():
            self.send_response(200)
            self.end_headers()
            self.relay(b"")

    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        if self.admitted():
            head = f"POST {self.path} HTTP/1.0\r\nContent-Length: {len(body)}\r\n\r\n"
            self.relay(head.encode() + body)

    def admitted(self):
        self.server.seen.append(f"{self.command} {self.path}")
        if self.headers["Proxy-Authorization"] == "Basic dXNlcjptYWRlLXVw":  # user:made-up
            return True
        self.answer(407)
        return False

    def relay(self, first):
        with socket.create_connection(self.server.service) as service, suppress(OSError):
            service.sendall(first)
            other = {service: self.connection, self.connection: service}
            while content := (source := select.select(list(other), [], [])[0][0]).recv(2**16):
                other[source].sendall(content)


@contextmanager
def serving(handler, tls=None, **attributes):
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        server.host = f"127.0.0.1:{server.server_port}"
        server.url, server.seen = f"http{'s' * bool(tls)}://{server.host}", []
        vars(server).update(attributes)
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            yield server
        finally:
            server.shutdown()


def time_service(folder, tls=None):
    key = make_key(
        "Made-up time service",
        usages=("digital_signature",),
        purpose=ExtendedKeyUsageOID.TIME_STAMPING,
    )
    write_pem(folder, "time", key)
    return serving(TimeService, tls, folder=folder, certificate=key.certificate)


def proxy_to(service):
    return serving(Proxy, service=service.server_address)
