"""What a workbook's cells and dates do to an import."""

import xlsxwriter

from catalog.formats.probe import Probe
from catalog.imports.options import ImportOptions
from catalog.imports.table_files import find_tables, read_table
from catalog.laws.models import Law
from tests.support.catalog import codes, counts

URN = "urn:lex:br:federal:lei:1990-09-11;8078"
OPTIONS = ("--collection=x", "--extend-profile")


def workbook(path, summary):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["urn", "ementa", "link"])
        sheet.write(1, 0, URN)
        sheet.write_formula(1, 1, "=Z1", None, summary)
        sheet.write_url(1, 2, "https://example.org/8078", string="abrir")
        draft = book.add_worksheet("rascunho")
        draft.write_column(0, 0, ["urn", URN + "9"])
        draft.hide()
    return path


def test_an_error_cell_leaves_the_published_version(acervo, tmp_path):
    report = acervo("import", workbook(tmp_path / "a.xlsx", "Consumidor."), *OPTIONS)
    assert counts(report) == {"created": 1}
    assert "sheet-hidden" in codes(report, "warning")
    report = acervo("import", workbook(tmp_path / "a.xlsx", "#REF!"), *OPTIONS)
    assert (counts(report), codes(report)) == ({"rejected": 1}, ["cell-error"])
    law = Law.objects.get()
    assert law.summary == "Consumidor."
    assert "https://example.org/8078" in law.content


def test_a_row_read_month_first_knows_its_day_first_key(db, tmp_path):
    (path := tmp_path / "a.csv").write_text(
        "locality,authority,type,date,number\nbr,federal,lei,9/11/1990,8078\n"
    )

    def read(dates):
        options = ImportOptions("law", dates=dates)
        (table,), _ = find_tables(Probe(path), options)
        return table.kind, list(read_table(table, options))[-1]

    (kind, before), (_, after) = read("dmy"), read("mdy")
    assert "1990-09-11" in kind.key(after.content)
    assert kind.key(before.content) in after.former_keys
