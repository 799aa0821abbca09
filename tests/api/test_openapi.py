import io
import re
import subprocess
import sys

import httpx
import pytest
import yaml
from django.core.management import call_command
from lxml import html

from catalog.api.routes import RESOURCES

CHECKS = (
    "not_a_server_error,status_code_conformance,content_type_conformance,"
    "response_headers_conformance,response_schema_conformance"
)


def test_the_description_is_valid_and_whole(db, client):
    call_command("spectacular", "--validate", "--fail-on-warn", stdout=io.StringIO())
    schema = client.get("/api/schema").json()
    routes = [f"{name}/" for name in RESOURCES] + ["search", "resolve", "citations", "text"]
    assert {f"/api/v1/{route}" for route in routes} < schema["paths"].keys()
    assert yaml.safe_load(client.get("/api/schema?format=yaml").content) == schema
    for address in client.get("/api/v1/").json().values():
        assert client.get(address).status_code in (
            [400] if address.endswith("/text") else [200, 405]
        )
    assert "/api/docs" in client.post("/api/v1/leis/").json()["detail"]


def test_the_reference_lists_every_operation_and_its_forms_work(db, client):
    page = html.fromstring(client.get("/api/docs").content)
    paths = client.get("/api/schema").json()["paths"].values()
    ids = set(page.xpath("//@id"))
    assert {operation["operationId"] for each in paths for operation in each.values()} < ids
    assert {link[1:] for link in page.xpath("//a/@href") if link.startswith("#")} < ids
    assert not [
        source
        for source in page.xpath("//@src | //link/@href")
        if "//" in source and "testserver" not in source
    ]
    assert "`" not in page.text_content() and "as_of" in page.xpath("//span/code/text()")
    for form in page.cssselect(".reference form"):
        answer = client.get(form.action, dict.fromkeys(form.xpath(".//input/@name"), ""))
        if form.action == "/api/v1/text":
            assert answer.status_code == 400 and "urn" in answer.json()
        else:
            assert answer.status_code == 200 and "warnings" not in answer.json()


def samples(n):
    urn = f"urn:lex:br:federal:lei:2020;{n}"
    comic = {"title": "Tex", "publisher": "Globo", "date": "1990", "language": "pt"}
    return {
        "publishers": {"name": f"Câmara {n}", "contact_email": "a@example.org"},
        "laws": {"urn": urn, "url": "https://a.example.org/", "collection": f"camara-{n}"},
        "relationships": {"source": urn.replace(f";{n}", ";1"), "target": f"{urn}0"},
        "collectors": {"name": f"Ana {n}", "contacts": [{"type": "phone", "value": "5555-0100"}]},
        "comics": comic | {"writer": "Bonelli", "collector": "Ana 1"},
        "theses": {"title": f"Marés {n}", "author": "Guará, Noemi", "abstract": "Um modelo."},
    }


def configuration(node, key):
    """Real ids, so that generated requests reach stored records. Deletions get their own."""
    lines, headers = [], {"Authorization": f"Bearer {key}"}
    with httpx.Client(headers=headers, timeout=60, trust_env=False) as client:
        for n, methods in ((1, ["GET", "PUT", "PATCH"]), (2, ["DELETE"])):
            for name, body in samples(n).items():
                made = client.post(f"{node.url}/api/v1/{name}/?extend_profile=true", json=body)
                assert made.status_code == 201, made.text
                lines += [
                    "[[operations]]",
                    f"include-name = {[f'{each} /api/v1/{name}/{{id}}/' for each in methods]}",
                    f'parameters = {{ "path.id" = "{made.json()["id"]}" }}',
                ]
                if n == 1 and "attachments" in made.json():
                    lines += with_a_file(client, made.headers["Location"], name, made.json()["id"])
    return "\n".join(lines)


def with_a_file(client, address, name, number):
    """Attaches one, and leads the routes of files to it."""
    client.post(
        f"{address}attachments/", files={"file": ("a.txt", b"Um texto.")}
    ).raise_for_status()
    return [
        "[[operations]]",
        f"include-path-regex = '^/api/v1/{name}/.*/attachments/'",
        f'parameters = {{ "path.id" = "{number}", "path.name" = "a.txt" }}',
    ]


@pytest.mark.parametrize(
    ("phases", "examples"),
    [
        pytest.param("fuzzing", 3, marks=pytest.mark.any_database),
        pytest.param("coverage,fuzzing", 20, marks=pytest.mark.soak),
    ],
)
@pytest.mark.exhaustive
def test_schemathesis_finds_no_fault(node, tmp_path, phases, examples):
    node.serve()
    key = node.run("token", "admin").stdout.strip()
    (tmp_path / "schemathesis.toml").write_text(configuration(node, key))
    command = [
        sys.executable, "-c", "from schemathesis.cli import schemathesis; schemathesis()",
        "run", f"{node.url}/api/schema", "--header", f"Authorization: Bearer {key}",
        "--checks", CHECKS, "--phases", phases, "--max-examples", str(examples), "--seed", "1",
        "--generation-database", "none", "--suppress-health-check", "all", "--no-shrink",
        "--request-timeout", "120", "--no-color",
    ]  # fmt: skip
    environment = node.environment | {"NO_PROXY": "127.0.0.1", "no_proxy": "127.0.0.1"}
    ran = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    print(ran.stdout[-3000:])
    assert ran.returncode == 0, ran.stdout + ran.stderr
    operations = sum(map(len, node.get("/api/schema").json()["paths"].values()))
    assert re.search(rf"Tested: {operations}\b", ran.stdout)
    assert "Traceback" not in node.log.read_text()
