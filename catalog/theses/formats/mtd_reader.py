"""Reads mtd-br 1.0 and 1.1, and mtd2-br."""

from msgspec.structs import replace

from catalog.formats import xml
from catalog.formats.text import collapse
from catalog.theses.formats.degrees import read_degree
from catalog.theses.formats.elements import Branch, attribute, text_of
from catalog.theses.formats.mtd import MTD, MTD2, ORGANISATION
from catalog.theses.formats.people import read_name, read_role
from catalog.theses.formats.record import (
    MEMBER,
    Control,
    File,
    Library,
    Organisation,
    Person,
    Reading,
    ThesisRecord,
)
from catalog.theses.formats.values import Values

VERSIONS = {"mtdbr": MTD, "mtd-br": MTD, "mtd2br": MTD2, "mtd2-br": MTD2}


def read_mtd(node: xml.Element) -> Reading:
    """Read a thesis from mtd-br or mtd2-br."""
    root, values = Branch(node), Values()
    control, place = root.branch("Controle"), root.branch("LocalDefesa")
    digital, defence = root.branch("BibliotecaDigital"), root.branch("InstituicaoDefesa")
    programme = next(iter(root.branches("Programa") + defence.branches("Programa")), Branch(None))
    institution = _organisation(defence)
    grade, degree_name = root.value("Grau"), root.value("Titulacao")
    degree = read_degree(grade).degree or read_degree(degree_name).degree
    thesis = ThesisRecord(
        titles=root.lines("Titulo"),
        authors=tuple(filter(None, map(_person, root.branches("Autor")))),
        committee=tuple(filter(None, map(_contributor, root.branches("Contribuidor")))),
        degree=degree,
        degree_name=degree_name or ("" if degree else grade),
        programme=programme.value("Nome"),
        area=programme.value("Area"),
        institution=(
            institution if institution.name else _organisation(programme.branch("Instituicao"))
        ),
        date=values.date(root.value("DataDefesa")),
        city=place.value("Cidade"),
        state=place.value("UF"),
        country=place.value("Pais"),
        language=values.language(*root.values("Idioma")),
        abstracts=root.texts("Resumo"),
        subjects=root.subjects("Assunto", "esquema"),
        coverage=root.lines("Cobertura"),
        files=(*_files(digital, "URLDocumento"), *_described(digital), *_described(root)),
        funders=tuple(map(_organisation, root.branches("AgenciaFomento"))),
        rights=root.texts("Direitos"),
        digital_library=_library(digital),
        depositary=_library(root.branch("BibliotecaDepositaria")),
        control=Control(*map(control.value, ("Sigla", "IdentificacaoDocumento", "Tipo"))),
        updated=values.stamp("DataAtualizacao", control.value("DataAtualizacao")),
    )
    root.keep_rest(values)
    prefix = VERSIONS[xml.local_name(node).lower()].prefix
    return values.reading(replace(thesis, extras=tuple(values.extras)), frozenset({f"as:{prefix}"}))


def _organisation(branch: Branch) -> Organisation:
    parts = {part: branch.value(element) for element, part in ORGANISATION.items()}
    return Organisation(**parts | {"name": parts["name"] or branch.own_text() or parts["acronym"]})


def _library(branch: Branch) -> Library:
    name, acronym, url, number = map(branch.value, ("Nome", "Sigla", "URL", "NumeroChamada"))
    return Library(name, acronym, url, number, _organisation(branch.branch("ProvedorServico")))


def _files(branch: Branch, name: str) -> list[File]:
    return [File(text_of(node), attribute(node, "formato")) for node in branch.take(name)]


def _described(owner: Branch) -> list[File]:
    files = []
    for branch in owner.branches("Arquivo"):
        access = branch.value("NivelAcesso") or branch.value("NiveldeAcesso")
        captions = branch.lines("Legenda")
        files += [replace(f, access=access, captions=captions) for f in _files(branch, "URL")]
    return files


def _person(branch: Branch) -> Person | None:
    forms = {
        attribute(node, "norma").upper() == "ABNT": collapse(text_of(node))
        for node in reversed(branch.take("Citacao"))
    }
    citation, abnt = forms.get(False, ""), forms.get(True, "")
    name = branch.value("Nome") or branch.own_text() or read_name(citation or abnt).name
    affiliations = tuple(map(_organisation, branch.branches("Afiliacao")))
    return Person(name, citation, "", branch.value("Lattes"), abnt, affiliations) if name else None


def _contributor(branch: Branch) -> Person | None:
    assert branch.node is not None
    person = _person(branch)
    return person and replace(person, role=read_role(attribute(branch.node, "papel")) or MEMBER)
