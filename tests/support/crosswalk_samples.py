"""Invented records that take each kind's crosswalks down their different paths.

They are apart from other tests' samples because any change here changes the digests.
"""

from catalog.comics.formats import record as comics
from catalog.documents.content import Description
from catalog.formats.dublin_core import Statement
from catalog.formats.lexml import record as laws
from catalog.theses.formats import record as theses

_LEI = "urn:lex:br;bahia;feira.santana:municipal:lei:2020-03-04;1"
_LAWS = [
    laws.LexmlRecord(
        f"{_LEI}@2020-03-05;publicacao;2020-03-05~texto;pt-br,es",
        items=(
            laws.Item("https://example.org/1?a&b", 7, "conteudo", "application/pdf", 3, 'A "nota"'),
            laws.Item(publisher=8, type="objeto.fisico"),
        ),
        texts=(
            laws.Text("Epigrafe", "Ley 1", "es"),
            laws.Text("Ementa", "<p>Limita a 4 m<sup>2</sup> a <b>barraca</b> &amp; afins.</p>"),
            *(laws.Text(name, f"{name}, um;  dois.") for name in laws.TEXT_ELEMENTS),
        ),
        relationships=(laws.Relationship(f"{_LEI}0!art2", "revoga", 7), laws.Relationship(_LEI)),
    ),
    laws.LexmlRecord(_LEI, texts=(laws.Text("Indexacao", "feira, barraca."),)),
    laws.LexmlRecord("urn:lex:br:camara.deputados:projeto.lei;pl:2019;71"),
    laws.LexmlRecord("urn:lex:br:ministerio.fazenda,ministerio.saude:portaria:2001-02-03;4-a"),
]

_COMICS = [
    comics.ComicRecord(
        title="O Tatu & <Cia>",
        subtitle="Ano um: o início",
        other_titles=("The Armadillo", "Tatu-bola"),
        volume="3",
        number="12",
        publishers=("Edições Maré", "Toca, Ltda."),
        date="1987-02-03",
        date_presumed=True,
        languages=("por", "fre"),
        country="bra",
        isbns=("9780000000002", "0000000019"),
        pages=48,
        height=27.5,
        colour="p&b",
        characters=("Tatu", "Dona Garça"),
        credits=(
            comics.Credit("aut", forename="Irene", surname="Jaçanã"),
            *(
                comics.Credit(role, f"Estúdio {role}")
                for role in ("aut", "ill", "clr", "cll", "drm", "trl", "edt", "com", "ctb")
            ),
        ),
        rights=("© 1987 Edições Maré.",),
        notes=("Capa dura.", "Com pôster"),
        holder=comics.Holder(
            "Gibiteca do Brejo",
            (
                comics.Contact("address", "Rua do Brejo, 1"),
                comics.Contact("phone", "+55 00 0000-0000"),
                comics.Contact("email", "gibiteca@example.org"),
                comics.Contact("website", "https://gibiteca.example.org/"),
            ),
        ),
        code="brejo-9",
    ),
    comics.ComicRecord(
        title="Garça",
        number="-1",
        publishers=("[s.n.]",),
        date="1999-05",
        languages=("eng",),
        country="usa",
        issns=("00000019",),
        height=19.0,
        colour="color.",
        credits=(comics.Credit("ill", forename="Raul", surname="Tucano"),),
    ),
    comics.ComicRecord(title="Zebra", publishers=("Toca",), date="2001", languages=("und",)),
]

_UNIVERSITY = theses.Organisation(
    "Universidade do Brejo", "UB", "BR", "GO", "11222333000181", "https://ub.example.org/"
)
_BARE = {
    "titles": (theses.Text("Girinos"),),
    "authors": (theses.Person("Ivo Girino"),),
    "updated": "2015-07-01T10:00:00Z",
}
_THESES = [
    theses.ThesisRecord(
        titles=(theses.Text("Sapos & rãs do <brejo>", "pt"), theses.Text("Marsh frogs", "en")),
        authors=(
            theses.Person(
                "Ana Cururu",
                "Cururu, Ana",
                "",
                "https://cv.example.org/1",
                "CURURU, A.",
                (_UNIVERSITY,),
            ),
        ),
        committee=tuple(
            theses.Person(f"Eva {role}", role=role)
            for role in ("advisor", "coadvisor", "chair", "vice-chair", "member", "Suplente", "")
        ),
        degree="doctor",
        degree_name="Doutor em Zoologia",
        programme="Biologia Animal",
        area="Anfíbios",
        institution=_UNIVERSITY,
        date="2015-06-30",
        city="Goiânia",
        state="GO",
        country="BR",
        language="pt",
        abstracts=(theses.Text("Conta sapos.\n\nE rãs.", "pt"), theses.Text("Counts frogs.", "en")),
        subjects=(theses.Subject("ZOOLOGIA", "pt", "CNPQ"), theses.Subject("Anura, ordem")),
        coverage=(theses.Text("Cerrado", "pt"),),
        pages="120",
        files=(
            theses.File("https://ub.example.org/1.pdf", "PDF", "Publico", (theses.Text("Texto"),)),
            theses.File("https://ub.example.org/anexo?a&b", "ZIP", "Restrito"),
        ),
        funders=(theses.Organisation("Fundação do Brejo", "FB"),),
        rights=(theses.Text("Acesso livre", "pt"),),
        digital_library=theses.Library("Teses", "BD", "https://ub.example.org/", "", _UNIVERSITY),
        depositary=theses.Library("Biblioteca Central", "BC", "https://bc.example.org/", "T 597"),
        control=theses.Control("UB/Tede", "77", "Tese ou Dissertação Eletrônica"),
        updated="2015-07-01T10:00:00Z",
        revised="2015-07-02T10:00:00Z",
        extras=(theses.Extra("nota", "Exemplar único"),),
    ),
    theses.ThesisRecord(**_BARE, visibility="no-file"),
    *(
        theses.ThesisRecord(**_BARE, date="2001", city="Goiás", degree=degree, files=files)
        for degree, files in {
            "master": (theses.File("https://ub.example.org/2", access="Restrito"),),
            "bachelor": (theses.File("https://ub.example.org/3", access="Publico"),),
            "habilitation": (theses.File("https://ub.example.org/4"),),
        }.items()
    ),
]

_DOCUMENTS = [
    Description(
        (
            Statement("title", "Mapa & <planta>", "pt"),
            Statement("creator", "Prefeitura"),
            Statement("creator", "Prefeitura"),
            Statement("subject", ""),
            Statement("identifier", "https://mapas.example.org/1"),
        )
    )
]

SAMPLES = {"law": _LAWS, "comic": _COMICS, "thesis": _THESES, "document": _DOCUMENTS}
