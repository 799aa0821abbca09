"""Errors, links, early dates and hidden sheets, in each workbook; and the order of dates."""

import datetime
import struct
import zipfile

import pytest
import xlsxwriter
import xlwt
from odf import opendocument, style, table, text

from catalog.formats.links import is_web_address
from catalog.formats.probe import Probe
from catalog.formats.problems import InputError
from catalog.formats.tables.columns import Column
from catalog.formats.tables.table import Table, read_sheets, sample_lines

COLUMNS = [
    Column("title", ("título",)),
    Column("date", ("data", "published"), several=True, is_date=True),
    Column("summary"),
    Column("url", holds=is_web_address),
]
HEADER = ["title", "date", "summary", "Clique"]
PAGE, TEXT = "https://example.org/page", "https://example.org/1.pdf"


def read(path, dates="", chosen=None):
    sheet = read_sheets(Probe(path))[0]
    found = Table.find(sheet, sample_lines(sheet), COLUMNS, chosen)
    survey = found.survey(dates)
    return list(found.rows(survey)), [each.code for each in found.notices(survey)]


def xlsx(path):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row(2, 1, HEADER)
        sheet.write_url(3, 1, PAGE, string="Lei Áurea")
        sheet.write_number(3, 2, -4248, book.add_format({"num_format": "dd/mm/yyyy"}))
        sheet.write_formula(3, 3, "=NA()", None, "#N/A")
        sheet.write_url(3, 4, TEXT, string="abrir")
        hidden = book.add_worksheet("rascunho")
        hidden.write_row(0, 0, HEADER)
        hidden.hide()


def biff_link(row, column, target):
    """An HLINK record, which xlwt cannot write."""
    address = f"{target}\0".encode("utf-16-le")
    data = struct.pack("<4H", row, row, column, column)
    data += bytes.fromhex("d0c9ea79f9bace118c8200aa004ba90b") + struct.pack("<2I", 2, 3)
    data += bytes.fromhex("e0c9ea79f9bace118c8200aa004ba90b") + struct.pack("<I", len(address))
    return struct.pack("<2H", 0x1B8, len(data + address)) + data + address


def xls(path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("leis")
    for column, name in enumerate(HEADER, 1):
        sheet.write(2, column, name)
    sheet.write(3, 1, "Lei Áurea")
    sheet.write(3, 2, -4248, xlwt.easyxf(num_format_str="dd/mm/yyyy"))
    sheet.row(3).set_cell_error(3, "#N/A!")
    sheet.write(3, 4, "abrir")
    data = sheet.get_biff_data()
    links = biff_link(3, 1, PAGE) + biff_link(3, 4, TEXT)
    sheet.get_biff_data = lambda: data[:-4] + links + data[-4:]
    hidden = book.add_sheet("rascunho")
    hidden.write(0, 0, "title")
    hidden.visibility = 1
    book.save(path)


def ods(path):
    def cell(shown, target="", **attributes):
        node, paragraph = table.TableCell(**{"valuetype": "string"} | attributes), text.P()
        paragraph.addElement(text.A(href=target, text=shown) if target else text.Span(text=shown))
        node.addElement(paragraph)
        return node

    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="leis")
    sheet.addElement(empty := table.TableRow(numberrowsrepeated=2))
    empty.addElement(table.TableCell())
    failed = table.TableCell(valuetype="string", stringvalue="", formula="of:=NA()")
    failed.addElement(text.P(text="#N/A"))
    date = cell("13/05/88", valuetype="date", datevalue="1888-05-13")
    for cells in (map(cell, HEADER), [cell("Lei Áurea", PAGE), date, failed, cell("abrir", TEXT)]):
        sheet.addElement(line := table.TableRow())
        for each in (table.TableCell(), *cells):
            line.addElement(each)
    book.automaticstyles.addElement(unseen := style.Style(name="unseen", family="table"))
    unseen.addElement(style.TableProperties(display="false"))
    book.spreadsheet.addElement(sheet)
    book.spreadsheet.addElement(table.Table(name="rascunho", stylename=unseen))
    with path.open("wb") as file:
        book.write(file)


