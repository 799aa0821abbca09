"""PostgreSQL servers of the tests' own, which they may crash, restart and replicate."""

import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest


def _programs():
    found = [shutil.which("initdb"), *sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"))]
    if not any(found):
        pytest.skip("PostgreSQL's server programs are not installed")
    return Path([each for each in found if each][-1]).resolve().parent


class Cluster:
    def __init__(self, primary=None):
        self.programs = _programs()
        # PostgreSQL refuses to run as root, and only root may enter pytest's folders.
        self.user = "nobody" if os.geteuid() == 0 else None
        self.folder = Path(tempfile.mkdtemp(prefix="acervo-cluster-"))
        if self.user:
            shutil.chown(self.folder, self.user)
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.database_url = f"postgresql://acervo@127.0.0.1:{self.port}/postgres"
        if primary:
            self._run("pg_basebackup", "-d", primary.database_url, "-R", "-N", "-c", "fast")
        else:
            self._run("initdb", "-U", "acervo", "-A", "trust", "-E", "UTF8", "--no-locale", "-N")

    def _run(self, program, *arguments, check=True):
        command = [self.programs / program, "-D", self.folder / "data", *arguments]
        ended = subprocess.run(command, user=self.user, cwd=self.folder, capture_output=True)
        assert not (check and ended.returncode), ended.stderr

    def start(self):
        options = f"-p {self.port} -h 127.0.0.1 -k '' -c shared_buffers=16MB"
        self._run("pg_ctl", "start", "-w", "-l", self.folder / "log", "-o", options)
        return self

    def crash(self, check=True):
        self._run("pg_ctl", "stop", "-w", "-m", "immediate", check=check)


@pytest.fixture
def new_cluster():
    """Makes a running server; given another, a streaming replica of it."""
    made = []

    def make(primary=None):
        made.append(Cluster(primary))
        return made[-1].start()

    yield make
    for cluster in reversed(made):
        cluster.crash(check=False)
        shutil.rmtree(cluster.folder)
