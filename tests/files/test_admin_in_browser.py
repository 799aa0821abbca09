"""The “Files” panel in Chromium."""

import pytest
from playwright.sync_api import expect

from tests.support.browser import log_in
from tests.support.documents import docx, pdf

DROP = """([name, text]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], name));
  document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""
PATIENCE = {"timeout": 60_000}


def chosen(name, data):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": data}


@pytest.mark.any_database
@pytest.mark.exhaustive
def test_a_thesis_is_deposited_with_its_files_in_one_step(node, new_page, tmp_path):
    (tmp_path / "a.csv").write_text('título,autor,grau,ano\nMarés,"Lima, Ana",Mestrado,2004\n')
    node.run("import", tmp_path / "a.csv", "--kind", "thesis", "--collection", "teses")
    page, violations = new_page(locale="pt-BR"), []
    page.on("console", lambda line: "Security Policy" in line.text and violations.append(line.text))
    log_in(page, node.serve())
    page.goto(f"{node.url}/admin/theses/thesis/add/")
    page.fill("#id_title", "Ventos do litoral")

    # The upload is held back, to see the form while it lasts.
    held = []
    page.route("**/upload-file/", lambda route: held.append(route), times=1)
    files = [chosen("tese.pdf", pdf("Ventos")), chosen("vazio.pdf", b"")]
    page.set_input_files("[name=held-new]", [*files, chosen("ficha.docx", docx("Ficha"))])
    expect(page.locator(".uploads progress")).to_have_count(3)
    page.click("[name=_continue]")
    expect(page.get_by_role("alert")).to_contain_text("Ainda há arquivos sendo enviados")
    held[0].continue_()
    page.evaluate(DROP, ["dados.txt", "Velocidade do vento"])
    expect(page.locator(".files .name")).to_have_text(
        ["tese.pdf", "ficha.docx", "dados.txt"], **PATIENCE
    )
    expect(page.locator(".uploads .failed")).to_contain_text("vazio.pdf")

    thesis = page.get_by_role("group", name="tese.pdf")
    thesis.get_by_label("Quem pode baixar").select_option("embargoed")
    thesis.get_by_label("Abre em").fill("2099-01-31")
    page.get_by_role("group", name="ficha.docx").get_by_label("Remover").check()
    page.click("[name=_continue]")
    expect(page.locator(".errornote")).to_be_visible(**PATIENCE)
    page.fill("#id_author", "Souza, Bia")
    page.select_option("#id_degree", "master")
    page.fill("#id_date", "2020")
    page.click("[name=_continue]")
    page.wait_for_url("**/change/")
    [record] = node.get("/api/v1/theses/", title="Ventos do litoral").json()["results"]
    assert [(file["name"], file["access"], file["embargo"]) for file in record["attachments"]] == [
        ("tese.pdf", "embargoed", "2099-01-31"),
        ("dados.txt", "open", ""),
    ]

    page.set_viewport_size({"width": 360, "height": 740})
    newer = pdf("Ventos, segunda versão")
    thesis.locator("[type=file]").set_input_files(chosen("corrigida.pdf", newer))
    expect(thesis).to_contain_text("Nova versão recebida", **PATIENCE)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.click("[name=_save]")
    page.wait_for_url("**/thesis/")
    address = f"/records/{record['id']}/files/tese.pdf"
    assert page.request.get(node.url + address).body() == newer
    assert node.get(address).status_code == 403
    assert violations == []

    plain = new_page(java_script_enabled=False, locale="pt-BR")
    plain.context.add_cookies(page.context.cookies())
    plain.goto(f"{node.url}/admin/theses/thesis/{record['id']}/change/")
    plain.set_input_files("[name=held-new]", chosen("ata.pdf", pdf("Ata")))
    plain.select_option("[name=held-new-access]", "restricted")
    plain.click("[name=_save]")
    plain.wait_for_url("**/thesis/")
    assert node.get(f"/records/{record['id']}/files/ata.pdf").status_code == 403