@pytest.mark.parametrize("write", [xlsx, xls, ods])
def test_cells_are_read_as_their_user_sees_them(tmp_path, write):
    write(path := tmp_path / "book")
    (sheet,) = read_sheets(Probe(path))
    assert sheet.hidden_beside == ("rascunho",)
    (row,), _ = read(path)
    assert row.number == 4
    assert row.fields == {
        "title": [("title", "Lei Áurea")],
        "date": [("date", "1888-05-13")],
        "url": [("Clique", TEXT)],
    }
    assert [(p.code, p.values) for p in row.problems] == [
        ("cell-error", {"column": "summary", "value": "#N/A"})
    ]


def test_hyperlink_formulas(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "book.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["title", "url", "summary"])
        sheet.write_row(1, 0, [f'=HYPERLINK("{PAGE}","A ""Lei""")', f'=HYPERLINK("{TEXT}")', -5])
        sheet.write_row(2, 0, [7, '=HYPERLINK("https://example.org/"&A3&".pdf", "abrir")'])
    rows, _ = read(path)
    assert [(row.get("title"), row.get("url"), row.get("summary")) for row in rows] == [
        ('A "Lei"', TEXT, "-5"),
        ("7", "https://example.org/7.pdf", ""),
    ]


def test_early_dates_count_from_the_workbooks_own_epoch(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "book.xlsx", {"date_1904": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["title", "date"])
        days = (datetime.date(1850, 6, 25) - datetime.date(1904, 1, 1)).days
        sheet.write_row(1, 1, [days], book.add_format({"num_format": "dd/mm/yyyy"}))
        sheet.write(1, 0, "Código Comercial")
    assert read(path)[0][0].get("date") == "1850-06-25"


def test_damaged_links_cost_a_warning_and_no_row(tmp_path):
    xlsx(whole := tmp_path / "whole")
    with zipfile.ZipFile(whole) as old, zipfile.ZipFile(tmp_path / "book", "w") as new:
        for name in old.namelist():
            new.writestr(name, b"<" if name.endswith("sheet1.xml.rels") else old.read(name))
    (row,), notices = read(tmp_path / "book")
    assert (row.get("title"), notices[0]) == ("Lei Áurea", "cell-details-unread")


def test_records_only_in_a_hidden_sheet(tmp_path):
    with xlsxwriter.Workbook(path := tmp_path / "book.xlsx") as book:
        book.add_worksheet()
        book.add_worksheet("dados").hide()
    with pytest.raises(InputError, match="not read: dados"):
        read(path)


@pytest.mark.parametrize(
    ("lines", "dates", "first", "warnings"),
    [
        ("title,date A,3/5/1998 B,4/2/1998", "", "3/5/1998", ["date-ambiguous"]),
        ("title,date A,03/05/1998", "", "03/05/1998", ["date-ambiguous"]),
        ("title,date A,3/5/1998 B,25/2/1998 C,2/25/1998", "", "3/5/1998", ["date-ambiguous"]),
        ("título,data A,3/5/1998", "", "3/5/1998", ["date-ambiguous"]),
        ("título,data A,03/05/1998", "", "03/05/1998", []),
        ("title,date A,3.5.1998 B,5/5/1998", "", "3.5.1998", []),
        ("title,date A,3/5/1998 B,25/2/1998", "", "3/5/1998", []),
        ("title,date A,3/5/1998 B,2/25/1998", "", "5/3/1998", ["month-first"]),
        ("title,date,published A,3/5/1998,2/25/1998", "", "5/3/1998", ["month-first"] * 2),
        ("title,date A,3/5/1998", "mdy", "5/3/1998", []),
        ("title,date A,3/5/1998 B,2/25/1998", "dmy", "3/5/1998", []),
    ],
)
def test_the_order_of_day_and_month(tmp_path, lines, dates, first, warnings):
    (path := tmp_path / "list.csv").write_text(lines.replace(" ", "\n"))
    rows, notices = read(path, dates)
    assert (rows[0].get("date"), notices) == (first, warnings)


def test_a_date_against_the_chosen_order_is_an_error(tmp_path):
    (path := tmp_path / "list.csv").write_text("title,date\nA,25/2/1998")
    ((problem,),) = (row.problems for row in read(path, "mdy")[0])
    assert (problem.code, problem.values) == ("date-order", {"value": "25/2/1998"})


def test_a_sheet_with_no_header_is_mapped_by_number(tmp_path):
    (path := tmp_path / "list.csv").write_text("Tatu,1,1990\nPaca,3,1991\n")
    rows, _ = read(path, chosen={"#1": "title", "#3": "date"})
    assert [(row.get("title"), row.get("date")) for row in rows] == [
        ("Tatu", "1990"),
        ("Paca", "1991"),
    ]
