import pytest

from catalog.comics.collectors import enrol
from catalog.records.models import Rendition, Revision
from tests.support.rest import Caller, administrator, editor, faults

COMIC = {
    "title": "Homem-Aranha",
    "number": "#12",
    "volume": 2,
    "publisher": "Editora Abril",
    "date": "[1985?]",
    "language": "Português",
    "country": "Brasil",
    "isbn": "0-306-40615-2",
    "pages": "48",
    "height": "19,5 cm",
    "colour": "colorido",
    "character": ["Homem-Aranha", "Tia May"],
    "writer": "Stan Lee e Steve Ditko",
    "illustrator": ["Romita, John"],
}
CONTACTS = [
    {"type": "email", "value": "ana@example.org"},
    {"type": "website", "value": "gibis.example.org", "public": True},
]


@pytest.fixture
def collector(db):
    return enrol("Ana Gibi")


@pytest.fixture
def ana(collector):
    return editor(collector.collection)


def test_a_comic_is_posted_with_the_columns_names(ana):
    made = ana.post("comics/", COMIC)
    read = {
        "number": "12",
        "date": "1985",
        "date_presumed": True,
        "language": ["por"],
        "isbn": ["0306406152"],
        "height": 19.5,
        "writer": ["Stan Lee", "Steve Ditko"],
        "collector": "Ana Gibi",
    }
    assert {name: made[name] for name in read} == read
    assert made["credits"][2] == {
        "role": "ill",
        "name": "",
        "forename": "John",
        "surname": "Romita",
    }
    path = f"comics/{made['id']}/"
    ana.put(path, Caller().get(path))
    ana.put(path, COMIC)
    assert ana.post("comics/bulk/", [COMIC], 200)["unchanged"] == 1
    assert Revision.objects.count() == 1
    assert ana.post("comics/", COMIC)["id"] != made["id"]


def test_a_role_or_the_whole_list_of_credits_is_edited(ana):
    made = ana.post("comics/", COMIC)
    path = f"comics/{made['id']}/"
    changed = ana.put(path, made | {"writer": ["Roger Stern"], "date": "1986"})
    assert (changed["writer"], changed["illustrator"]) == (["Roger Stern"], ["Romita, John"])
    assert changed["date_presumed"] is False
    changed = ana.put(path, changed | {"credits": [{"role": "inker", "name": "Jim Mooney"}]})
    assert (changed["writer"], changed["inker"]) == ([], ["Jim Mooney"])


@pytest.mark.parametrize(
    "change",
    [
        {"title": ""},
        {"publisher": None},
        {"date": "soon"},
        {"language": "xx-yy-zz"},
        {"isbn": "0306406153"},
        {"pages": 0},
        {"height": "nan"},
        {"credits": [{"role": "cook", "name": "A"}]},
        {"collector": "Someone Else"},
        {"price": 10},
    ],
)
def test_errors_come_by_field(ana, change):
    assert [field for field, _ in faults(ana.post("comics/", COMIC | change, 400))] == [*change]


def test_an_administrator_names_the_collector(collector):
    admin = administrator()
    for name in ("ana gibi", "ana-gibi", collector.pk):
        assert admin.post("comics/", COMIC | {"collector": name})["collection"] == "ana-gibi"
    admin.post("comics/", COMIC | {"collector": "Nova", "title": ""}, 400)
    assert len(Caller().all("collectors/")) == 1


def test_filters(ana):
    wanted = ana.post("comics/", COMIC)["id"]
    other = {"title": "Tex", "publisher": "Bonelli", "date": 1990, "language": "it"}
    administrator().post("comics/", other | {"collector": "Beto", "issn": "0378-5955"})
    queries = {name: COMIC[name] for name in ("number", "volume", "language", "country")} | {
        "title": "homem aranha",
        "publisher": "abril",
        "date": "1985",
        "year": 1985,
        "isbn": "978-0-306-40615-7",
        "character": "tia may",
        "creator": "Lee, Stan",
        "collector": "Ana Gibi",
    }
    for name, value in queries.items():
        assert [each["id"] for each in Caller().all("comics/", **{name: value})] == [wanted], name
    assert [each["title"] for each in Caller().all("comics/", issn="0378-5955")] == ["Tex"]


def test_real_comics_can_be_put_back_and_show_no_prices(acervo, data, tmp_path):
    sheet = tmp_path / "comics.csv"
    sheet.write_text(
        "title,publisher,date,language,purchase price,storage box\nTex,Globo,1990,pt,77.31,Caixa\n"
    )
    files = [data / "comics/clz_export_24col_EXCERPT.csv", *(data / "comics/xml").iterdir(), sheet]
    acervo("import", *files, "--collection", "ana", "--default", "language=eng")
    comics, revisions = Caller().all("comics/", page_size=1000), Revision.objects.count()
    assert len(comics) > 5 and comics[-1]["title"] == "Tex"
    assert "77.31" not in str(comics[-1]) and "Caixa" not in str(comics[-1])
    assert administrator().post("comics/bulk/", comics, 200)["unchanged"] == len(comics)
    assert Revision.objects.count() == revisions


def test_private_contacts_are_for_the_collectors_editors(ana, collector):
    path = f"collectors/{collector.pk}/"
    ana.post("comics/", COMIC)
    assert len(ana.patch(path, {"contacts": CONTACTS, "name": "Ana Nova"})["contacts"]) == 2
    stranger = editor(enrol("Beto").collection)
    for caller in (Caller(), stranger):
        public = str([caller.get(path), caller.get("collectors/"), caller.get("comics/")])
        assert "ana@" not in public and "https://gibis.example.org" in public
    harvested = Rendition.objects.get(prefix="pre_papuq").body
    assert "Ana Nova" in harvested and "gibis.example" in harvested and "ana@" not in harvested
    assert len(ana.put(path, Caller().get(path))["contacts"]) == 2
    stranger.patch(path, {"name": "x"}, 403)
    assert "contacts" in ana.patch(path, {"contacts": [{"type": "email", "value": "x"}]}, 400)
    assert "contacts" in ana.patch(path, {"contacts": [{"value": "x"}]}, 400)


def test_only_an_administrator_adds_and_deletes_collectors(ana, collector):
    ana.post("collectors/", {"name": "Beto"}, 403)
    ana.post("comics/", COMIC)
    admin = administrator()
    made = admin.post("collectors/", {"name": "Beto", "contacts": CONTACTS})
    assert (made["collection"], len(made["contacts"])) == ("beto", 2)
    admin.delete(f"collectors/{collector.pk}/", 409)
    admin.delete(f"collectors/{made['id']}/")
