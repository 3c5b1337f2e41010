"""Follows the Dockerfile and docker-compose.yml as far as one can without a Docker engine.

It installs from the files that .dockerignore admits. Then, as the image's user and on a real
PostgreSQL, it runs each service's command and health check. Only paths and addresses differ.
"""

import json
import os
import re
import secrets
import shutil
import subprocess
import tempfile
from contextlib import ExitStack
from pathlib import Path

from tests.compose import SERVICES, environment_of, set_up_database
from tests.installation import ROOT, Client, Process, wait_for
from tests.postgres import free_port, running_cluster

DOCKERFILE = re.sub(r"\\\n\s*", "", (ROOT / "Dockerfile").read_text())
SYSTEM_PYTHON = "/usr/bin/python3"  # Unlike root's own Pythons, any user can run it.


def instruction(name):
    return re.search(rf"^{name} (.*)", DOCKERFILE, re.MULTILINE)[1]


def build(root):
    source = root / "source"
    source.mkdir()
    for name in re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.MULTILINE):
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, source / name)
    script = re.sub(r" /(opt|source)", rf" {root}/\1", instruction("RUN"))
    script = script.replace("python", SYSTEM_PYTHON, 1)
    subprocess.run(script, shell=True, check=True, stdout=subprocess.DEVNULL)
    shutil.rmtree(source)


class Container:
    def __init__(self, root, service, cluster, dot_env):
        self.service, self.port, self.log_file = service, free_port(), root / secrets.token_hex(4)
        environment = dict(pair.split("=") for pair in instruction("ENV").split())
        for name, value in environment_of(service, dot_env).items():
            environment[name] = value.replace("database:5432", f"127.0.0.1:{cluster.port}")
        environment["PATH"] = f"{root}{environment['PATH']}".replace("$PATH", os.defpath)
        environment["RELTEST_HOME"] = home = f"{root}{environment['RELTEST_HOME']}"
        user = int(instruction("USER"))
        assert user != 0
        os.makedirs(home, mode=0o700, exist_ok=True)
        os.chown(home, user, user)
        self.options = {"env": environment | {"HOME": home}, "cwd": home, "user": user}

    def words(self, words):
        return [{"8000": str(self.port), "0.0.0.0": "127.0.0.1"}.get(word, word) for word in words]

    def start(self, stack):
        command = self.words(json.loads(instruction("ENTRYPOINT")) + self.service["command"])
        log = stack.enter_context(self.log_file.open("w"))
        self.process = Process(command, stdout=log, stderr=log, **self.options)
        self.process.log_file = self.log_file
        stack.callback(self.process.kill)

    def succeeds(self, *words):
        return subprocess.run(self.words(words), **self.options).returncode == 0

    def is_healthy(self):
        assert self.process.poll() is None, self.process.log
        return self.succeeds(*self.service["healthcheck"]["test"][1:])

    def stop(self):
        self.process.terminate()
        assert self.process.wait(10) == 0, self.process.log
        assert "ERROR" not in self.process.log, self.process.log


def check(root, cluster, stack):
    dot_env = {
        "POSTGRES_PASSWORD": cluster.password,
        "DATABASE_PASSWORD": secrets.token_hex(24),
        "RELTEST_URL": "https://reltest.example",
    }
    cluster.new_database("reltest")
    set_up_database(dot_env, cluster.port, "reltest")
    alone = SERVICES["web"] | {
        "command": json.loads(instruction("CMD")),
        "healthcheck": {"test": ["CMD", *json.loads(instruction("HEALTHCHECK").split("CMD")[1])]},
    }
    services = (SERVICES["web"], SERVICES["worker"], alone)
    web, worker, alone = containers = [Container(root, each, cluster, dot_env) for each in services]
    for container in (web, worker):
        assert not container.succeeds(*container.service["healthcheck"]["test"][1:])
        container.start(stack)
    worker.process.awaited("taking tasks")
    alone.start(stack)
    for container in containers:
        wait_for(container.is_healthy, pause=1)

    path = web.process.awaited(r"first account: https://reltest\.example(\S+)")
    proxied = {"Host": "reltest.example", "X-Forwarded-Proto": "https"}
    for container in (web, alone):
        page = Client(container.process.url).get(path, headers=proxied, allow_redirects=False)
        assert page.status_code == 200, container.process.log
    assert web.succeeds("reltest", "check", "--deploy", "--fail-level", "WARNING")
    assert web.succeeds("reltest", "backup", "backup.zip")

    worker.stop()
    alone.process.awaited("taking tasks")  # Its own worker had been standing by.
    alone.stop()
    web.stop()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, running_cluster() as running, ExitStack() as ends:
        os.chmod(folder, 0o755)
        build(Path(folder))
        check(Path(folder), running, ends)
    print("The image's commands and health checks work.")
