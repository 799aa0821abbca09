"""The public site in Chromium, on the demo catalog, with no request outside loopback."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.support.nodes import POSTGRES, Databases, copy_of

pytestmark = pytest.mark.any_database
expect.set_options(timeout=60_000)

CONSUMER_CODE = "urn:lex:br:federal:lei:1990-09-11;8078"
HOLDS_A_PDF = "urn:lex:br:federal:lei:1991-01-08;8159"
PHONE = {"width": 360, "height": 740}
STANDARDS = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]


@pytest.fixture(scope="module")
def site(migrated, tmp_path_factory):
    databases = Databases(POSTGRES)
    node = copy_of(migrated, tmp_path_factory.mktemp("site") / "home", databases)
    yield node.serve("--demo")
    node.kill()
    databases.drop_all()


def test_searching_narrowing_and_citing_with_no_script(site, new_page):
    page = new_page(java_script_enabled=False, viewport=PHONE)
    page.goto(site.url)
    page.fill("[name=q]", "consumidorr")
    page.press("[name=q]", "Enter")
    page.get_by_role("link", name="consumidor", exact=True).click()
    expect(page.locator("mark").first).to_have_text(re.compile("consumidor", re.I))
    page.locator("#facet-type .choose", has_text="Decreto").click()
    expect(page.locator(".result h2")).to_have_text([re.compile("Decreto nº 2.181")])
    page.locator(".chip").click()
    page.get_by_role("link", name="Exclude Decreto").click()
    page.fill("[name=year_to][type=number]", "1990")
    page.get_by_role("button", name="Apply").click()
    expect(page.locator(".chip")).to_have_text(
        [re.compile("not Decreto"), re.compile("until 1990")]
    )
    page.get_by_role("link", name="Lei nº 8.078").click()
    expect(page.locator("#reference")).to_contain_text("BRASIL. Lei nº 8.078, de 11 de setembro")
    expect(page.get_by_role("button", name="Copy the citation")).to_be_hidden()


def test_suggestions_copying_resolving_and_the_language_switch(site, new_page):
    page = new_page(permissions=["clipboard-read", "clipboard-write"])
    page.goto(site.url)
    page.get_by_role("combobox").fill("lei 8.078/90")
    expect(page.get_by_role("option").first).to_contain_text("Lei nº 8.078")
    assert violations(page) == []
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Copy the citation").click()
    expect(page.get_by_role("button", name="Copied")).to_be_visible()
    assert page.evaluate("navigator.clipboard.readText()").startswith("BRASIL. Lei nº 8.078")

    page.get_by_role("link", name="Resolver").click()
    page.locator("main [name=q]").fill("Código de Defesa do Consumidor")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_contain_text("Lei nº 8.078")

    here = page.url
    page.get_by_role("link", name="Português").click()
    expect(page.locator("html")).to_have_attribute("lang", "pt-br")
    expect(page.get_by_role("button", name="Copiar a referência")).to_be_visible()
    assert page.url == here
    page.goto(site.url)
    page.get_by_role("link", name="English").click()
    expect(page.locator("html")).to_have_attribute("lang", "en")

    brazilian = new_page(locale="pt-BR")
    brazilian.goto(site.url)
    expect(brazilian.get_by_role("contentinfo")).to_contain_text("Busca avançada")


@pytest.mark.exhaustive
def test_a_pdf_is_fetched_only_where_it_can_be_shown(site, new_page):
    def shows_pdf(page):
        asked = []
        page.on("request", lambda request: asked.append(request.url))
        page.goto(f"{site.url}/urn/{HOLDS_A_PDF}#document", wait_until="networkidle")
        is_framed = page.locator("#document iframe").is_visible()
        assert page.get_by_role("link", name="Open the PDF").is_visible() != is_framed
        assert any(url.endswith(".pdf") for url in asked) == is_framed
        return is_framed

    assert shows_pdf(new_page())
    assert not shows_pdf(new_page(viewport=PHONE))
    without_viewer = new_page()
    without_viewer.add_init_script(
        "Object.defineProperty(navigator, 'pdfViewerEnabled', {value: false})"
    )
    assert not shows_pdf(without_viewer)


def violations(page):
    only = {"type": "tag", "values": STANDARDS}
    found = Axe().run(page, options={"runOnly": only, "resultTypes": ["violations"]})
    return [
        (page.url, each["id"], each["nodes"][0]["html"][:200], each["nodes"][0]["failureSummary"])
        for each in found.response["violations"]
    ]


def public_pages(site, page):
    """One of each sort. The kinds' own pages are found by their links, so a new kind's are too."""
    yield from ("/", "/browse", "/browse/type?contains=lei&kind=law", "/nowhere", "/api/docs")
    yield from ("/search?q=de&page_size=4&page=2&kind=law&-type=decreto", "/search?q=consumidorr")
    yield from ("/search/advanced?year_to=x", "/resolve", "/resolve?q=lei+99999/2001")
    yield from (f"/urn/{CONSUMER_CODE}!art5", "/urn/urn:lex:br:federal:lei:1990")
    yield from ("/oai?verb=Identify", "/oai?verb=ListSets")
    yield from (f"/urn/{HOLDS_A_PDF}?page=2", "/search?q=capivara", "/comics/series/capivara-lunar")
    starts = ["/browse"]
    for kind in site.get("/api/v1/search").json()["facets"]["kind"]:
        hits = site.get("/api/v1/search", kind=kind["value"]).json()["results"]
        starts.append(max(hits, key=lambda hit: len(hit["copies"]))["url"].removeprefix(site.url))
        yield starts[-1]
    sorts = {}
    for start in starts:
        page.goto(site.url + start)
        for path in page.locator("main a[href^='/']").evaluate_all("a => a.map(e => e.pathname)"):
            if not re.match(r"/(search|browse|records|urn|oai|api|admin)", path):
                sorts.setdefault((path.split("/")[1], path.count("/")), path)
    yield from sorts.values()


def check_every_page(site, page):
    found = []
    page.on("console", lambda m: "Content Security" in m.text and found.append(m.text))
    for path in list(public_pages(site, page)):
        if "html" in site.get(path).headers["content-type"] or path.startswith("/oai"):
            assert page.goto(site.url + path).status in (200, 404), path
            found += violations(page)
            if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
                found.append((path, "scrolls sideways"))
    assert found == []
    # The checker itself is awake.
    page.evaluate("document.querySelector('main').append(document.createElement('button'))")
    assert "button-name" in [rule for _, rule, *_ in violations(page)]


@pytest.mark.exhaustive
def test_axe_finds_nothing_on_any_public_page_on_a_phone(site, new_page):
    check_every_page(site, new_page(viewport=PHONE))


@pytest.mark.soak
def test_axe_finds_nothing_in_the_dark_on_a_wide_screen(site, new_page):
    check_every_page(site, new_page(color_scheme="dark", locale="pt-BR"))
