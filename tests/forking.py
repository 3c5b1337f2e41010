"""`python -m MODULE` in a process of its own, forked from one that has the libraries loaded.

Loading them is most of what a command takes. Each process still reads its own settings and sets
Django up for itself.
"""

import multiprocessing
import os
import runpy
import sys
from subprocess import TimeoutExpired

_FORKS = multiprocessing.get_context("forkserver")
_FORKS.set_forkserver_preload([__name__, "tests.libraries"])


class Fork:
    """As much of `subprocess.Popen` as the tests use. `stdout` and `stderr` are named files."""

    def __init__(self, module, arguments, *, env, cwd, stdout, stderr):
        self.args = [module, *arguments]
        outputs = {1: stdout.name, 2: stderr.name}
        self._process = _FORKS.Process(target=_run, args=(self.args, env, cwd, outputs))
        self._process.start()
        self.pid = self._process.pid

    def poll(self):
        return self._process.exitcode

    def wait(self, timeout=None):
        self._process.join(timeout)
        if self.poll() is None:
            raise TimeoutExpired(self.args, timeout)
        return self.poll()

    def terminate(self):
        self._process.terminate()

    def kill(self):
        self._process.kill()


def _run(args, env, cwd, outputs):
    for descriptor, path in outputs.items():
        with open(path, "a") as file:
            os.dup2(file.fileno(), descriptor)
    os.environ.clear()
    os.environ.update(env)
    os.chdir(cwd)
    sys.argv = args
    runpy.run_module(args[0], run_name="__main__", alter_sys=True)
