"""Real SRU clients against a real server."""

import shutil
import subprocess

import pytest
import requests
import sruthi

from tests.support.catalog import CITY
from tests.support.nodes import wait_until

pytestmark = pytest.mark.any_database


@pytest.fixture
def served(node, tmp_path):
    sheet = tmp_path / "laws.csv"
    rows = (f"urn:lex:{CITY}:municipal:lei:2020;{n},Lei {n},Licitação {n}\n" for n in range(1, 26))
    sheet.write_text("urn,title,summary\n" + "".join(rows), encoding="utf-8")
    node.run("import", sheet)
    node.serve()
    wait_until(lambda: "Records>25<" in node.get("/sru", query="lei").text)
    return node


def test_sruthi_and_yaz_client(served):
    session = requests.Session()
    session.trust_env = False
    for path, version in (("/sru", "1.2"), ("/busca/SRU", "1.1")):
        client = sruthi.Client(served.url + path, 10, sru_version=version, session=session)
        found = client.searchretrieve("description = licitações and date = 2020")
        assert (found.count, found.sru_version) == (25, version)
        assert sorted(record["title"] for record in found) == sorted(
            f"Lei {n}" for n in range(1, 26)
        )
        assert "tipoDocumento" in client.explain().index["lexml"]
        with pytest.raises(sruthi.SruError, match="diagnostic/1/16"):
            client.searchretrieve("colour = red")

    if not shutil.which("yaz-client"):
        pytest.skip("yaz-client is not installed")
    for method in ("get 1.1", "post 1.2", "soap 1.2"):
        script = [
            f"sru {method}", f"open {served.url}/sru", "querytype cql", "find date = 2020",
            'find dc.title = "Lei 12"', "show 1", "find colour = red", "explain", "quit",
        ]  # fmt: skip
        said = subprocess.run(
            ["yaz-client"],
            input="\n".join(script),
            env={"PATH": served.environment["PATH"], "HOME": str(served.home)},
            cwd=served.home,
            capture_output=True,
            text=True,
            timeout=120,
        ).stdout
        expected = ("hits: 25", "hits: 1\n", "lei:2020;12</urn>", "diagnostic/1/16", "<indexInfo>")
        assert [each for each in expected if each not in said] == [], said
