"""CONTRIBUTING.md's recipe, followed in a copy of the source: a declaration and a migration."""

import csv
import re
import shutil
import sys

import httpx
import pytest
from lxml import html

from tests.support.admin_forms import form_values
from tests.support.nodes import Node
from tests.support.shared import PROJECT

pytestmark = [pytest.mark.any_database, pytest.mark.exhaustive]

DECLARATIONS = """
    Field("printer", _("printer"), help=_("As in the colophon."), headers="gráfica"),
    Field("prizes", _("prizes"), headers="prêmios", repeats=True),
    Field("cost", _("cost"), type=int, private=True),
"""
# Route, and a sheet with no column for the new fields.
KINDS = {
    "comic": ("comics", "título,editora,ano,idioma", "Capivara,Rio,1999,pt"),
    "law": (
        "laws",
        "tipo,número,data,localidade,autoridade,link",
        "Lei,1,02/03/2001,Brasil,Federal,https://example.org/1",
    ),
    "thesis": ("theses", "título,autor,grau,ano", 'Marés,"Lima, Ana",Mestrado,2004'),
}


def load(node, kind, folder, headers="", cells=""):
    sheet = folder / f"{kind}.csv"
    sheet.write_text(f"{KINDS[kind][1]}{headers}\n{KINDS[kind][2]}{cells}\n", encoding="utf-8")
    options = ["--kind", kind, "--collection", kind, "--extend-profile"]
    report = node.report("import", sheet, *options)
    return [result for result in ("created", "updated", "unchanged") if report[result]]


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    """A served catalog whose records were stored before the fields were declared."""
    folder = tmp_path_factory.mktemp("adding")
    source = folder / "source"
    for name in ("catalog", "oai", "resolver", "templates", "static"):
        shutil.copytree(PROJECT / name, source / name)
    shutil.copy(PROJECT / "manage.py", source)
    node = Node(folder / "home", PYTHONPATH=str(source))
    node.program = [sys.executable, str(source / "manage.py")]
    for kind in KINDS:
        assert load(node, kind, folder) == ["created"]
    for app, *_ in KINDS.values():
        table = source / "catalog" / app / "fields.py"
        text = re.sub(r"\n(?=\)\n# fmt: on)", DECLARATIONS, table.read_text("utf-8"))
        table.write_text(text, "utf-8")
    node.run("makemigrations", "--no-input")
    node.run("migrate")
    node.serve()
    with httpx.Client(base_url=node.url, trust_env=False, timeout=60) as client:
        client.get("/admin/login/")
        sign_in = {"username": "admin", "password": node.password}
        client.post(
            "/admin/login/", data=sign_in | {"csrfmiddlewaretoken": client.cookies["csrftoken"]}
        )
        yield node, client, folder
    node.kill()


@pytest.mark.parametrize("kind", KINDS)
def test_a_declared_field_goes_through_every_door(extended, kind):
    node, editor, folder = extended
    route = KINDS[kind][0]
    assert load(node, kind, folder) == ["unchanged"]
    assert load(node, kind, folder, ",Gráfica,Prêmios,cost", ",Vitória,Ouro; Prata,4321") == [
        "updated"
    ]
    assert load(node, kind, folder) == ["unchanged"]

    [shown] = node.get(f"/api/v1/{route}/").json()["results"]
    assert (shown["printer"], shown["prizes"]) == ("Vitória", ["Ouro", "Prata"])
    page = node.get(f"/records/{shown['id']}").text
    assert "Vitória" in page and "Ouro · Prata" in page
    assert "cost" not in shown and "4321" not in page
    found = [node.get("/api/v1/search", q=word, kind=kind).json() for word in ("vitoria", "4321")]
    assert [each["count"] for each in found] == [1, 0]

    address = f"/admin/{route}/{kind}/{shown['id']}/change/"
    opened = editor.get(address)
    form = form_values(opened)
    assert "As in the colophon." in opened.text
    assert (form["printer"], form["prizes"], form["cost"]) == ("Vitória", "Ouro\r\nPrata", "4321")
    assert editor.post(address, data=form | {"printer": "Aurora"}).status_code == 302
    history = html.fromstring(editor.get(address.replace("change", "history")).text)
    assert "Aurora" in history.text_content()

    token = {"Authorization": "Bearer " + node.run("token", "admin").stdout.split()[-1]}
    patched = httpx.patch(
        f"{node.url}/api/v1/{route}/{shown['id']}/",
        json={"prizes": ["Bronze; menção"]},
        headers=token,
        trust_env=False,
    ).json()
    assert (patched["printer"], patched["cost"]) == ("Aurora", 4321)

    for name in ("csv", "xml"):
        exported = folder / f"{kind}-export.{name}"
        node.run("export", "--kind", kind, "--format", name, "--output", exported)
        assert node.report("import", exported)["unchanged"] == 1
    [row] = csv.DictReader((folder / f"{kind}-export.csv").open(encoding="utf-8-sig"))
    assert (row["printer"], row["prizes"], row["cost"]) == ("Aurora", "Bronze; menção |", "4321")
