import pytest
from django.core.management import call_command

from catalog.formats import xml
from catalog.formats.lexml.profile import Permissions, Rule, read_profile
from catalog.profiles.models import ProfileRule
from catalog.profiles.terms import current_vocabulary
from catalog.records.models import Record
from tests.support.catalog import CITY, codes, counts, law, published
from tests.support.lexml import PROFILE


def test_a_profile_survives_import_and_export_without_its_passwords(acervo, tmp_path):
    (tmp_path / "in.xml").write_text(PROFILE)
    assert counts(acervo("import", tmp_path / "in.xml")) == {"created": 1}
    call_command("export", "--format", "nbconfig", "-o", tmp_path / "out.xml")
    exported = (tmp_path / "out.xml").read_bytes()
    assert read_profile(xml.parse(exported)) == read_profile(xml.parse(PROFILE.encode()))
    assert b"abc123" not in exported
    assert counts(acervo("import", tmp_path / "out.xml")) == {"unchanged": 1}


def test_a_new_profile_replaces_the_rules_and_a_faulty_one_changes_nothing(acervo, tmp_path):
    path = tmp_path / "in.xml"
    path.write_text(PROFILE)
    acervo("import", path)
    path.write_text(PROFILE.replace('tipoPerfil="R"', 'tipoPerfil="X"'))
    report = acervo("import", path)
    assert report["status"] == 2
    assert "line 9" in report["problems"][0]["message"]
    path.write_text(PROFILE.replace("federal", "senado.federal"))
    assert codes(acervo("import", path), "warning") == ["rule-removed"]
    assert [rule.authority for rule in ProfileRule.objects.all()] == ["municipal", "senado.federal"]


def test_real_profiles_export_as_valid_files(acervo, data, assert_valid, tmp_path):
    assert acervo("import", data / "lexml/nbconfig")["status"] == 0
    call_command("export", "--format", "nbconfig", "-o", tmp_path / "out.xml")
    assert_valid((tmp_path / "out.xml").read_bytes())


@pytest.mark.parametrize(
    ("core", "use", "allowed"),
    [
        ("br:stf:acordao;re", "D", True),
        ("br:stf;turma.1:acordao;re", "D", True),
        ("br:stf;turma.1:acordao;re", "R", False),
        ("br:stf;turma.2:acordao;re", "D", False),
        ("br:stf:acordao", "D", False),
        ("br;bahia:stf:acordao;re", "D", False),
        ("BR:stf:acordao;re", "D", False),
    ],
)
def test_the_kits_matching_is_exact_with_one_fallback(core, use, allowed):
    rules = [Rule("br", "stf", "acordao;re"), Rule("br", "stf;turma.1", "acordao", "D")]
    assert (
        Permissions((1, rule) for rule in rules).allows(1, tuple(core.split(":")), use) == allowed
    )


def test_an_imported_vocabulary_relabels_published_records(acervo, tmp_path):
    published(law())
    (tmp_path / "localidade.csv").write_text(
        f"Lugares\n\nabout,prefLabel,faceta\n{CITY},Feira de Santana - BA,a\xa0b\xa0c\xa0d"
        "\nbr;x,Câmara,\n",
        "cp1252",
    )
    assert counts(acervo("import", tmp_path)) == {"created": 2}
    assert current_vocabulary().label("locality", "br;x") == "Câmara"
    assert "Feira de Santana - BA" in Record.objects.get().renditions.get(prefix="oai_dc").body
    assert counts(acervo("import", tmp_path)) == {"unchanged": 2}


@pytest.mark.parametrize("ending", ["csv", "rdf.xml"])
@pytest.mark.exhaustive
@pytest.mark.any_database
def test_the_official_vocabularies_are_read(acervo, data, ending):
    names = ["localidade", "autoridade", "tipoDocumento", "evento", "lingua", "tipoConteudo"]
    report = acervo("import", *(data / f"lexml/vocab/{name}.{ending}" for name in names))
    assert report["status"] == 0
    vocabulary = current_vocabulary()
    assert vocabulary.keys_named("locality", "Xique-Xique") == ["br;bahia;xique.xique"]
    assert vocabulary.keys_named("authority", "STF") == ["supremo.tribunal.federal"]
    assert vocabulary.term("type", "lei").facet_path == "Legislação::Lei"
    assert len(list(vocabulary.terms("event"))) == 14


def test_a_nickname_added_in_the_admin_finds_its_law_and_moves_no_datestamp(admin_client):
    [record] = published(law())
    assert admin_client.get("/api/v1/search?q=barracas").json()["count"] == 0
    term = {"scheme": "nickname", "key": record.data.urn, "label": "Lei das Barracas"}
    admin_client.post("/admin/profiles/term/add/", term)
    assert admin_client.get("/api/v1/search?q=barracas").json()["count"] == 1
    assert {each.sequence for each in record.renditions.all()} == {record.sequence}
