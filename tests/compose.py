"""docker-compose.yml, read as Compose reads it, for the tests and for .ci/image.py."""

import os
import re
import subprocess

import yaml

from tests.installation import ROOT
from tests.postgres import find_programs

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


def environment_of(service, dot_env):
    """What a container is given: its `env_file`, and over that its `environment`."""

    def filled(value):
        if not (found := re.fullmatch(r"\$\{(\w+):([-?])(.*)\}", value)):
            return value
        name, kind, otherwise = found.groups()
        assert dot_env.get(name) or kind == "-", f"{name}: {otherwise}"
        return dot_env.get(name) or filled(otherwise)

    own = service["environment"].items()
    inherited = dot_env if service.get("env_file") == ".env" else {}
    return inherited | {name: filled(value) for name, value in own}


def set_up_database(dot_env, port, name):
    """Run the service `database-setup` against a server on loopback."""
    service = SERVICES["database-setup"]
    outside, inside, _mode = service["volumes"][0].split(":")
    program, *words = (outside if word == inside else word for word in service["entrypoint"])
    place = {"PGHOST": "127.0.0.1", "PGPORT": str(port), "PGDATABASE": name, "PATH": os.defpath}
    environment = environment_of(service, dot_env) | place
    subprocess.run([find_programs() / program, *words], env=environment, cwd=ROOT, check=True)
