"""The kind in `maps/`, written for version 0.1.0, in real processes with its own settings."""

from pathlib import Path

import httpx
from lxml import html

from tests.support.admin_forms import form_values
from tests.support.nodes import wait_until
from tests.support.shared import PROJECT

MAPS = """title,região,scale,code
Baía de Todos os Santos,Bahia,1:50000,SD24X
Serra do Mar,Paraná,1:25000,SG22X
Chapada,Bahia,large,SD24V
"""
COMICS = "title,number,publisher,date,language,bookcase\nPererê,1,O Cruzeiro,1960,por,B7\n"


def sign_in(client, password):
    client.get("/admin/login/")
    sent = {"username": "admin", "password": password}
    client.post("/admin/login/", data=sent | {"csrfmiddlewaretoken": client.cookies["csrftoken"]})


def test_it_works_through_every_door(new_node, tmp_path):
    path = f"{Path(__file__).parent}:{PROJECT}"
    node = new_node(DJANGO_SETTINGS_MODULE="maps.settings", PYTHONPATH=path)
    (tmp_path / "maps.csv").write_text(MAPS)
    (tmp_path / "comics.csv").write_text(COMICS)

    report = node.report("import", "maps.csv", "--collection", "atlas", status=1)
    assert (report["created"], report["rejected"]) == (2, 1)
    assert (node.home / "followed").exists()
    node.run("import", "comics.csv", "--kind", "comic", "--collection", "gibis")
    node.serve()
    wait_until((node.home / "surveyed").exists)

    def found(**query):
        return [each["title"] for each in node.get("/api/v1/search", **query).json()["results"]]

    assert found(q="region:parana") == found(region="Paraná") == ["Serra do Mar"]
    # Only the kind's namer knows the code.
    assert found(q="SD24X") == ["Baía de Todos os Santos"]
    [serra] = node.get("/api/v1/maps/", region="Paraná").json()["results"]
    assert "Drawn at 1:25000" in node.get(f"/records/{serra['id']}").text

    [comic] = node.get("/api/v1/comics/").json()["results"]
    page = node.get(f"/records/{comic['id']}").text
    assert "Bookcase B7" in page and "PERERÊ" in page and "newsprint" in page

    with httpx.Client(base_url=node.url, trust_env=False, timeout=60) as client:
        sign_in(client, node.password)
        assert "Maps to fold" in client.get("/admin/").text
        # Only the kind's finder knows the scale.
        listed = html.fromstring(client.get("/admin/maps/map/", params={"q": "1:25000"}).text)
        assert listed.xpath("//th[@class='field-heading']//text()") == ["Serra do Mar"]
        address = f"/admin/maps/map/{serra['id']}/change/"
        form = form_values(client.get(address))
        assert "A scale starts with 1:." in client.post(address, data=form | {"scale": "9"}).text
        assert client.post(address, data=form | {"region": "São Paulo"}).status_code == 302

        token = node.run("token", "admin").stdout.strip()
        patched = client.patch(
            f"/api/v1/maps/{serra['id']}/",
            json={"scale": "1:10000"},
            headers={"Authorization": f"Bearer {token}"},
        )
        assert patched.status_code == 200, patched.text

        # Its content has no place for files.
        assert patched.json()["attachments"] == []
        assert "held-new" not in client.get(address).text
        refused = client.post(
            f"/api/v1/maps/{serra['id']}/attachments/",
            files={"file": ("a.txt", b"Legenda")},
            headers={"Authorization": f"Bearer {token}"},
        )
        assert refused.json()["problems"][0]["code"] == "no-files"

    served = node.get(
        "/oai", verb="GetRecord", metadataPrefix="oai_dc", identifier=serra["identifier"]
    )
    assert "<dc:coverage>São Paulo</dc:coverage>" in served.text
    exported = node.run("export", "--kind", "map", "--format", "csv").stdout
    assert '"Serra do Mar","São Paulo","1:10000","SG22X"' in exported
