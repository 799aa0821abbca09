import pytest
from playwright.sync_api import expect

from tests.support.browser import log_in

SET_UP = """
from django.contrib.auth.models import User
from catalog.comics.models import Collector
from catalog.records.models import Collection, Record
own = Collection.objects.create(slug="gibis", name="Gibis de teste")
Collector.objects.create(collection=own)
own.editors.add(User.objects.create_user("collector", password="a long phrase", is_staff=True))
print(Record.objects.get().admin_url)
"""
SHEET = (
    "Minha coleção\r\n\r\nRevista;Qual;Editora;Ano;Preço pago\r\n"
    "Capitão Açaí;12;Edições Maré;1999;37,50\r\nCapitão Açaí;13;Edições Maré;1999;41,00\r\n"
)


@pytest.mark.any_database
@pytest.mark.exhaustive
def test_a_collector_uploads_a_sheet_and_reaches_only_their_own_items(node, page, tmp_path):
    (tmp_path / "other.csv").write_text("title,publisher,date,language\nAlheio,Outra,2001,por\n")
    node.run("import", tmp_path / "other.csv", "--kind", "comic", "--collection", "other")
    someone_elses = node.python(SET_UP)
    (tmp_path / "lista.csv").write_bytes(SHEET.encode("cp1252"))
    log_in(page, node.serve(), "collector", "a long phrase")

    page.goto(f"{node.url}/admin/imports/upload/add/")
    page.set_input_files("#id_file", tmp_path / "lista.csv")
    page.get_by_role("button", name="Send").click()
    page.get_by_label("Revista", exact=True).select_option("title")
    page.get_by_label("Qual", exact=True).select_option("number")
    page.fill("#id_default_language", "português")
    page.get_by_role("button", name="Update the preview").click()
    expect(page.locator("#first-records")).to_contain_text("Capitão Açaí #12", timeout=60_000)
    page.get_by_role("button", name="Import the file").click()
    expect(page.locator("#state")).to_have_text("Imported", timeout=60_000)
    expect(page.locator(".attention")).to_contain_text("2 new")

    page.goto(f"{node.url}/search?q=capitao+acai+13")
    page.get_by_role("link", name="Capitão Açaí #13").click()
    expect(page.locator("main")).to_contain_text("Gibis de teste", timeout=60_000)
    assert "41,00" not in page.content()

    for path in ("/admin/comics/comic/", someone_elses, someone_elses.replace("change", "history")):
        page.goto(node.url + path)
        assert "Alheio" not in page.content()
