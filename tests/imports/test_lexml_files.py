import pytest
from django.core.management import call_command

from catalog.laws.models import Law
from catalog.profiles.models import ProfileRule
from catalog.publishers.models import Publisher
from catalog.records.models import Collection, Record, Rejection
from tests.support.catalog import codes, counts
from tests.support.lexml import ITEM, NAME, OPENING, PROFILE, URN, WHOLE, document

FEDERAL = "urn:lex:br:federal:lei:1990-09-11;8078"


@pytest.fixture
def load(acervo, tmp_path):
    (tmp_path / "profile.xml").write_text(PROFILE)
    acervo("import", tmp_path / "profile.xml")

    def run(text, *options, name="law.xml", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return acervo("import", tmp_path / name, *options)

    return run


def kit_errors(report):
    return [each["kit_error"] for each in report["problems"] if each["severity"] == "error"]


def test_a_whole_record_loses_nothing(load):
    assert counts(load(WHOLE)) == {"created": 1}
    assert Record.objects.get().renditions.get(prefix="oai_lexml").metadata == WHOLE


def test_the_whole_sample_and_its_dublin_core_are_valid(load, assert_valid):
    load(WHOLE)
    for rendition in Record.objects.get().renditions.all():
        assert_valid(rendition.metadata)


@pytest.mark.parametrize(
    ("text", "repair"),
    [
        (document(ITEM, NAME.replace(URN, f"\n  {URN}\n")), "urn-trimmed"),
        (document(NAME, ITEM), "order-repaired"),
        (
            f'<LexML xmlns="http://www.lexml.gov.br/oai_lexml">{ITEM}{NAME}</LexML>',
            "schema-location-added",
        ),
        (
            f'<x:LexML xmlns:x="http://www.lexml.gov.br/oai_lexml">{ITEM}{NAME}</x:LexML>',
            "namespace-repaired",
        ),
        (
            f'<LexML xmlns="http://www.lexml.gov.br/"><Item>https://camara.example.org/1</Item>{NAME}</LexML>',
            "namespace-repaired",
        ),
    ],
)
def test_harmless_forms_are_repaired_with_a_warning(load, text, repair):
    assert repair in codes(load(text), "warning")
    assert Record.objects.get().renditions.get(prefix="oai_lexml").metadata == document(ITEM, NAME)


@pytest.mark.parametrize(
    ("text", "types"),
    [
        ("", [2]),
        (OPENING + ITEM, [2]),
        (OPENING + ITEM + NAME + "<Ementa>Cut sh", [2]),
        (document(ITEM, NAME) + "<trailing/>", [2]),
        (document(ITEM), [3]),
        (document(ITEM, NAME, "<Ementa>a <br/> b</Ementa>"), [3]),
        (document(ITEM, NAME.replace(URN, "urn:lex:br:federal")), [5]),
        (document(ITEM, NAME.replace(URN, FEDERAL)), [6]),
        (document(ITEM.replace("7", "99"), NAME), [6]),
        (document(NAME, f"<Relacionamento>{FEDERAL}</Relacionamento>"), [6]),
        (
            document(
                ITEM, NAME, "<Relacionamento>urn:lex:br:federal:decreto:1990;1</Relacionamento>"
            ),
            [6],
        ),
        (
            document(ITEM.replace(">", ' tipo="x">', 1), NAME.replace(URN, FEDERAL), "<Nota/>"),
            [3, 3, 6],
        ),
    ],
)
def test_faults_get_the_kits_error_types_all_at_once(load, text, types):
    report = load(text)
    assert (kit_errors(report), report["status"], counts(report)) == (types, 1, {"rejected": 1})
    assert bytes(Rejection.objects.get().raw) == text.encode()
    assert not Record.objects.exists()


def test_what_the_kit_lets_through(load):
    assert counts(load(document(ITEM, NAME, f"<Relacionamento>{FEDERAL}</Relacionamento>"))) == {
        "created": 1
    }
    assert counts(load(document(NAME.replace(URN, FEDERAL)))) == {"created": 1}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_bytes_win_over_a_wrong_declaration(load, encoding):
    text = '<?xml version="1.0" encoding="UTF-8"?>' + document(
        ITEM, NAME, "<Ementa>Ação – nº 1</Ementa>"
    )
    load(text, encoding=encoding)
    assert Law.objects.get().summary == "Ação – nº 1"


def test_no_entity_is_resolved(load, tmp_path):
    (tmp_path / "private.txt").write_text("private words")
    doctype = f'<!DOCTYPE LexML [<!ENTITY e SYSTEM "{(tmp_path / "private.txt").as_uri()}">]>'
    report = load(doctype + document(ITEM, NAME, "<Ementa>&e;</Ementa>"))
    assert counts(report) == {"rejected": 1}
    assert "private words" not in Rejection.objects.get().submission


def test_the_kits_file_name_gives_the_identifier_and_export_gives_the_name(load, tmp_path):
    name = "oai%3Acamara.example.org%3Alei%2F1.xml"
    load(WHOLE, name=name)
    assert Record.objects.get().identifier == "oai:camara.example.org:lei/1"
    call_command("export", "--format", "oai_lexml", "-o", tmp_path / "out")
    assert (tmp_path / "out" / name).read_text().endswith(WHOLE + "\n")
    assert kit_errors(load(WHOLE, name="oai%3Acamara.example.org%3Alei+2.xml")) == [1]


def test_a_saved_response_applies_records_and_deletions_in_order(load):
    def record(number, metadata=""):
        status = "" if metadata else ' status="deleted"'
        header = f"<header{status}><identifier>oai:a.example.org:{number}</identifier></header>"
        return f"<record>{header}{metadata and f'<metadata>{metadata}</metadata>'}</record>"

    records = record(1, WHOLE) + record(2, "<other/>") + record(1) + record(3)
    report = load(f"<OAI-PMH><ListRecords>{records}</ListRecords></OAI-PMH>")
    assert counts(report) == {"created": 1, "rejected": 1, "deleted": 1, "skipped": 1}
    assert [each["row"] for each in report["problems"] if each["severity"] == "error"] == [2]


def test_a_file_cut_short_keeps_the_records_before_the_cut(load):
    report = load(f"<all>{document(ITEM, NAME)}{OPENING}<Item")
    assert (counts(report), kit_errors(report)) == ({"created": 1, "rejected": 1}, [2])


def test_a_folder_is_read_profile_first_and_passes_over_other_files(acervo, tmp_path):
    (tmp_path / "sub").mkdir()
    files = {"a.xml": WHOLE, "sub/z.xml": PROFILE, "LEIAME.txt": "Leis de 2020", ".DS_Store": "\0"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    report = acervo("import", tmp_path)
    assert (counts(report), report["status"]) == ({"created": 2}, 0)
    assert codes(report, "warning").count("file-unknown") == 1
    assert Record.objects.get().collection.slug == "cmf"


@pytest.mark.parametrize("command", [["validate"], ["import", "--dry-run"]])
def test_checking_saves_nothing(acervo, tmp_path, command):
    (tmp_path / "a.xml").write_text(WHOLE)
    (tmp_path / "b.xml").write_text(document(ITEM))
    report = acervo(*command, tmp_path, "--extend-profile", "--collection", "new")
    assert counts(report) == {"created": 1, "rejected": 1}
    assert not any(model.objects.exists() for model in (Record, Rejection, Collection, Publisher))


def test_validate_without_a_path_publishes_what_now_passes(acervo, tmp_path):
    (tmp_path / "a.xml").write_text(WHOLE)
    (tmp_path / "profile.xml").write_text(PROFILE)
    assert counts(acervo("import", tmp_path / "a.xml")) == {"rejected": 1}
    assert counts(acervo("validate")) == {"rejected": 1}
    acervo("import", tmp_path / "profile.xml")
    assert counts(acervo("validate")) == {"created": 1}
    assert acervo("validate")["read"] == 0


def test_extend_profile_adds_just_what_is_needed(acervo, tmp_path):
    (tmp_path / "a.xml").write_text(
        document(ITEM, NAME, f"<Relacionamento>{FEDERAL}</Relacionamento>")
    )
    assert counts(acervo("import", tmp_path, "--extend-profile")) == {"created": 1}
    rules = ProfileRule.objects.values_list("publisher__number", "authority", "scope")
    assert list(rules) == [(7, "municipal", "T"), (7, "federal", "R")]


VERDICTS = {
    "erro-xml": [2],
    "erro-schema": [3],
    "erro-documentoIndividual": [6],
    "erro-relacionamento": [6],
}
REPAIRS = {
    "falha-ordem": "order-repaired",
    "saocarlos": "namespace-repaired",
    "tcu": "namespace-repaired",
    "xpto": "schema-location-added",
}


def test_real_records_get_the_kits_verdicts(acervo, data, assert_valid):
    acervo("import", data / "lexml/nbconfig/lexml_nbconfig_todos.xml")
    paths = sorted((data / "lexml/records").iterdir())
    assert len(paths) >= 15
    for path in paths:
        # The sample profile predates these two publishers.
        extend = ["--extend-profile"] * ("rvbi" in path.name or "teofilo" in path.name)
        report = acervo("import", path, *extend)
        assert kit_errors(report) == next((v for k, v in VERDICTS.items() if k in path.name), []), (
            path
        )
        for mark, repair in REPAIRS.items():
            assert mark not in path.name or repair in codes(report, "warning"), path
    for record in Record.objects.all():
        for rendition in record.renditions.all():
            assert_valid(rendition.metadata)
