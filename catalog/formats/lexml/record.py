"""The oai_lexml record. An attribute that the source left to its default stays None."""

from collections.abc import Iterator

from msgspec import UNSET, Struct

from catalog.formats.attachments import Attachments

PREFIX = "oai_lexml"
NAMESPACE = "http://www.lexml.gov.br/oai_lexml"
SCHEMA = "http://projeto.lexml.gov.br/esquemas/oai_lexml.xsd"
DEFAULT_LANGUAGE = "pt-BR"

_DOCTRINE = (
    "Autor", "Titulo", "Forma", "Lingua", "Ano", "Responsabilidade", "Classe", "ClasseUDC",
    "ClasseDDC", "ClasseBBD", "Imprenta", "Edicao", "DescricaoFisica", "ISBN", "Oculto",
)  # fmt: skip
# In the schema's order.
TEXT_ELEMENTS = (
    "Epigrafe", "Apelido", "Ementa", "Indexacao", "Catalogo",
    *(f"Doutrina{name}" for name in _DOCTRINE),
)  # fmt: skip
ELEMENT_ORDER = {
    name: rank
    for rank, name in enumerate(("Item", "DocumentoIndividual", *TEXT_ELEMENTS, "Relacionamento"))
}
# What problems, spreadsheets and forms call each element.
FIELD_NAMES = {
    "Item": "url",
    "DocumentoIndividual": "urn",
    "Epigrafe": "title",
    "Apelido": "nickname",
    "Ementa": "summary",
    "Indexacao": "keywords",
    "Relacionamento": "relationships",
}
ITEM_TYPES = (
    "conteudo", "metadado", "conteudo.anotado", "conteudo.indisponivel", "objeto.fisico",
)  # fmt: skip
RELATIONSHIP_TYPES = (
    "altera", "correlato.a", "declara.inconstitucional", "declara.inconstitucional.dispositivo",
    "emenda.de", "equivalente.a", "membro.de", "parecer.de", "parte.de", "peticao.inicial.de",
    "publicacao.oficial", "referencia", "regulamenta", "revoga", "revoga.dispositivo",
    "sucessivo.ou.precedente.de", "sucessor.logico.de",
)  # fmt: skip
MEDIA_TYPES = tuple(
    family + name
    for family, names in {
        "text/": "html plain xml sgml rtf",
        "application/": "pdf msword rtf xml xhtml+xml zip postscript sgml ogg mp4 mpeg4-generic "
        "vnd.ms-excel vnd.sun.xml.writer vnd.sun.xml.impress vnd.oasis.opendocument.text "
        "vnd.oasis.opendocument.spreadsheet",
        "image/": "gif png jpeg tiff bmp",
        "audio/": "ac3 mp4 mpeg mpeg4-generic ogg",
        # The schema lists these without `application/`.
        "vnd.oasis.opendocument.": "graphics image presentation spreadsheet text text-master "
        "text-web",
    }.items()
    for name in names.split()
)


class Item(Struct, frozen=True, omit_defaults=True):
    """Where one publisher keeps a copy of the document."""

    url: str = ""
    publisher: int | None = None
    type: str | None = None
    format: str | None = None
    pages: int | None = None
    note: str | None = None


class Text(Struct, frozen=True, omit_defaults=True):
    """One of TEXT_ELEMENTS. An Ementa's value is markup (see `markup`); the rest are plain."""

    element: str
    value: str
    language: str | None = None


class Relationship(Struct, frozen=True, omit_defaults=True):
    urn: str
    type: str | None = None
    publisher: int | None = None


class LexmlRecord(Struct, frozen=True, omit_defaults=True):
    # As the provider wrote it: the Kit accepts names that are not canonical.
    urn: str
    items: tuple[Item, ...] = ()
    texts: tuple[Text, ...] = ()
    relationships: tuple[Relationship, ...] = ()
    attachments: Attachments = UNSET

    def texts_of(self, element: str) -> Iterator[Text]:
        return (text for text in self.texts if text.element == element)


def in_schema_order(texts: list[Text] | tuple[Text, ...]) -> tuple[Text, ...]:
    return tuple(sorted(texts, key=lambda text: ELEMENT_ORDER.get(text.element, 0)))
