"""Files that are named for their acts."""

import pytest
from msgspec.structs import replace

from catalog.files.attaching import change_attachments
from catalog.laws.file_names import laws_named
from catalog.records.models import Door, Record, Revision
from catalog.records.submissions import Origin
from catalog.records.write.undoing import undo_run
from tests.support.catalog import CITY, codes, counts, law, make_publisher, published
from tests.support.documents import pdf
from tests.support.files import public_site, stored  # noqa: F401
from tests.support.folders import held, laws_sheet, write

pytestmark = pytest.mark.usefixtures("public_site")
NAMES = {
    "lei:2019-03-06;1234": [
        "lei-1234-2019.pdf",
        "L1234.pdf",
        "planalto_L1234.pdf",
        "017 - www.site.gov.br-Lei-Ordinaria-1234-2019.html",
        "L01234compilado.htm",
        "Lei nº 1.234, de 6 de março de 2019.pdf",
        "LEI_MUNICIPAL_N_1234_06-03-2019.pdf",
        "lei1234-19.pdf",
        "lei-1234-2019-anexo-1.pdf",
        "Anexo II da Lei 1234-2019.pdf",
        "Lei Ordinária 1234 2019 (1).pdf",
    ],
    "lei:2019-03-07;1234-a": ["lei-1234-A-2019.pdf", "L1234A.pdf"],
    "lei.complementar:2020-01-02;12": ["Lei_Complementar_12_2020.pdf", "Lcp12.pdf", "LC 12-20.pdf"],
    "lei:2020-01-02;12": ["lei 12.pdf", "lei-12-2020.pdf", "Lei 12 - Cria 3 cargos.pdf"],
    "decreto:2021-05-06;45": ["decreto 45 de 2021.docx", "Dec. 45-2021.pdf", "D45_20210506.pdf"],
    "decreto:2022-05-06;45": ["decreto-45-2022.pdf"],
    "decreto.lei:1940-12-07;2848": ["Del2848.pdf", "decreto-lei-2848-1940.pdf"],
    "lei:2014-11-13;13043": ["LEI-13043-2014-11-13-CP-S00.docx"],
    "medida.provisoria:2018-12-27;868": ["MPV-868-2018-12-27-CP-S00.docx"],
    "medida.provisoria:2001-08-24;2200-2": ["mpv-2200-2-2001.pdf"],
    "lei:2001-01-02;2019": ["lei-2019.pdf"],
    "resolucao:2020-01-02;3": ["Resolução 003-2020.pdf"],
}
NONE = [
    "lei-1234-2018.pdf",
    "lei-1234-2019-03-07.pdf",
    "lei-1234-2019-02-31.pdf",
    "lei-federal-1234.pdf",
    "projeto-de-lei-12-2020.pdf",
    "parecer sobre a lei 12.pdf",
    "veto_lei_12.pdf",
    "leis-2019.pdf",
    "1234.pdf",
    "IMG_1234.jpg",
]


def test_names_find_their_acts_and_no_others(council):
    records = published(*(law(urn=f"urn:lex:{CITY}:municipal:{act}") for act in NAMES))
    published(law(urn=f"urn:lex:{CITY}:municipal:lei:2019-03-06;1234@2021-01-01"))
    expected = {
        name: [record.pk]
        for record, names in zip(records, NAMES.values(), strict=True)
        for name in names
    }
    found = laws_named([*expected, *NONE], Record.objects.all())
    assert {name: [r.pk for r in each] for name, each in found.items() if each} == expected


def test_what_fits_none_or_several_is_listed(acervo, council, tmp_path):
    other = make_publisher(8, "Câmara de Salvador", "br;bahia;salvador")
    urn = "urn:lex:br;bahia;salvador:municipal:lei:2020-01-02;2"
    published(law(1), law(2), law(urn=urn, publisher=8))
    names = ("lei-1-2020.pdf", "lei-1-2020-anexo-1.pdf", "lei-2-2020.pdf", "lei-9.pdf", "ata.pdf")
    write(tmp_path / "in", {name: pdf(name) for name in names} | {"L1.txt": "Art. 1º Cria."})
    report = acervo("import", tmp_path / "in")
    assert (counts(report), report["files"], report["status"]) == ({"updated": 1}, 3, 0)
    assert [(p["file"].rpartition("/")[2], p["code"]) for p in report["problems"]] == [
        ("ata.pdf", "file-unmatched"),
        ("lei-2-2020.pdf", "file-ambiguous"),
        ("lei-9.pdf", "file-unmatched"),
    ]
    assert held("role") == [["text", "annex", "text"], [], []]
    acervo("import", tmp_path / "in", "--collection", other.collection.slug)
    # The collection's profile gives the place, with which a name and its year make a law.
    assert held()[1:] == [[], ["lei-2-2020.pdf"], ["lei-1-2020.pdf"]]
    assert acervo("import", tmp_path / "in/lei-9.pdf")["status"] == 2


def test_a_text_or_an_annex_is_not_read_as_a_list(acervo, council, tmp_path):
    published(law(1))
    files = {"lei-1.txt": laws_sheet("", ""), "lei-1-anexo.csv": laws_sheet("")}
    assert counts(acervo("import", write(tmp_path / "in", files))) == {"updated": 1}
    assert held() == [["lei-1.txt", "lei-1-anexo.csv"]]


def test_two_different_files_of_one_name_are_both_left(acervo, council, tmp_path):
    published(law(1))
    report = acervo("import", write(tmp_path / "in", {"a/L1.pdf": pdf("a"), "b/L1.pdf": pdf("b")}))
    assert (codes(report, "warning"), held()) == (["file-ambiguous"] * 2, [[]])


def test_sending_them_again_spares_what_a_person_did(acervo, council, tmp_path):
    [record] = published(law(1))

    def send(text, *options):
        return acervo("import", write(tmp_path / "in", {"L1.pdf": pdf(text)}), *options)

    def by_hand(change):
        change_attachments(record, change, Origin(Door.ADMIN))

    send("first")
    list(
        undo_run(
            Revision.objects.exclude(action="refreshed").latest("sequence").run, Origin(Door.ADMIN)
        )
    )
    assert held() == [[]]
    assert [counts(send("first")) for _ in range(2)] == [{"updated": 1}, {"unchanged": 1}]
    by_hand(lambda files: [replace(files[0], access="restricted")])
    assert (counts(send("second")), held("access")) == ({"updated": 1}, [["restricted"]])
    for files in ([], [stored("L1.pdf", pdf("mine"))]):
        by_hand(lambda held, files=files: files)
        report = send("second")
        assert (counts(report), codes(report, "warning")) == ({"unchanged": 1}, ["file-kept"])
    assert counts(send("second", "--overwrite")) == {"updated": 1}
