"""Sample theses. The works and the people are invented."""

import io

from lxml import etree

from catalog.theses.formats.record import (
    Control,
    File,
    Library,
    Organisation,
    Person,
    Reading,
    Subject,
    Text,
    ThesisRecord,
)
from catalog.theses.formats.urlib import read_urlib

# Valid check digits, and the number that manuals use as their example.
CPF, CPF_DIGITS = "123.456.789-09", "12345678909"
URLIB = {
    "repository": "sid.inpe.br/exemplo/2010/03.04.05.06",
    "referencetype": "Thesis",
    "title": "Órbitas de satélites pequenos",
    "englishtitle": "Orbits of small satellites",
    "author": "Jaçanã, Irene Lopes",
    "thesisType": "Tese (Doutorado em Mecânica Espacial)",
    "language": "Portuguese",
    "abstract": "Estuda órbitas baixas. ABSTRACT: Studies low orbits.",
    "keywords": "órbitas, satélites.",
    "committee": "{\n  {Tucano, Raul, (presidente)}\n"
    "  {Seriema, Alda, (orientadora)}\n  {Mutum, Ivo de}\n}",
    "year": "2010",
    "lastupdate": "2010:03.04.05.06.07 sid.inpe.br/exemplo/2002/01.01.01.01 irene",
    "metadatalastupdate": "2010:06.01.00.00.00 sid.inpe.br/exemplo/2002/01.01.01.01 irene",
    "size": "812 Kbytes",
    "visibility": "shown",
}
_UNIVERSITY = Organisation(
    "Universidade do Brejo", "UB", "BR", "GO", "11222333000181", "https://ub.example.org/"
)
# Has every part that a record can hold.
WHOLE = ThesisRecord(
    titles=(Text("Sapos & rãs: 50% do <brejo>", "pt"), Text("The frogs of the marsh", "en")),
    authors=(
        Person("Ana Cururu", "", "", "http://lattes.cnpq.br/1", "CURURU, A.", (_UNIVERSITY,)),
    ),
    committee=(
        Person("Rui Perereca", "Perereca, Rui", "chair"),
        Person("Eva Jia Filha", "", "advisor", "http://lattes.cnpq.br/2"),
        Person("Ivo Girino", "Girino, Ivo", "coadvisor"),
        Person("Lia Intanha", "Intanha, Lia", "Suplente"),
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
    abstracts=(Text("Conta os sapos.\n\nE as rãs.", "pt"), Text("Counts the frogs.", "en")),
    subjects=(Subject("Anura, ordem", "pt", "Palavra-chave"), Subject("ZOOLOGIA", "pt", "CNPQ")),
    coverage=(Text("Cerrado", "pt"),),
    files=(
        File("https://ub.example.org/1.pdf", "PDF", "Publico", (Text("Texto", "pt"),)),
        File("https://ub.example.org/anexo?a=1&b=2", "ZIP", "Restrito"),
    ),
    funders=(Organisation("Fundação do Brejo", "FB"),),
    rights=(Text("Acesso livre", "pt"),),
    digital_library=Library("Teses da UB", "BD-UB", "https://ub.example.org/", "", _UNIVERSITY),
    depositary=Library("Biblioteca Central", "BC", "https://bc.example.org/", "T 597 C98"),
    control=Control("UB/Tede", "77", "Tese ou Dissertação Eletrônica"),
    updated="2015-07-01T10:00:00Z",
)


def urlib(**changes):
    """None leaves a field out."""
    return "".join(f"{k} {v}\n" for k, v in (URLIB | changes).items() if v is not None) + "\n"


def readings(text, reader=read_urlib, **defaults):
    found = reader(io.StringIO(text, newline=""), defaults)
    return [each for each in found if isinstance(each, Reading)]


def thesis_in(text, reader=read_urlib):
    [reading] = readings(text, reader)
    assert [each for each in reading.problems if each.severity == "error"] == []
    return reading.thesis


def outline(document):
    """(path, attributes, text) of each element under the root, in order."""
    root = etree.fromstring(document) if isinstance(document, str) else document

    def path(node):
        names = [etree.QName(each).localname for each in (node, *node.iterancestors())]
        return "/".join(reversed(names[: names.index(etree.QName(root).localname)]))

    return [(path(n), dict(n.attrib), (n.text or "").strip()) for n in root.iterdescendants()]
