import datetime
import io
import json

import pytest
import xlsxwriter
import xlwt
from django.core.management import CommandError, call_command
from odf import opendocument, table, text

from catalog.laws.models import Law
from catalog.records.models import Record, Rejection
from tests.support.catalog import CITY, codes, counts
from tests.support.lexml import URN, WHOLE

ROWS = [
    ["Localidade", "AUTORIDADE", "Tipo", "Data", "Número", "Ementa"],
    [
        "Brasil",
        "Federal",
        "Lei",
        "11/09/1990",
        "8.078",
        "Proteção do consumidor; “defesa”, e mais.",
    ],
    [
        "Feira de Santana - BA",
        "Municipal",
        "Lei Complementar",
        "1º de março de 2001",
        "nº 7/2001",
        "Ação",
    ],
]
EXPECTED = [
    ("urn:lex:br:federal:lei:1990-09-11;8078", ROWS[1][5]),
    (f"urn:lex:{CITY}:municipal:lei.complementar:2001-03-01;7", "Ação"),
]


def delimited(delimiter=",", encoding="utf-8", ending="\n", above=""):
    lines = [delimiter.join(f'"{cell}"' for cell in row) for row in ROWS]
    return (above + (ending * 2).join(lines) + ending).encode(encoding)


def xlsx():
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"default_date_format": "dd/mm/yy"}) as book:
        book.add_worksheet("Leia-me").write(0, 0, "Lista de leis")
        sheet = book.add_worksheet()
        sheet.write(0, 1, "Câmara Municipal")
        typed = [*ROWS[1][:3], datetime.date(1990, 9, 11), 8078.0, ROWS[1][5]]
        for number, row in enumerate([ROWS[0], typed, ROWS[2]], 2):
            sheet.write_row(number, 1, row)
    return content.getvalue()


def xls():
    book, content = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Leis")
    for number, row in enumerate(ROWS):
        for position, cell in enumerate(row):
            sheet.write(number, position, cell)
    book.save(content)
    return content.getvalue()


def ods():
    book, sheet, content = (
        opendocument.OpenDocumentSpreadsheet(),
        table.Table(name="Leis"),
        io.BytesIO(),
    )
    for row in ROWS:
        sheet.addElement(line := table.TableRow())
        for value in row:
            line.addElement(cell := table.TableCell(valuetype="string"))
            cell.addElement(text.P(text=value))
    book.spreadsheet.addElement(sheet)
    book.write(content)
    return content.getvalue()


OBJECTS = [dict(zip(ROWS[0], row, strict=True)) for row in ROWS[1:]]
SAVED = {
    "csv": delimited,
    "bom": lambda: delimited(";", "utf-8-sig", "\r\n"),
    "windows": lambda: delimited(
        ";", "cp1252", "\r\n", "Relatório de leis\r\nEmitido em 2020;;\r\n\r\n"
    ),
    "unicode text": lambda: delimited("\t", "utf-16", "\r\n"),
    "old mac": lambda: delimited(ending="\r"),
    "sep hint": lambda: delimited("|", above="sep=|\n"),
    "xlsx": xlsx,
    "xls": xls,
    "ods": ods,
    "json": lambda: json.dumps(OBJECTS).encode(),
    "wrapped json": lambda: json.dumps({"count": 2, "results": OBJECTS}).encode("utf-16"),
    "json lines": lambda: "\n".join(map(json.dumps, OBJECTS)).encode(),
}


@pytest.fixture
def load(acervo, tmp_path):
    def run(content, *options):
        path = tmp_path / "leis.dat"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return acervo("import", path, "--collection", "camara", "--extend-profile", *options)

    return run


@pytest.mark.parametrize("form", SAVED)
def test_a_list_reads_the_same_however_it_was_saved(load, form):
    assert counts(load(SAVED[form]())) == {"created": 2}
    assert list(Law.objects.order_by("pk").values_list("urn", "summary")) == EXPECTED
    assert counts(load(delimited())) == {"unchanged": 2}


@pytest.mark.parametrize(
    "content", [f"{URN}\n{URN}2\n", f"chave,ementa\n{URN},a\n{URN}2,b\n", f"x\n{URN}\n{URN}2"]
)
def test_a_column_of_urns_is_known_by_its_content(load, content):
    assert counts(load(content)) == {"created": 2}


