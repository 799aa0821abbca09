"""`acervo attach`."""

import pytest

from catalog.formats.attachments import attachments_of
from catalog.records import jobs
from catalog.records.models import Door, Record
from tests.support.catalog import codes, counts, law, make_publisher, published
from tests.support.documents import pdf


@pytest.fixture
def act(public_site, council):
    return published(law())[0]


@pytest.fixture
def text(tmp_path):
    (tmp_path / "lei.pdf").write_bytes(pdf("Art. 1 Fica criada a feira."))
    return tmp_path / "lei.pdf"


def terms():
    files = attachments_of(Record.objects.earliest("pk").data)
    return [(file.role, file.access, file.embargo) for file in files]


def test_a_record_is_named_by_number_identifier_or_urn(act, text, acervo, monkeypatch):
    updates = []
    monkeypatch.setattr(jobs, "updaters", [lambda: updates.append(terms())])
    assert counts(acervo("attach", act.pk, text)) == {"updated": 1}
    assert updates == [[("text", "open", "")]]
    assert act.revisions.latest("sequence").door == Door.COMMAND
    urn = act.data.urn
    for name in (act.identifier, urn, urn.replace("2020-03-04", "2020")):
        assert counts(acervo("attach", name, text)) == {"unchanged": 1}
    for name in (urn.replace("03-04", "03-05"), "9999", "9" * 30, "feira"):
        report = acervo("attach", name, text)
        assert (report["status"], codes(report)) == (2, ["record-unknown"])


def test_a_urn_of_two_records_is_refused_with_both(act, text, acervo):
    make_publisher(8, "Prefeitura")
    [twin] = published(law(publisher=8))
    [problem] = acervo("attach", act.data.urn, text)["problems"]
    assert f"{act.pk} ({act.collection.slug}" in problem["message"]
    assert f"{twin.pk} ({twin.collection.slug}" in problem["message"]
    assert terms() == []


def test_only_what_is_asked_for_changes(act, text, acervo):
    for options, expected, warnings in [
        (
            ["--embargo", "31/12/99", "--role", "annex"],
            ("annex", "embargoed", "2099-12-31"),
            ["date-century"],
        ),
        ([], ("annex", "embargoed", "2099-12-31"), []),
        (
            ["--access", "restricted", "--embargo", "2099-01-01"],
            ("annex", "restricted", ""),
            ["embargo-ignored"],
        ),
        (["--access", "open"], ("annex", "open", ""), []),
        (
            ["--access", "open", "--embargo", "1º de março de 2098"],
            ("annex", "embargoed", "2098-03-01"),
            ["embargo-decides"],
        ),
        (["--embargo", "2001-01-01"], ("annex", "open", "2001-01-01"), ["embargo-past"]),
    ]:
        report = acervo("attach", act.pk, text, *options)
        assert (terms(), codes(report, "warning")) == ([expected], warnings)


def test_one_fault_attaches_nothing(act, text, acervo, tmp_path):
    (tmp_path / "b").mkdir()
    (tmp_path / "b" / "lei.pdf").write_bytes(pdf("Outra"))
    for arguments, code, status in [
        ([tmp_path / "absent.pdf"], "file-missing", 2),
        ([tmp_path / "b"], "file-missing", 2),
        ([tmp_path / "b" / "lei.pdf"], "file-name", 2),
        (["--embargo", "2099"], "embargo-date", 2),
        (["--role", "cover"], "cover-not-a-picture", 1),
    ]:
        report = acervo("attach", act.pk, text, *arguments)
        assert (report["status"], codes(report), terms()) == (status, [code], [])


@pytest.mark.parametrize(
    ("name", "role"),
    [
        ("Anexo I.txt", "annex"),
        ("tese_apêndice.txt", "annex"),
        ("lei-12-e-anexo-1.txt", "annex"),
        ("tese-com-anexos.txt", "text"),
        ("Lei 12 e anexos.txt", "text"),
    ],
)
def test_a_name_that_says_annex_gives_the_role(act, acervo, tmp_path, name, role):
    (tmp_path / name).write_text("Tabela")
    acervo("attach", act.pk, tmp_path / name)
    assert list(act.attached.values_list("role", flat=True)) == [role]
