"""Real Acervo processes, each catalog in its own data folder and database."""

import json
import os
import re
import secrets
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from urllib.parse import urlsplit

import httpx
import psycopg
import pytest

from tests.support.shared import PROJECT

POSTGRES = os.environ.get("DATABASE_URL", "")


def wait_until(condition, seconds=60):
    """The condition's first true value. The limit only ends a test that would hang."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never came true"
        time.sleep(0.05)
    return value


class Databases:
    """Throwaway databases on one PostgreSQL server."""

    def __init__(self, url):
        self.url, self.made = url, []

    def create(self, template=""):
        name = f"test_acervo_{secrets.token_hex(6)}"
        copied = f" TEMPLATE {urlsplit(template).path[1:]}" if template else ""
        self._execute(f"CREATE DATABASE {name}{copied}")
        self.made.append(name)
        return urlsplit(self.url)._replace(path=f"/{name}").geturl()

    def drop_all(self):
        while self.made:
            self._execute(f"DROP DATABASE IF EXISTS {self.made.pop()} WITH (FORCE)")

    def _execute(self, statement):
        with psycopg.connect(self.url, autocommit=True) as connection:
            connection.execute(statement)


class Node:
    def __init__(self, home, database_url="", **environment):
        self.home, self.database_url = home, database_url
        self.program = [sys.executable, str(PROJECT / "manage.py")]
        # The suite's own settings would give the node another data folder.
        self.environment = os.environ | {"DJANGO_SETTINGS_MODULE": "catalog.settings"} | environment
        self.environment |= {"ACERVO_HOME": str(home), "DATABASE_URL": database_url}
        # Compiling the source again would slow every process's start.
        self.environment.pop("PYTHONDONTWRITEBYTECODE", None)
        self.log = home.with_name(f"{home.name}.log")
        self.server = self.url = self.password = None

    def start(self, *arguments, **options):
        command = [*self.program, *map(str, arguments)]
        options = {"cwd": self.home.parent, "start_new_session": True} | options
        return subprocess.Popen(command, env=self.environment, text=True, **options)

    def run(self, *arguments, status=0):
        process = self.start(*arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        stdout, stderr = process.communicate()
        assert "Traceback" not in stderr, stderr
        assert process.returncode == status, stderr
        return subprocess.CompletedProcess(arguments, status, stdout, stderr)

    def report(self, *arguments, status=0):
        return json.loads(self.run(*arguments, "--json", status=status).stdout)

    def python(self, code):
        return self.run("shell", "--no-imports", "-c", code).stdout.strip()

    def serve(self, *arguments):
        """On a free port, or on the one it had before."""
        bind = urlsplit(self.url).netloc if self.url else "127.0.0.1:0"
        with self.log.open("w") as log:
            self.server = self.start(
                "serve", "--bind", bind, "--workers", "1", *arguments, stdout=log, stderr=log
            )

        def address():
            assert self.server.poll() is None, self.log.read_text()
            return re.search(r"is at (http://[\d.:]+)", self.log.read_text())

        self.url = wait_until(address)[1]
        if announced := re.search(r"Password: (\S+)", self.log.read_text()):
            self.password = announced[1]
        if "--demo" in arguments:
            wait_until(lambda: self.get("/api/v1/search").json()["count"])
        return self

    def get(self, path, **parameters):
        return httpx.get(self.url + path, params=parameters or None, timeout=60, trust_env=False)

    def kill(self):
        if self.server:
            with suppress(ProcessLookupError):
                os.killpg(self.server.pid, signal.SIGKILL)
            self.server.wait()
            self.server = None


@pytest.fixture(scope="session")
def postgres_url():
    """A server on which tests may create databases, whichever database the suite is using."""
    url = POSTGRES or os.environ.get(
        "TEST_POSTGRES_URL", "postgresql://postgres@127.0.0.1/postgres"
    )
    try:
        psycopg.connect(url, connect_timeout=5).close()
    except psycopg.OperationalError:
        pytest.skip("no PostgreSQL server; set TEST_POSTGRES_URL")
    return url


@pytest.fixture
def postgres(postgres_url):
    databases = Databases(postgres_url)
    yield databases
    databases.drop_all()


@pytest.fixture(scope="session")
def migrated(tmp_path_factory):
    """An empty schema to copy, since migrating takes longer than most tests."""
    databases = Databases(POSTGRES)
    node = Node(tmp_path_factory.mktemp("migrated") / "home", POSTGRES and databases.create())
    node.run("migrate", "-v0")
    yield node
    databases.drop_all()


def copy_of(node, home, databases, **environment):
    """Make a node whose data folder and database start as copies of another's."""
    shutil.copytree(node.home, home, ignore=shutil.ignore_patterns("secret-key"))
    return Node(home, POSTGRES and databases.create(node.database_url), **environment)


@pytest.fixture
def new_node(migrated, tmp_path):
    """Makes empty catalogs on the suite's kind of database. Keywords are environment variables."""
    databases, nodes = Databases(POSTGRES), []

    def make(**environment):
        nodes.append(copy_of(migrated, tmp_path / f"node-{len(nodes)}", databases, **environment))
        return nodes[-1]

    yield make
    for each in nodes:
        each.kill()
    databases.drop_all()


@pytest.fixture
def node(new_node):
    return new_node()
