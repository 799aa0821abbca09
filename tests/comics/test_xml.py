import io
import zipfile

import msgspec
import pymarc
import pytest
from lxml import etree

from catalog.comics.formats.record import Contact, Credit, Holder
from catalog.comics.models import Collector
from catalog.formats import xml
from catalog.formats.attachments import with_attachments
from catalog.records.kinds import kind_named
from catalog.records.models import Collection, Door
from catalog.records.submissions import Origin
from catalog.records.write.curation import withdraw
from catalog.records.write.publishing import publish_one
from tests.support.catalog import codes, counts, submit
from tests.support.comics import FULL, comic, dublin_core, rendition, shelve, stored
from tests.support.documents import picture

PUBLIC = {
    "address": "Rua A, 1",
    "phone": "+55 (11) 5555-0100",
    "email": "lia@example.org",
    "website": "https://example.org/lia",
}
SOURCES = [
    "Lia", "Rua A, 1", "tel:+55(11)5555-0100", "mailto:lia@example.org",
    "URL:https://example.org/lia",
]  # fmt: skip
COMIC_INFO = """<ComicInfo><Title>Eu sou</Title><Series>Batman</Series><Number>12</Number>
<Volume>-1</Volume><Year>2017</Year><Month>2</Month><Day>-1</Day><Publisher>DC</Publisher>
<Writer>Tom King, Quino</Writer><Penciller>John Romita, Jr.</Penciller><PageCount>0</PageCount>
<CoverArtist>Ana Sá</CoverArtist><LanguageISO>pt-BR</LanguageISO></ComicInfo>"""


@pytest.fixture
def full(lia):
    for kind, value in reversed(PUBLIC.items()):
        lia.contacts.create(type=kind, value=value, public=True)
    lia.contacts.create(type="email", value="secret@example.org")
    return shelve(lia, FULL)[0]


def test_oai_dc_is_papuq(full):
    assert dublin_core(full) == {
        "identifier": ["lia-1"],
        "title": ["=Batman, 12 & <Robin>: Ano Um: o início (3) #-1", "Year One; Part 1"],
        "creator": ["Miller, Frank", "John Romita, Jr."],
        "contributor": ["Estúdio Lua, Sol e Mar", "Martins, Jotapê"],
        "subject": ["Huguinho, Zezinho e Luisinho"],
        "publisher": ["Panini", "DC Comics, Inc."],
        "date": ["1987-02-03"],
        "language": ["por", "fre"],
        "coverage": ["bra"],
        "format": ["48 p.", "27,5 cm", "p&b"],
        "relation": ["9788573515473", "8533610610"],
        "rights": ["© 1987 DC Comics."],
        "description": [*FULL.notes, "Data de publicação presumida."],
        "type": ["Text", "Image"],
        "source": SOURCES,
    }


def test_pre_papuq_is_valid_by_the_schema_that_the_site_serves(client, full, lia):
    formats = etree.fromstring(client.get("/oai?verb=ListMetadataFormats").content)
    (address,) = formats.xpath("//*[*[.='pre_papuq']]/*[local-name()='schema']/text()")
    schema = etree.XMLSchema(etree.fromstring(client.get(address).content))
    least = comic(number="", issns=("03178471",), credits=(Credit("aut", surname="Quino"),))
    for record in (full, *shelve(lia, least)):
        schema.assertValid(etree.fromstring(rendition(record, "pre_papuq")))
    both = rendition(full, "pre_papuq").replace("<numero", "<issn>03178471</issn><numero", 1)
    assert not schema.validate(etree.fromstring(both))


def test_marc_and_dublin_core_are_valid(full, assert_valid):
    assert_valid(rendition(full, "marc21"), "MARC21slim.xsd")
    assert_valid(rendition(full, "oai_dc"))


def test_a_library_s_tool_reads_the_marc(full):
    (record,) = pymarc.parse_xml_to_array(io.BytesIO(rendition(full, "marc21").encode()))
    fixed = record["008"].data
    assert (len(fixed), fixed[6:18], fixed[35:38]) == (40, "e19870203bl ", "por")
    assert (record.isbn, record["100"]["a"], record["100"]["4"]) == (
        FULL.isbns[0],
        "Miller, Frank",
        "aut",
    )


@pytest.mark.parametrize("prefix", ["pre_papuq", "marc21", "oai_dc"])
def test_a_mirror_keeps_the_holder_and_code_that_the_record_names(client, full, prefix):
    mirror = Collection.objects.create_named("Rede", mirrored=True)
    submission = kind_named("comic").files.read_element(
        xml.parse(rendition(full, prefix).encode()), {}
    )
    submission.collection, submission.identifier = mirror, "oai:other.example.org:1"
    assert publish_one(submission, Origin(Door.FILE, mirror=True)).result == "created"
    copy = stored()[1]
    assert dublin_core(copy) == dublin_core(full)
    assert not Collector.objects.filter(collection=mirror).exists()
    if prefix != "oai_dc":
        assert msgspec.structs.replace(copy.data, holder=None, code="") == FULL
    assert "?holder=Lia" in client.get("/comics/collectors/rede").text
    assert "mailto:lia@example.org" in client.get("/comics/collectors/rede?holder=Lia").text
    assert client.get("/comics/collectors/rede?holder=Rui").status_code == 404