def test_defaults_and_mapping_and_unused_columns(load):
    options = ["--default", "locality=Feira de Santana/BA", "--default", "type=lei"]
    report = load(
        "Ato,ano,Assunto,Gaveta\n12,1999,Feiras,B\n",
        *options,
        "--map",
        "ato=number",
        "--map",
        "Assunto=summary",
    )
    assert Law.objects.values_list("urn", "summary").get() == (
        f"urn:lex:{CITY}:municipal:lei:1999;12",
        "Feiras",
    )
    assert [p["field"] for p in report["problems"] if p["code"] == "column-unused"] == ["Gaveta"]
    assert "authority-assumed" in codes(report, "warning")


def test_a_bad_row_costs_that_row_and_names_its_place(load):
    report = load(
        delimited() + b'Brasil,Federal,Lei,31/02/1990,,x\nBrasil,Federal,Lei,1991,5,"open\n'
    )
    assert (counts(report), report["status"]) == ({"created": 2, "rejected": 2}, 1)
    found = [
        (p["row"], p["field"], p["code"]) for p in report["problems"] if p["severity"] == "error"
    ]
    assert found == [
        (6, "date", "date-impossible"),
        (6, "number", "part-missing"),
        (7, "", "row-unreadable"),
    ]
    assert Rejection.objects.get(row=6).cells["Data"] == "31/02/1990"


def test_american_dates_are_read_so_only_when_the_column_proves_it(load):
    report = load(
        "local,autoridade,tipo,data,numero\nbr,federal,lei,9/11/1990,1\nbr,federal,lei,7/13/1990,2\n"
    )
    assert "month-first" in codes(report, "warning")
    assert sorted(Law.objects.values_list("date", flat=True)) == ["1990-07-13", "1990-09-11"]


@pytest.mark.parametrize(
    ("content", "options", "code"),
    [
        (b"", [], "file-empty"),
        (b"\x89PNG\r\n" + b"\0" * 5000, [], "file-unknown"),
        (b"PK\x03\x04 cut short", [], "workbook-unreadable"),
        (b'[{"urn": ', [], "json-malformed"),
        (b"foo,uf\n1,BA\n", [], "file-unknown"),
        (delimited(), ["--map", "Nope=title"], "column-missing"),
        (delimited(), ["--default", "shoe=1"], "field-unknown"),
        (delimited(), ["--collection", "São Paulo"], "slug-invalid"),
    ],
)
def test_what_cannot_be_done_is_status_2_with_its_cause(load, content, options, code):
    report = load(content, *options)
    assert (report["status"], codes(report), report["read"]) == (2, [code], 0)


def test_a_missing_file_is_status_2(acervo):
    assert codes(acervo("import", "nowhere.csv")) == ["file-missing"]


def test_a_row_replaces_only_what_it_has_columns_for(load):
    load(WHOLE)
    before = Record.objects.get()
    assert counts(load(f"identifier,ementa\n{before.identifier},Nova.\n")) == {"updated": 1}
    after = Record.objects.get().data
    assert [text.value for text in after.texts_of("Ementa")] == ["Nova.", "Limits stalls."]
    assert (after.urn, after.items, after.relationships) == (
        before.data.urn,
        before.data.items,
        before.data.relationships,
    )


@pytest.mark.parametrize("form", ["csv", "tsv", "xlsx", "json", "oai_lexml"])
def test_importing_an_export_changes_nothing(load, tmp_path, form):
    load(WHOLE)
    load(f'urn,titulo,ementa,url\n{URN}9,=1+1,"a < b\n@c",www.example.org/lei 9.pdf\n')
    call_command("export", "--format", form, "-o", tmp_path / "export.out")
    exported = (tmp_path / "export.out").read_bytes()
    assert form not in ("csv", "tsv") or b'"\'=1+1"' in exported
    assert counts(load(exported)) == {"unchanged": 2}


@pytest.mark.parametrize(
    "options", [["--format", "doc"], ["--format", "csv", "--collection", "none"]]
)
def test_an_export_that_cannot_be_made_is_status_2(db, options):
    with pytest.raises(CommandError) as failure:
        call_command("export", *options)
    assert failure.value.returncode == 2
