"""An installation in a scratch folder, driven through real processes and HTTP on loopback."""

import json
import os
import re
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import NamedTemporaryFile

import psycopg
import requests

from tests.forking import Fork

ROOT = Path(__file__).resolve().parent.parent
PATIENCE_SECONDS = 180


def wait_for(condition, pause=0.05):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(pause)
    return value


class Installation:
    def __init__(self, home, database_url=None, **variables):
        self.home, self.database_url = home, database_url
        self.environment = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(("RELTEST_", "DJANGO_", "DATABASE_URL", "EMAIL_URL"))
        }
        self.environment |= {"RELTEST_HOME": str(home), "DATABASE_URL": database_url or ""}
        self.environment |= variables

    def run(self, *words, module="reltest_site", status=0):
        with NamedTemporaryFile("a") as stdout, NamedTemporaryFile("a") as stderr:
            process = self._start(module, words, self.environment, stdout, stderr)
            try:
                process.wait()
            finally:
                process.kill()
            printed = (Path(file.name).read_text() for file in (stdout, stderr))
            done = subprocess.CompletedProcess(process.args, process.wait(), *printed)
        assert done.returncode == status, done.stdout + done.stderr
        assert "Traceback" not in done.stderr, done.stderr
        return done

    def json(self, *words, **options):
        return json.loads(self.run(*words, "--json", **options).stdout)

    @contextmanager
    def started(self, *words, **variables):
        with NamedTemporaryFile("a", prefix="reltest-", suffix=".log") as log:
            process = self._start("reltest_site", words, self.environment | variables, log, log)
            process.log_file = Path(log.name)
            try:
                yield process
            finally:
                process.terminate()
                process.wait(PATIENCE_SECONDS)

    def serving(self, *words, **variables):
        return self.started("serve", "--port", 0, *words, **variables)

    def connect(self):
        if self.database_url:
            return closing(psycopg.connect(self.database_url, autocommit=True))
        return closing(sqlite3.connect(self.home / "reltest.sqlite3", 60, isolation_level=None))

    def query(self, sql):
        with self.connect() as connection:
            return connection.execute(sql).fetchall()

    def _start(self, module, words, environment, stdout, stderr):
        command = [sys.executable, "-m", module, *map(str, words)]
        return Process(command, env=environment, cwd=ROOT, stdout=stdout, stderr=stderr)


class QuickInstallation(Installation):
    """For tests, not for benchmarks: its passwords are cheap and its processes are forked."""

    folder = ROOT  # in which its commands run

    def __init__(self, home, database_url=None, **variables):
        quick = {"DJANGO_SETTINGS_MODULE": "tests.process_settings", "PYTHONPATH": str(ROOT)}
        super().__init__(home, database_url, **quick | variables)

    def _start(self, module, words, environment, stdout, stderr):
        return ForkedProcess(
            module, map(str, words), env=environment, cwd=self.folder, stdout=stdout, stderr=stderr
        )


class Logged:
    """A process whose output goes to `log_file`."""

    @property
    def log(self):
        return self.log_file.read_text()

    def awaited(self, pattern, count=1):
        """Wait until the log matches `count` times, and give the last match."""

        def matches():
            ended = self.poll() is not None
            found = re.findall(pattern, self.log)
            assert len(found) >= count or not ended, self.log
            return found[count - 1 :]

        return wait_for(matches)[-1]

    @property
    def url(self):
        return self.awaited(r"Serving on (\S+)/")

    def worker_id(self, count=1):
        return int(self.awaited(r"worker started as process (\d+)", count))


class Process(Logged, subprocess.Popen):
    pass


class ForkedProcess(Logged, Fork):
    pass


class Client(requests.Session):
    """Calls paths under one address, never through a proxy."""

    def __init__(self, base, token=None):
        super().__init__()
        self.base, self.trust_env = base, False
        if token:
            self.headers["Authorization"] = f"Bearer {token}"

    def request(self, method, path, **options):
        return super().request(method, self.base + path, timeout=PATIENCE_SECONDS, **options)

    def submit(self, path, files=None, **fields):
        """Fill in the form at `path` as a browser would, without following its redirection."""
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', self.get(path).text)[1]
        fields["csrfmiddlewaretoken"] = token
        return self.post(path, data=fields, files=files, allow_redirects=False)
