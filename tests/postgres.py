"""A throw-away PostgreSQL cluster. `python -m tests.postgres COMMAND...` runs a command on one."""

import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg


def find_programs():
    """The folder of PostgreSQL's server programs, or None. Debian keeps them off the PATH."""
    found = shutil.which("pg_ctl") or max(
        Path("/usr/lib/postgresql").glob("*/bin/pg_ctl"), default=None
    )
    return found and Path(found).resolve().parent


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Cluster:
    def __init__(self, folder, fsync):
        self.folder, self.port, self.password = folder, free_port(), secrets.token_hex(16)
        self.fsync = fsync
        # PostgreSQL refuses to run as root.
        self.owner = "postgres" if os.geteuid() == 0 else None
        if self.owner:
            shutil.chown(folder, self.owner)
        (folder / "password").write_text(self.password)
        (folder / "password").chmod(0o644)
        options = "--no-sync --encoding=UTF8 --locale=C --auth=scram-sha-256 --pwfile=password"
        self._run("initdb", "--pgdata=data", "--username=reltest", *options.split())

    def start(self):
        options = f"-h 127.0.0.1 -p {self.port} -k '' -c fsync={self.fsync}"
        self._run("pg_ctl", "start", "--pgdata=data", "--log=log", "--wait", "-o", options)

    def crash(self):
        """Stop with no checkpoint, so that the next start must recover from the log."""
        self._run("pg_ctl", "stop", "--pgdata=data", "--mode=immediate")

    def is_running(self):
        return (self.folder / "data" / "postmaster.pid").exists()

    def url(self, name):
        return f"postgres://reltest:{self.password}@127.0.0.1:{self.port}/{name}"

    def new_database(self, name=None, template="template1"):
        name = name or f"reltest_{secrets.token_hex(4)}"
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
        return self.url(name)

    def _run(self, program, *arguments):
        command = [find_programs() / program, *arguments]
        subprocess.run(
            command, cwd=self.folder, user=self.owner, check=True, stdout=subprocess.DEVNULL
        )


@contextmanager
def running_cluster(*, fsync=True):
    """Tests can do without `fsync`: only a crash of the whole machine would show the lack."""
    with tempfile.TemporaryDirectory(prefix="reltest-postgres-") as folder:
        cluster = Cluster(Path(folder), fsync)
        try:
            cluster.start()
            yield cluster
        finally:
            if cluster.is_running():
                cluster.crash()


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    with running_cluster(fsync=False) as running:
        environment = os.environ | {"DATABASE_URL": running.new_database()}
        sys.exit(subprocess.call(sys.argv[1:], env=environment))
