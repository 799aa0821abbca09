"""The fields of a comic, with the headers that collectors' programs and libraries give them."""

from catalog.comics.formats import physical
from catalog.comics.formats.names import split_values
from catalog.comics.formats.numbers import bare_number, bare_volume
from catalog.comics.formats.record import ComicRecord
from catalog.formats.fields import Field, FieldTable, Use, pgettext
from catalog.formats.fields import gettext_noop as _


def _role(name: str, label: str, headers: str) -> Field:
    """Declare the credits with one role."""
    about = _("The credits with this role.")
    use = Use.SHEET | Use.REST
    return Field(name, label, help=about, headers=headers, repeats=True, custom=True, use=use)


def _read_only(name: str, label: str, headers: str, several: bool = False) -> Field:
    """Declare a column that `formats/sheets.py` reads into other fields."""
    return Field(name, label, headers=headers, several=several, custom=True, use=Use.IMPORT)


# fmt: off
FIELDS = FieldTable(
    ComicRecord,
    Field("identifier", _("identifier"), custom=True, use=Use.SHEET,
          headers="identificador, id, record #, record id, BL record ID, tombo, book id"),
    Field("title", _("title"), required=True,
          help=_("As printed, without the volume or the number."),
          headers="título, titulo da obra, título da HQ, título da revista, 245abnp, 245ab, 245a, "
          "245, nome, name, nome da revista, nome da HQ, obra, gibi, HQ, quadrinho, mangá, comic, "
          "comic title, comic name, book title, nome do gibi, nome do quadrinho, nome do mangá, "
          "título do mangá, titre, titolo"),
    Field("subtitle", _("subtitle"),
          headers="subtítulo, 245b, story title, issue title, história, título da história"),
    Field("other_title", _("other titles"), stored_as="other_titles", repeats=True,
          read=split_values,
          headers="other titles, outros títulos, variant titles, título original"),
    Field("volume", _("volume"), size=14, read=bare_volume,
          help=_("The run of a magazine, or the tome of a book."),
          headers="vol, v, parte, tomo, series volume, volume number, nº do volume, vol no, tome"),
    Field("number", _("number"), size=14, read=bare_number, help=_("As printed: 12, ½, 23.1A."),
          headers="número, issue, issue number, issue no, issue nr, nº, n, nr, nro, num, #, "
          "parte da parte, número da edição, nº da edição, fascículo, issue num, comic number, "
          "número da revista, número do gibi"),
    Field("publisher", pgettext("of a comic", "publishers"), stored_as="publishers", repeats=True,
          required=True, read=split_values, help=_("Write [s.n.] if it is unknown."),
          headers="editora, editoras, publishers, publisher name, editorial, publicador, 260b, "
          "264b, publishing house, publishing company, casa editorial, éditeur, editore"),
    Field("date", _("date"), required=True, size=14, is_date=True, several=True,
          help=_("As much as is known: 1986, 07/1986 or 21/07/1986."),
          rest_help=_("A day, a month or a year; [1985?] for a presumed year."),
          headers="data de publicação, publication date, date of publication, data, cover date, "
          "data de capa, publishing date, publish date, published, date published, publicação, "
          "publicado em, mês/ano, release date, data de lançamento, lançamento, store date, 260c, "
          "264c, pub date, date released, on sale date, key date, data da edição, fecha, "
          "fecha de publicación"),
    Field("date_presumed", _("the date is presumed"), type=bool, use=Use.ALL ^ Use.EXPORT,
          headers="data presumida, presumed, presumed date"),
    Field("language", _("languages"), stored_as="languages", repeats=True, several=False,
          required=True, read=split_values, help=_("Names or codes, such as Português; en."),
          headers="idioma, idiomas, languages, lang, língua, código do idioma, LanguageISO, "
          "linguagem"),
    Field("country", _("country"), rest_help=_("A name or a code."),
          headers="país, country of publication, país de origem, país de publicação, "
          "código do país, 008 country"),
    Field("isbn", "ISBN", stored_as="isbns", repeats=True, read=split_values,
          help=_("For a book. With or without hyphens."),
          headers="ISBN-13, ISBN-10, ISBNs, ISBN/ISSN, código da publicação, 020a, "
          "paper edition isbn"),
    Field("issn", "ISSN", stored_as="issns", repeats=True, several=False, read=split_values,
          help=_("For a magazine. A comic has an ISBN or an ISSN, not both."), headers="022a"),
    Field("pages", _("pages"), type=int, read=physical.pages_in_cell,
          headers="páginas, número de páginas, nº de páginas, págs, pág, no. of pages, "
          "number of pages, page count, page number, length"),
    Field("height", _("height (cm)"), type=float, read=physical.height_in_cell,
          rest_help=_("In centimetres."),
          headers="altura, altura (cm), height (cm), tamanho, dimensões, size, dimensions"),
    Field("colour", _("colour"), read=physical.colour_in_cell, rest_help=_("color. or p&b."),
          headers="color, cor, coloração, colorido"),
    Field("character", _("characters"), stored_as="characters", repeats=True, read=split_values,
          headers="characters, personagem, personagens, personagem principal"),
    _role("writer", _("Writer"),
          "writers, roteirista, roteiristas, roteiro, argumento, texto, escritor, script, author, "
          "authors, autor, autores, autor(es), autoria, creator, creators, criador, criadores, "
          "auteur, autore, mangaká"),
    _role("illustrator", _("Illustrator"),
          "illustrators, ilustrador, ilustradores, ilustração, desenhista, desenhistas, desenho, "
          "desenhos, arte, artista, artistas, artist, artists, art, penciller, pencillers, "
          "penciler, pencils"),
    _role("colourist", _("Colourist"), "colorist, colorists, colourists, colorista, cores, colors"),
    _role("letterer", _("Letterer"),
          "letterers, letters, balonista, letrista, letreirista, letras"),
    _role("inker", _("Inker"), "inkers, inks, arte-finalista, arte-final, finalista"),
    _role("translator", _("Translator"), "translators, tradutor, tradutores, tradutora, tradução"),
    _role("editor", pgettext("role in a comic", "Editor"), "editors, editores, editor original"),
    _role("compiler", _("Compiler"), "compilers, compilador, organizador, organização"),
    _role("contributor", _("Contributor"),
          "contributors, colaborador, colaboradores, contribuidor, additional author, "
          "additional authors, cover artist, cover artists, capista, adaptação"),
    Field("rights", _("rights"), repeats=True, read=str.splitlines,
          help=_("The copyright statements as printed."),
          headers="direitos, direitos autorais, copyright"),
    Field("notes", _("notes"), repeats=True, read=str.splitlines,
          help=_("Notes are public: leave out prices and storage places."),
          headers="notas, nota, note, observações, observação, obs, comments, comentários"),
    Field("collector", _("Collector"), custom=True, use=Use.SHEET | Use.REST,
          help=_("The collector's name. A new comic may give it in place of a collection."),
          headers="colecionador, colecionadora, coleccionador, holder, proprietário, dono"),

    _read_only("series", _("Series"), "série, series name, nome da série, revista, comic series"),
    _read_only("full_title", _("Title with its number"), "título completo"),
    _read_only("edition", _("Number, or volume/number"), "edição, ed"),
    _read_only("year", _("year"),
               "ano, ano de publicação, publication year, cover date year, cover year, "
               "release year, ano de lançamento, YearStart, year start, series year, "
               "year published, year of publication, published year, pub year, year released, "
               "ano da edição, année, anno, original publication year", several=True),
    _read_only("month", _("Month"), "mês, cover date month, cover month, mês de publicação"),
    _read_only("day", _("Day"), "dia"),
    _read_only("barcode", _("Barcode"), "código de barras, EAN, UPC, GTIN, ean_isbn13, upc_isbn10",
               several=True),
    _read_only("format", _("Physical description"),
               "formato, physical description, descrição física, paper edition format, binding",
               several=True),
    # Before `names`, so that a person given both ways is kept in parts.
    _read_only("forename", _("Creator's forename"), "primeiro nome, first name"),
    _read_only("surname", _("Creator's surname"), "sobrenome, last name"),
    _read_only("names", _("People, with or without roles"),
               "all names, other names, credits, créditos, name, nome", several=True),
    _read_only("role", _("Role"), "função, função criativa"),
    _read_only("topics", _("Subject headings"), "subject, subjects, assunto, assuntos"),
    _read_only("details", _("Note under the column's header"),
               "variant description, variant, variante, series title, number within series, "
               "coleção, place of publication, local de publicação, 260a, 264a, genre, gênero, "
               "library has, imprint, publisher label, selo, licensors, licenciador, "
               # Counts in some sheets and ranges in others.
               "issues, números, edições, volumes", several=True),
    _read_only("owned", _("Copies held"),
               "in collection, quantity, quantidade, qtd, qtde, copies, tenho, possuo, "
               "owned copies, qty, own, have, na coleção"),
    _read_only("wanted", _("On the wish list"),
               "in wish list, wish list, wishlist, lista de desejos, quero, falta, "
               "exclusive shelf"),
    _read_only("status", _("Held or wanted"), "collection status, situação, item type"),
    # The collector's, as in Pré-PAPuQ.
    _read_only("contact", _("Collector's contact"), "endereço, telefone, e-mail, website",
               several=True),
    # Recognised so that they are never taken for anything else. They are not stored.
    _read_only("private", _("Private: not imported"),
               "price, price paid, purchase price, value, current value, preço, preço pago, valor, "
               "valor pago, custo, paper edition price, purchase date, date purchased, "
               "data de compra, data da compra, purchase store, loja, storage box, box, location, "
               "caixa, estante, prateleira, localização, local, BL shelfmark, owner, private notes",
               several=True),
)
# fmt: on
# A plain field's name → where a comic holds it.
ATTRIBUTES = {field.name: field.attribute for field in FIELDS.plain}