def test_papuq_is_told_from_other_dublin_core_and_contacts_arrive_private(acervo, tmp_path, full):
    (tmp_path / "dc.xml").write_text(rendition(full, "oai_dc").replace(">Lia<", ">Rui<"))
    assert counts(acervo("import", tmp_path / "dc.xml")) == {"created": 1}
    assert dublin_core(stored()[1])["source"] == ["Rui"]
    assert "example.org" not in stored()[1].content
    assert Collector.objects.get(collection__name="Rui").contacts.filter(public=False).count() == 4


def test_a_holder_in_the_content_cannot_speak_for_a_local_collector(lia):
    holder = Holder("Rui", (Contact("email", "rui@example.org"),))
    (record,) = shelve(lia, comic(holder=holder, code="rui-9"))
    assert (record.data, dublin_core(record)["source"]) == (comic(), ["Lia"])


def test_sequence_numbers_are_never_reused(lia):
    withdraw(shelve(lia, comic(number="1")), Origin(Door.FILE))
    assert dublin_core(shelve(lia, comic(number="2"))[0])["identifier"] == ["lia-2"]


@pytest.mark.parametrize(
    ("parts", "code"),
    [
        ({"title": " "}, "title-missing"),
        ({"publishers": ()}, "publisher-missing"),
        ({"languages": ("xx",)}, "language-unknown"),
        ({"date": "1990-02-30"}, "date-impossible"),
        ({"country": "zz"}, "country-unknown"),
        ({"isbns": ("8533610611",)}, "isbn-invalid"),
        ({"issns": ("03178472",)}, "issn-invalid"),
        ({"isbns": ("8533610610",), "issns": ("03178471",)}, "isbn-and-issn"),
        ({"pages": 10**12}, "pages-invalid"),
        ({"height": -1.0}, "height-invalid"),
        ({"colour": "sépia"}, "colour-unknown"),
        ({"credits": (Credit("zzz", "Quino"),)}, "role-unknown"),
        ({"credits": (Credit("aut", "Quino", surname="Lavado"),)}, "name-twice"),
        ({"credits": (Credit("aut"),)}, "name-missing"),
    ],
)
def test_what_the_write_path_refuses(lia, parts, code):
    (outcome,) = submit(comic(**parts), kind="comic", collection=lia.collection)
    assert (outcome.result, [each.code for each in outcome.problems]) == ("rejected", [code])


def test_pre_papuq_as_another_system_might_spell_it(acervo, tmp_path):
    (tmp_path / "in.xml").write_text(
        "<lista><PrePAPuQ><Titulo>Batman</Titulo><Parte>3</Parte><ParteDaParte>12</ParteDaParte>"
        "<Editora>DC</Editora><DataDePublicacao><Ano>2017</Ano></DataDePublicacao><Preco>9</Preco>"
        "<CodigoDoIdioma>eng</CodigoDoIdioma><Nome funcao='c11'>Ana Sá</Nome>"
        "<Colecionador>Rui</Colecionador></PrePAPuQ></lista>"
    )
    assert codes(acervo("import", tmp_path / "in.xml"), "warning") == ["element-unused"]
    (record,) = stored()
    assert (record.label, record.data.credits) == ("Batman (3) #12", (Credit("cll", "Ana Sá"),))


def test_comic_info_loose_and_in_archives(acervo, tmp_path):
    (tmp_path / "ComicInfo.xml").write_text(COMIC_INFO)
    for name, members in {
        "a.cbz": {"x/comicinfo.xml": COMIC_INFO.encode("utf-16")},
        "b.cbz": {"ComicInfo.xml": COMIC_INFO[:50]},
        "c.cbz": {},
    }.items():
        with zipfile.ZipFile(tmp_path / name, "w") as archive:
            for member, data in (members | {"01.jpg": picture()}).items():
                archive.writestr(member, data)
    report = acervo("import", tmp_path, "--collection=x")
    assert counts(report) == {"created": 2, "rejected": 1}
    assert codes(report) == ["xml-malformed"]
    assert codes(report, "warning") == ["file-unknown"]
    people = [("aut", "Tom King"), ("aut", "Quino"), ("ill", "John Romita, Jr."), ("ctb", "Ana Sá")]
    credits = tuple(Credit(*each) for each in people)
    expected = comic(subtitle="Eu sou", date="2017-02", publishers=("DC",), credits=credits)
    assert [with_attachments(each.data, ()) for each in stored()] == [expected] * 2


def test_metron_info(acervo, tmp_path):
    (tmp_path / "MetronInfo.xml").write_text(
        "<MetronInfo><Publisher><Name>Panini</Name></Publisher><Number>12</Number>"
        "<Series lang='pt'><Name>Batman</Name><Volume>3</Volume></Series>"
        "<CoverDate>2017-02-01</CoverDate><Prices><Price>9.99</Price></Prices>"
        "<Characters><Character>Bane</Character></Characters><Credits><Credit><Creator>Jim Lee"
        "</Creator><Roles><Role>Penciller</Role><Role>Cover</Role></Roles></Credit></Credits>"
        "</MetronInfo>"
    )
    acervo("import", tmp_path, "--collection=x")
    assert stored()[0].data == comic(
        volume="3", date="2017-02-01", characters=("Bane",), credits=(Credit("ill", "Jim Lee"),)
    )
