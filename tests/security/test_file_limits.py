"""Files past a limit get a quick, clear refusal from a process whose memory and time are capped."""

import json
import resource
import socket
import struct
import subprocess
import zipfile

import pytest
import xlsxwriter
import xlwt

from catalog.records.models import Record, Rejection
from tests.support.catalog import CITY, codes, counts

MEMORY = 1_500_000_000
CPU_SECONDS = 30
URN = f"urn:lex:{CITY}:municipal:lei:2020-03-04;1"
ODF = "urn:oasis:names:tc:opendocument:xmlns"


def lexml(summary, doctype=""):
    return (
        f'{doctype}<LexML xmlns="http://www.lexml.gov.br/oai_lexml">'
        '<Item formato="text/html" idPublicador="7">https://camara.example.org/1</Item>'
        f"<DocumentoIndividual>{URN}</DocumentoIndividual><Epigrafe>Lei 1</Epigrafe>"
        f"<Ementa>{summary}</Ementa></LexML>"
    )


def workbook(path, *cells):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        for cell in ((0, 0, "urn"), (1, 0, URN), *cells):
            sheet.write(*cell)


def archive(path, members):
    """Members map names to lists of pieces."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, pieces in members.items():
            with packed.open(name, "w") as member:
                for piece in pieces:
                    member.write(piece)


def padded_workbook(path, megabytes=120):
    workbook(path)
    with zipfile.ZipFile(path) as original:
        members = {name: [original.read(name)] for name in original.namelist()}
    start, end = members["xl/sharedStrings.xml"][0].split(b">urn<")
    members["xl/sharedStrings.xml"] = [start, b">", *[b"a" * 10**6] * megabytes, b"<", end]
    archive(path, members)


def workbook_that_hides_its_size(path):
    padded_workbook(path, 500)
    with zipfile.ZipFile(path) as packed:
        size = packed.getinfo("xl/sharedStrings.xml").file_size
    path.write_bytes(path.read_bytes().replace(struct.pack("<I", size), struct.pack("<I", 999)))


def repeated_ods(path):
    content = (
        f'<office:document-content xmlns:office="{ODF}:office:1.0" xmlns:table="{ODF}:table:1.0" '
        f'xmlns:text="{ODF}:text:1.0"><office:body><office:spreadsheet>'
        '<table:table table:name="a"><table:table-row table:number-rows-repeated="5000">'
        '<table:table-cell table:number-columns-repeated="1000" office:value-type="string">'
        f"<text:p>{'a' * 10_000}</text:p></table:table-cell></table:table-row></table:table>"
        "</office:spreadsheet></office:body></office:document-content>"
    )
    members = {
        "mimetype": [b"application/vnd.oasis.opendocument.spreadsheet"],
        "META-INF/manifest.xml": [b"<manifest/>"],
        "content.xml": [content.encode()],
    }
    archive(path, members)


def sparse_xls(path):
    book = xlwt.Workbook()
    for number in range(3):
        sheet = book.add_sheet(str(number))
        sheet.write(0, 0, "urn")
        sheet.write(65535, 255, "x")
    book.save(path)


def laughs(path):
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(10))
    path.write_text(lexml("&e10;", f'<!DOCTYPE LexML [<!ENTITY e0 "ha">{entities}]>'))


def text(content):
    return lambda path: path.write_text(content())


FILES = {
    "padded.xlsx": (padded_workbook, "unpacks-too-large"),
    "corners.xlsx": (lambda path: workbook(path, (1048575, 16383, "x")), "workbook-too-large"),
    "corners.xls": (sparse_xls, "workbook-too-large"),
    "repeated.ods": (repeated_ods, "workbook-too-large"),
    "deep.xml": (text(lambda: lexml("<a>" * 100_000 + "</a>" * 100_000)), "xml-too-large"),
    "long.xml": (text(lambda: lexml("a" * 11_000_000)), "xml-too-large"),
    "crowded.xml": (text(lambda: lexml("<a/>" * 600_000)), "xml-too-large"),
    "laughs.xml": (laughs, "xml-too-large"),
    "field.xml": (text(lambda: lexml("a " * 1_100_000)), "record-too-large"),
    "cell.csv": (text(lambda: f"urn,ementa\n{URN},{'a' * 1_100_000}\n"), "row-unreadable"),
    "line.csv": (text(lambda: "urn,ementa\n" + "a," * 6_000_000), "line-too-long"),
    "deep.json": (text(lambda: '[{"urn":' + "[" * 200_000 + "]" * 200_000 + "}]"), "json-too-deep"),
}


def capped():
    resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_SECONDS, CPU_SECONDS))


def errors_by_file(node, files):
    for name, (make, _) in files.items():
        make(node.home.parent / name)
    command = ["import", *files, "--collection", "c", "--extend-profile", "--json"]
    process = node.start(
        *command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, preexec_fn=capped
    )
    stdout, stderr = process.communicate()
    assert process.returncode in (1, 2) and "Traceback" not in stderr, stderr[-3000:]
    report = json.loads(stdout)
    assert report["created"] == 0
    errors = [each for each in report["problems"] if each["severity"] == "error"]
    return {name: [each["code"] for each in errors if each["file"] == name] for name in files}


@pytest.mark.any_database
@pytest.mark.exhaustive
def test_each_file_past_a_limit_is_refused_by_name(node):
    found = errors_by_file(node, FILES)
    assert {name: found[name] for name, (_, code) in FILES.items() if code not in found[name]} == {}


@pytest.mark.soak
def test_a_workbook_that_lies_about_its_size_is_refused_too(node):
    found = errors_by_file(node, {"lying.xlsx": (workbook_that_hides_its_size, "")})
    assert found["lying.xlsx"] in (["workbook-too-large"], ["workbook-unreadable"])


def test_what_users_really_bring_is_within_the_limits(acervo, council, tmp_path):
    (tmp_path / "long.xml").write_text(lexml("palavra " * 100_000))
    assert counts(acervo("import", tmp_path / "long.xml")) == {"created": 1}
    # A note that strayed to the last row of a sheet.
    workbook(tmp_path / "stray.xlsx", (0, 1, "url"), (1_048_575, 5, "fim"))
    report = acervo("import", tmp_path / "stray.xlsx", "--collection", council.collection.slug)
    assert report["read"] == 2 and "workbook-too-large" not in codes(report)


@pytest.mark.parametrize(
    "doctype",
    [
        '<!DOCTYPE LexML [<!ENTITY x SYSTEM "{file}">]>',
        '<!DOCTYPE LexML [<!ENTITY x SYSTEM "{url}">]>',
        '<!DOCTYPE LexML [<!ENTITY % p SYSTEM "{dtd}"> %p;]>',
        '<!DOCTYPE LexML SYSTEM "{dtd}">',
        '<!DOCTYPE LexML SYSTEM "{url}">',
    ],
)
def test_no_external_entity_is_read(acervo, council, tmp_path, doctype):
    (tmp_path / "private").write_text("sigiloso")
    (tmp_path / "dtd").write_text('<!ENTITY x "sigiloso">')
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.setblocking(False)
        places = {
            "file": (tmp_path / "private").as_uri(),
            "dtd": (tmp_path / "dtd").as_uri(),
            "url": f"http://127.0.0.1:{listener.getsockname()[1]}/x",
        }
        (tmp_path / "law.xml").write_text(lexml("antes &x; depois", doctype.format(**places)))
        report = acervo("import", tmp_path / "law.xml")
        with pytest.raises(BlockingIOError):
            listener.accept()
    assert report["read"] or codes(report)
    assert (
        "sigiloso"
        not in f"{report}{list(Record.objects.values())}{list(Rejection.objects.values())}"
    )
