"""An operator's own settings module, and the developer's debug pages."""

import subprocess
import sys

import pytest

from tests.support.nodes import wait_until
from tests.support.shared import PROJECT

pytestmark = pytest.mark.any_database

MINE = """
import sys
from catalog.settings import *
SILENCED_SYSTEM_CHECKS = ["security.W004", "security.W008", "security.W012", "security.W016"]
with open({trace!r}, "a") as trace:
    print(sys.argv[1], file=trace)
"""


@pytest.fixture
def trace(tmp_path):
    """Writes the module `mine`, and gives the file in which it notes each command that read it."""
    (tmp_path / "own").mkdir()
    (tmp_path / "own" / "mine.py").write_text(MINE.format(trace=str(tmp_path / "trace")))
    return tmp_path / "trace"


def test_the_variable_is_honoured_by_commands_and_by_wsgi(new_node, trace, tmp_path):
    node = new_node(DJANGO_SETTINGS_MODULE="mine")
    node.environment["PYTHONPATH"] = f"{tmp_path / 'own'}:{PROJECT}"
    assert "(4 silenced)" in node.run("check", "--deploy").stderr
    command = [sys.executable, "-c", "import catalog.wsgi", "wsgi"]
    subprocess.run(command, env=node.environment, check=True)
    assert trace.read_text().split() == ["check", "wsgi"]


def test_djangos_flags_reach_the_worker_and_debug_pages_keep_their_styles(
    new_node, trace, tmp_path
):
    node = new_node(ACERVO_DEBUG="1").serve("--settings", "mine", "--pythonpath", tmp_path / "own")
    wait_until(lambda: trace.read_text().split() == ["serve", "worker"])
    missing = node.get("/no/such/page")
    assert "URLconf" in missing.text and "Content-Security-Policy" not in missing.headers
    assert "default-src 'none'" in node.get("/").headers["Content-Security-Policy"]


@pytest.mark.parametrize(
    ("name", "cause"),
    [("absent.settings", "there is no module"), ("other", "does not install Acervo")],
)
def test_settings_that_cannot_serve_are_refused_by_name(node_on, tmp_path, name, cause):
    (tmp_path / "other.py").write_text("INSTALLED_APPS = ['django.contrib.auth']")
    node = node_on("", DJANGO_SETTINGS_MODULE=name, PYTHONPATH=str(tmp_path))
    said = node.run("check", status=2).stderr
    assert "DJANGO_SETTINGS_MODULE" in said and name in said and cause in said


def test_debugging_is_off_unless_asked_for(node):
    assert node.python("from django.conf import settings; print(settings.DEBUG)") == "False"
