import pytest
from playwright.sync_api import expect

from tests.support.browser import log_in
from tests.support.documents import pdf
from tests.support.folders import laws_sheet, write, zip_of


@pytest.mark.any_database
@pytest.mark.exhaustive
def test_a_librarian_sends_a_sheet_with_a_zip_beside_it(node, new_page, tmp_path):
    sheet = laws_sheet(r"C:\Leis\criação.pdf", "falta.pdf", "")
    files = {"Leis/Criação.pdf": pdf("um"), "lei-3-2020.pdf": pdf("três"), "lei-9.pdf": pdf("nove")}
    write(tmp_path, {"leis.csv": sheet, "a.zip": zip_of(files), "cut.zip": zip_of(files)[:-40]})
    node.python(
        "from catalog.records.models import Collection\n"
        "Collection.objects.create(slug='c', name='Câmara')"
    )
    page = new_page(locale="pt-BR")
    log_in(page, node.serve())

    page.goto(f"{node.url}/admin/imports/upload/add/")
    for archive in ("cut.zip", "a.zip"):
        page.set_input_files("#id_file", tmp_path / "leis.csv")
        page.set_input_files("#id_beside", tmp_path / archive)
        page.get_by_role("button", name="Enviar").click()
        if archive == "cut.zip":
            expect(page.locator(".errorlist")).to_contain_text("danificado", timeout=60_000)
            expect(page.get_by_text("não foram recebidos")).to_be_hidden()
    page.check("#id_extend_profile")
    page.click("[name=preview]")
    expect(page.locator("#forecast .files")).to_have_text("2 arquivos", timeout=60_000)
    page.click("[name=start]")
    expect(page.locator("#state")).to_have_text("Concluída", timeout=60_000)
    expect(page.locator(".problems")).to_contain_text("“lei-9.pdf” não foi anexado")
    assert page.request.get(f"{node.url}/records/1/files/Criação.pdf").body() == pdf("um")
