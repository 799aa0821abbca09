"""What people call the parts of a LexML record."""

from django.utils.translation import gettext_lazy as _

from catalog.formats.lexml.force import EXPIRED, IN_FORCE, PROPOSED, REPEALED

FORCES = {
    IN_FORCE: _("In force"),
    REPEALED: _("Repealed"),
    EXPIRED: _("Expired"),
    PROPOSED: _("Proposed"),
}
ELEMENTS = {
    "Epigrafe": _("Epígrafe"),
    "Apelido": _("Nickname"),
    "Ementa": _("Ementa"),
    "Indexacao": _("Keywords"),
    "Catalogo": _("Catalog heading"),
    "DoutrinaAutor": _("Author"),
    "DoutrinaTitulo": _("Title of the work"),
    "DoutrinaForma": _("Form of the work"),
    "DoutrinaLingua": _("Language of the work"),
    "DoutrinaAno": _("Year of the work"),
    "DoutrinaResponsabilidade": _("Statement of responsibility"),
    "DoutrinaClasse": _("Class"),
    "DoutrinaClasseUDC": _("UDC class"),
    "DoutrinaClasseDDC": _("Dewey class"),
    "DoutrinaClasseBBD": _("BBD class"),
    "DoutrinaImprenta": _("Imprint"),
    "DoutrinaEdicao": _("Edition"),
    "DoutrinaDescricaoFisica": _("Physical description"),
    "DoutrinaISBN": _("ISBN"),
    "DoutrinaOculto": _("Search terms that are not shown"),
}
ITEM_TYPES = {
    "conteudo": _("the text"),
    "metadado": _("a page about it"),
    "conteudo.anotado": _("the annotated text"),
    "conteudo.indisponivel": _("text not available"),
    "objeto.fisico": _("a physical copy"),
}
