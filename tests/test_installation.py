"""What a new operator meets: the installed command, and the first run."""

import stat
import subprocess
import sys
import sysconfig

import pytest

from tests.support.nodes import Node
from tests.support.shared import PROJECT


@pytest.mark.any_database
@pytest.mark.exhaustive
def test_a_built_wheel_serves_from_any_folder_and_prepares_an_empty_one(tmp_path):
    def run(*command):
        subprocess.run(command, check=True, capture_output=True, cwd=tmp_path)

    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "-o", "dist", PROJECT)
    [wheel] = (tmp_path / "dist").iterdir()
    run(sys.executable, "-m", "venv", "--without-pip", "env")
    python = tmp_path / "env/bin/python"
    run(
        sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", "--no-index", wheel
    )
    # Borrows the libraries, and not the editable install: .pth files do not nest.
    [packages] = (tmp_path / "env/lib").glob("*/site-packages")
    (packages / "libraries.pth").write_text(sysconfig.get_path("purelib"))

    node = Node(tmp_path / "home")
    node.program = [str(tmp_path / "env/bin/acervo")]
    node.environment.pop("PYTHONPATH", None)
    try:
        assert node.serve("--demo").password
        assert node.python("import oai; print(oai.__file__)").startswith(str(packages))
        assert "Lei nº 8.078" in node.get("/search", q="consumidor").text
        for path in ("/admin/login/", "/static/laws/admin.js", "/static/admin/css/base.css"):
            assert node.get(path).status_code == 200
        assert "URLconf" not in node.get("/no/such/page").text
        key = node.home / "secret-key"
        assert stat.S_IMODE(key.stat().st_mode) == 0o600
        secret, total = key.read_text(), node.get("/api/v1/search").json()["count"]
        node.kill()
        log = node.serve("--demo").log.read_text()
        assert "Password" not in log
        assert "the demo was not loaded" in log
        assert (key.read_text(), node.get("/api/v1/search").json()["count"]) == (secret, total)
    finally:
        node.kill()
