"""What a new operator meets: the installed command, and the first run."""

import stat
import subprocess
import sys
import sysconfig

import pytest
from lxml import html

from tests.support.operations import signed_in
from tests.support.shared import PROJECT

pytestmark = [pytest.mark.any_database, pytest.mark.exhaustive]


@pytest.fixture
def run(tmp_path):
    def run(*command):
        ended = subprocess.run(command, capture_output=True, cwd=tmp_path, text=True)
        assert ended.returncode == 0, ended.stdout + ended.stderr

    return run


@pytest.fixture
def install(run, tmp_path):
    """Installs the project in a new environment, and has the node run it from there."""

    def install(source, node):
        run(sys.executable, "-m", "venv", "--without-pip", "env")
        # Borrows the libraries, and not the editable install: .pth files do not nest.
        [packages] = (tmp_path / "env/lib").glob("*/site-packages")
        (packages / "libraries.pth").write_text(sysconfig.get_path("purelib"))
        offline = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"]
        run(tmp_path / "env/bin/python", "-I", "-m", "pip", "install", *offline, source)
        node.program = [str(tmp_path / "env/bin/acervo")]
        node.environment.pop("PYTHONPATH", None)
        for folder in ("templates", "static"):
            assert files_in(packages / "catalog" / folder) == files_in(PROJECT / folder)
        return packages

    return install


def files_in(folder):
    return {path.relative_to(folder) for path in folder.rglob("[!.]*") if path.is_file()}


def assert_serves_everything(node, packages):
    assert node.python("import oai; print(oai.__file__)").startswith(str(packages))
    assert "Lei nº 8.078" in node.get("/search", q="consumidor").text
    with signed_in(node) as client:
        assets = set()
        for path in ("/", "/records/1", "/admin/", "/admin/laws/law/add/"):
            page = html.fromstring(client.get(path).raise_for_status().text)
            styles = page.xpath("//link[@rel='stylesheet']/@href")
            assert styles, path
            assets |= {*styles, *page.xpath("//script/@src")}
        assert {"/static/laws/admin.js", "/static/admin/css/base.css"} <= assets
        for path in assets:
            kind = client.get(path).raise_for_status().headers["Content-Type"]
            assert ("css" if path.endswith(".css") else "javascript") in kind, path
        portuguese = {"Accept-Language": "pt-BR"}
        assert "Busca avançada" in client.get("/", headers=portuguese).text
        assert "Registros rejeitados" in client.get("/admin/", headers=portuguese).text


def test_a_wheel_made_from_the_sdist_serves_and_prepares_an_empty_folder(
    run, install, node_on, tmp_path
):
    # With neither --sdist nor --wheel, it builds the one from the other.
    run(sys.executable, "-m", "build", "--no-isolation", "-o", "dist", PROJECT)
    [wheel] = tmp_path.glob("dist/*.whl")
    packages = install(wheel, node := node_on(""))
    assert node.serve("--demo").password
    assert_serves_everything(node, packages)
    assert "URLconf" not in node.get("/no/such/page").text

    key = node.home / "secret-key"
    assert stat.S_IMODE(key.stat().st_mode) == 0o600
    secret, total = key.read_text(), node.get("/api/v1/search").json()["count"]
    node.kill()
    log = node.serve("--demo").log.read_text()
    assert "Password" not in log
    assert "the demo was not loaded" in log
    assert (key.read_text(), node.get("/api/v1/search").json()["count"]) == (secret, total)


def test_a_git_url_serves(run, install, node, tmp_path):
    # A repository of its own, so that changes not yet committed are tested too.
    run("git", "init", "--bare", repository := tmp_path / "repository.git")
    git = ["git", "-C", PROJECT, f"--git-dir={repository}", "--work-tree=."]
    run(*git, "add", "--all")
    author = ["-c", "user.name=Test", "-c", "user.email=test@example.org"]
    run(*git, *author, "commit", "--no-gpg-sign", "--no-verify", "--message=Everything")
    packages = install(f"git+{repository.as_uri()}", node)
    assert_serves_everything(node.serve("--demo"), packages)
