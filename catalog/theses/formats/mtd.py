"""Writes IBICT's mtd-br (1.1) and mtd2-br, in the order of IBICT's own provider."""

from collections.abc import Iterable
from typing import NamedTuple
from urllib.parse import urlsplit

from catalog.formats import xml
from catalog.formats.links import is_web_address
from catalog.theses.formats.degrees import DEGREES, DOCTOR, MASTER
from catalog.theses.formats.institutions import acronym_of
from catalog.theses.formats.people import ROLE_NAMES
from catalog.theses.formats.record import (
    CHAIR,
    MEMBER,
    File,
    Holder,
    Organisation,
    Person,
    Text,
    ThesisRecord,
)


class Version(NamedTuple):
    prefix: str
    namespace: str
    schema: str
    root: str


MTD = Version(
    "mtd-br", "http://www.ibict.br/schema/", "http://www.ibict.br/schema/mtd-br(v1.1).xsd", "mtdbr"
)
MTD2 = Version(
    "mtd2-br", "http://oai.ibict.br/mtd2-br/", "http://oai.ibict.br/mtd2-br/mtd2-br.xsd", "mtd2br"
)
# An organisation's elements, in order, and their attributes in Organisation.
ORGANISATION = {
    "Nome": "name", "Sigla": "acronym", "Pais": "country", "UF": "state", "CNPJ": "cnpj",
    "URL": "url",
}  # fmt: skip


def write_mtd(thesis: ThesisRecord, holder: Holder, version: Version) -> str:
    """Write a thesis as mtd-br or mtd2-br."""
    return _Writer(thesis, holder, version).document()


def _site_of(files: Iterable[File]) -> str:
    url = next((file.url for file in files if is_web_address(file.url)), "")
    try:
        parts = urlsplit(url)
    except ValueError:
        return ""
    return f"{parts.scheme}://{parts.netloc}" if url else ""


class _Writer:
    def __init__(self, thesis: ThesisRecord, holder: Holder, version: Version) -> None:
        self.thesis, self.holder, self.version = thesis, holder, version
        self.is_first = version is MTD
        self.owner = thesis.institution if thesis.institution.name else Organisation(holder.name)

    def leaf(self, name: str, value: str, **attributes: str | None) -> str:
        tag = f"{self.version.prefix}:{name}"
        return xml.element(tag, value, dict(attributes)) if value else ""

    def group(self, name: str, *children: str, **attributes: str) -> str:
        tag, inside = f"{self.version.prefix}:{name}", "".join(children)
        return f"<{tag}{xml.attributes(dict(attributes))}>{inside}</{tag}>" if inside else ""

    def texts(self, name: str, texts: Iterable[Text]) -> str:
        return "".join(self.leaf(name, t.value, Idioma=t.language or None) for t in texts)

    def organisation(self, name: str, body: Organisation, *more: str) -> str:
        own = (self.leaf(element, getattr(body, part)) for element, part in ORGANISATION.items())
        return self.group(name, *own, *more)

    def person(self, name: str, person: Person, **attributes: str) -> str:
        return self.group(
            name,
            self.leaf("Nome", person.name),
            self.leaf("Citacao", person.citation),
            self.leaf("Citacao", person.abnt, Norma="ABNT"),
            self.leaf("Lattes", person.lattes),
            *(self.organisation("Afiliacao", body) for body in person.affiliations),
            **attributes,
        )

    def role(self, person: Person) -> str:
        # URLib's mtd-br says `Presidente`; IBICT's list, which mtd2-br follows, is longer.
        if self.is_first and person.role == CHAIR:
            return "Presidente"
        return ROLE_NAMES.get(person.role or MEMBER, person.role)

    def files(self) -> str:
        return "".join(
            self.group(
                "Arquivo",
                self.leaf("URL", file.url, Formato=file.format or None),
                self.texts("Legenda", file.captions),
                self.leaf("NiveldeAcesso" if self.is_first else "NivelAcesso", file.access),
            )
            for file in self.thesis.files
        )

    def control(self) -> str:
        thesis, control = self.thesis, self.thesis.control
        medium = "Eletrônica" if thesis.files else "Impressa"
        return self.group(
            "Controle",
            self.leaf("Sigla", control.acronym or acronym_of(self.owner)),
            self.leaf("DataAtualizacao", thesis.updated),
            self.leaf("IdentificacaoDocumento", control.identification or self.holder.identifier),
            self.leaf("Tipo", control.type or f"Tese ou Dissertação {medium}"),
        )

    def libraries(self) -> str:
        digital, depositary = self.thesis.digital_library, self.thesis.depositary
        name, acronym, url = digital.name, digital.acronym, digital.url
        if site := _site_of(self.thesis.files):
            name, acronym = name or self.owner.name, acronym or acronym_of(self.owner)
            url = url or site
        return self.group(
            "BibliotecaDigital",
            self.leaf("Nome", name),
            self.leaf("Sigla", acronym),
            self.leaf("URL", url),
            self.files() if self.is_first else "",
            self.organisation("ProvedorServico", digital.provider),
        ) + self.group(
            "BibliotecaDepositaria",
            self.leaf("Nome", depositary.name),
            self.leaf("Sigla", depositary.acronym),
            self.leaf("URL", depositary.url),
            self.leaf("NumeroChamada", depositary.call_number),
        )

    def subjects(self) -> str:
        # URLib's mtd-br has both attributes even when they are empty.
        unknown = "" if self.is_first else None
        return "".join(
            self.leaf("Assunto", s.value, Idioma=s.language or unknown, Esquema=s.scheme or unknown)
            for s in self.thesis.subjects
        )

    def programme(self) -> str:
        thesis = self.thesis
        own = (self.leaf("Nome", thesis.programme), self.leaf("Area", thesis.area))
        if self.is_first:
            body = self.organisation("Instituicao", thesis.institution)
            return self.group("Programa", *own, body)
        programme = self.group("Programa", *own)
        return self.organisation("InstituicaoDefesa", thesis.institution, programme)

    def document(self) -> str:
        thesis, (prefix, namespace, schema, root) = self.thesis, self.version
        degree = DEGREES.get(thesis.degree)
        grade = degree.holder if degree else ""
        is_listed = thesis.degree in (MASTER, DOCTOR)
        parts = [
            f'<{prefix}:{root} xmlns:{prefix}="{namespace}" ',
            f"{xml.schema_location(namespace, schema)}>",
            self.control(),
            self.libraries(),
            self.texts("Titulo", thesis.titles),
            "" if self.is_first else self.files(),
            self.leaf("Idioma", thesis.language or "und"),
            self.leaf("Grau", grade if is_listed else ""),
            self.leaf("Titulacao", thesis.degree_name or ("" if is_listed else grade)),
            self.texts("Resumo", thesis.abstracts),
            self.texts("Cobertura", thesis.coverage),
            self.subjects(),
            self.group(
                "LocalDefesa",
                self.leaf("Cidade", thesis.city),
                self.leaf("UF", thesis.state),
                # Required beside a city, and the format is Brazil's.
                self.leaf("Pais", thesis.country or ("BR" if thesis.city else "")),
            ),
            self.leaf("DataDefesa", thesis.date),
            *(self.person("Autor", person) for person in thesis.authors),
            *(self.person("Contribuidor", p, Papel=self.role(p)) for p in thesis.committee),
            self.programme(),
            *(self.organisation("AgenciaFomento", body) for body in thesis.funders),
            self.texts("Direitos", thesis.rights),
            f"</{prefix}:{root}>",
        ]
        return "".join(parts)
