import pytest

from catalog.records.models import Collection, Record, Revision
from tests.support.rest import Caller, administrator, editor, faults

THESIS = {
    "title": "Mapeamento de veredas por radar",
    "author": "Buriti, Caetano",
    "advisor": ["Quaresma, Iolanda"],
    "committee": ["Valadão, Marisol (presidente)"],
    "degree": "Mestrado em Sensoriamento Remoto",
    "institution": "Universidade Imaginária (UI)",
    "date": "14/03/2019",
    "language": "Português",
    "abstract": "Delimita as áreas úmidas. ABSTRACT: Outlines the wetlands.",
    "keywords": "veredas; radar",
    "url": "https://teses.example.org/1.pdf",
}


@pytest.fixture
def librarian(db):
    return editor(Collection.objects.create_named("Biblioteca"))


def test_a_thesis_is_posted_with_the_columns_names(librarian):
    made = librarian.post("theses/", THESIS)
    assert (made["degree"], made["programme"]) == ("master", "Sensoriamento Remoto")
    assert (made["date"], made["language"], made["collection"]) == (
        "2019-03-14",
        "pt",
        "biblioteca",
    )
    assert (made["author"], made["keywords"]) == (["Buriti, Caetano"], ["veredas", "radar"])
    assert [each["language"] for each in made["abstracts"]] == ["pt", "en"]
    path = f"theses/{made['id']}/"
    librarian.put(path, Caller().get(path))
    librarian.put(path, THESIS)
    assert librarian.post("theses/bulk/", [THESIS], 200)["unchanged"] == 1
    assert Revision.objects.count() == 1


def test_a_patch_changes_only_what_it_names(librarian):
    made = librarian.post("theses/", THESIS)
    path = f"theses/{made['id']}/"
    files = [{"url": "https://a.example.org/", "format": "text/html", "access": "Restrito"}]
    changed = librarian.patch(path, {"advisor": "Ipê, Dandara", "files": files, "year": 2020})
    differing = {name for name in made if made[name] != changed[name]} - {"datestamp"}
    assert differing == {"advisor", "files", "url", "year", "date"}
    assert changed["files"] == files
    abstracts = [{"value": "Outro.", "language": "es"}]
    assert librarian.put(path, changed | {"abstracts": abstracts})["abstracts"] == abstracts


@pytest.mark.parametrize("change", [{"title": ""}, {"author": []}, {"date": "31/02/2019"}])
def test_errors_come_by_field(librarian, change):
    assert [field for field, _ in faults(librarian.post("theses/", THESIS | change, 400))] == [
        *change
    ]


def test_a_hidden_thesis_is_for_its_editors_only(librarian):
    made = librarian.post("theses/", THESIS | {"visibility": "hidden"})
    path = f"theses/{made['id']}/"
    assert librarian.all("theses/") == [made]
    assert librarian.put(path, THESIS)["status"] == "hidden"
    for other in (Caller(), editor(Collection.objects.create_named("Outra"))):
        other.get(path, 404)
        assert other.all("theses/") == other.all("theses/", changed_since="2001-01-01") == []
    librarian.delete(path)
    Caller().get(path, 404)


def test_a_thesis_that_is_hidden_later_is_a_deletion_that_tells_nothing(librarian):
    path = f"theses/{librarian.post('theses/', THESIS)['id']}/"
    librarian.patch(path, {"visibility": "hidden"})
    assert "radar" not in str(Caller().get(path, 410))
    guesses = [Caller().all("theses/", changed_since="2001-01-01", year=y) for y in (2019, 1900)]
    assert guesses[0] == guesses[1] and [each["deleted"] for each in guesses[0]] == [True]


def test_filters(librarian):
    wanted = librarian.post("theses/", THESIS)["id"]
    librarian.post("theses/", {"title": "Tide models", "author": "Guará, Noemi", "language": "en"})
    queries = {name: THESIS[name] for name in ("title", "author", "date", "language", "url")} | {
        "advisor": "Iolanda Quaresma",
        "committee": "Marisol",
        "degree": "Mestrado",
        "programme": "sensoriamento remoto",
        "institution": "(UI)",
        "year": 2019,
    }
    for name, value in queries.items():
        assert [each["id"] for each in Caller().all("theses/", **{name: value})] == [wanted], name


def test_real_theses_can_be_put_back(acervo, data):
    files = [p for p in (data / "theses").rglob("*") if p.is_file() and p.stat().st_size < 100_000]
    acervo("import", *files, "--kind", "thesis")
    admin, revisions = administrator(), Revision.objects.count()
    theses = admin.all("theses/", page_size=1000)
    assert len(theses) == Record.objects.count() > 20
    assert admin.post("theses/bulk/", theses, 200)["unchanged"] == len(theses)
    assert Revision.objects.count() == revisions
