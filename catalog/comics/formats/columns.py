"""The headers that collectors' programs, libraries and people give their columns."""

from catalog.formats.tables.columns import Column, header_key

# Headers that the first release did not know, so that it gave their rows other keys.
_LATER = {
    "title": "comic title, comic name, book title, nome do gibi, nome do quadrinho, nome do mangá, "
    "título do mangá, titre, titolo",
    "volume": "vol no, tome",
    "number": "issue num, comic number, número da revista, número do gibi",
    "publisher": "publishing house, publishing company, casa editorial, éditeur, editore",
    "date": "pub date, date released, on sale date, key date, data da edição, fecha, "
    "fecha de publicación",
    "series": "comic series",
    "year": "year published, year of publication, published year, pub year, year released, "
    "ano da edição, année, anno, original publication year",
}
LATER_HEADERS = frozenset(
    header_key(name) for names in _LATER.values() for name in names.split(",")
)


def _column(field: str, headers: str, several: bool = False, exported: bool = True) -> Column:
    headers += f", {_LATER[field]}" if field in _LATER else ""
    names = tuple(name.strip() for name in headers.split(","))
    return Column(field, names, several, field == "date", exported=exported)


def _read_only(field: str, headers: str, several: bool = False) -> Column:
    return _column(field, headers, several, exported=False)


COLUMNS = (
    _column("identifier", "identificador, id, record #, record id, BL record ID, tombo, book id"),
    _column(
        "title",
        "título, titulo da obra, título da HQ, título da revista, 245abnp, 245ab, 245a, 245, "
        "nome, name, nome da revista, nome da HQ, obra, gibi, HQ, quadrinho, mangá, comic",
    ),
    _column("subtitle", "subtítulo, 245b, story title, issue title, história, título da história"),
    _column("other_title", "other titles, outros títulos, variant titles, título original", True),
    _column("volume", "vol, v, parte, tomo, series volume, volume number, nº do volume"),
    _column(
        "number",
        "número, issue, issue number, issue no, issue nr, nº, n, nr, nro, num, #, parte da parte, "
        "número da edição, nº da edição, fascículo",
    ),
    _column(
        "publisher",
        "editora, editoras, publishers, publisher name, editorial, publicador, 260b, 264b",
        True,
    ),
    _column(
        "date",
        "data de publicação, publication date, date of publication, data, cover date, "
        "data de capa, publishing date, publish date, published, date published, publicação, "
        "publicado em, mês/ano, release date, data de lançamento, lançamento, store date, "
        "260c, 264c",
        True,
    ),
    _column(
        "language",
        "idioma, idiomas, languages, lang, língua, código do idioma, LanguageISO, linguagem",
    ),
    _column(
        "country",
        "país, country of publication, país de origem, país de publicação, código do país, "
        "008 country",
    ),
    _column(
        "isbn",
        "ISBN-13, ISBN-10, ISBNs, ISBN/ISSN, código da publicação, 020a, paper edition isbn",
        True,
    ),
    _column("issn", "022a"),
    _column(
        "pages",
        "páginas, número de páginas, nº de páginas, págs, pág, no. of pages, number of pages, "
        "page count, page number, length",
    ),
    _column("height", "altura, altura (cm), height (cm), tamanho, dimensões, size, dimensions"),
    _column("colour", "color, cor, coloração, colorido"),
    _column("character", "characters, personagem, personagens, personagem principal", True),
    _column(
        "writer",
        "writers, roteirista, roteiristas, roteiro, argumento, texto, escritor, script, author, "
        "authors, autor, autores, autor(es), autoria, creator, creators, criador, criadores, "
        "auteur, autore, mangaká",
        True,
    ),
    _column(
        "illustrator",
        "illustrators, ilustrador, ilustradores, ilustração, desenhista, desenhistas, desenho, "
        "desenhos, arte, artista, artistas, artist, artists, art, penciller, pencillers, "
        "penciler, pencils",
        True,
    ),
    _column("colourist", "colorist, colorists, colourists, colorista, cores, colors", True),
    _column("letterer", "letterers, letters, balonista, letrista, letreirista, letras", True),
    _column("inker", "inkers, inks, arte-finalista, arte-final, finalista", True),
    _column("translator", "translators, tradutor, tradutores, tradutora, tradução", True),
    _column("editor", "editors, editores, editor original", True),
    _column("compiler", "compilers, compilador, organizador, organização", True),
    _column(
        "contributor",
        "contributors, colaborador, colaboradores, contribuidor, additional author, "
        "additional authors, cover artist, cover artists, capista, adaptação",
        True,
    ),
    _column("rights", "direitos, direitos autorais, copyright", True),
    _column(
        "notes", "notas, nota, note, observações, observação, obs, comments, comentários", True
    ),
    _column("collector", "colecionador, colecionadora, coleccionador, holder, proprietário, dono"),
    _read_only("series", "série, series name, nome da série, revista"),
    _read_only("full_title", "título completo"),
    _read_only("edition", "edição, ed"),
    _read_only(
        "year",
        "ano, ano de publicação, publication year, cover date year, cover year, release year, "
        "ano de lançamento, YearStart, year start, series year",
        True,
    ),
    _read_only("month", "mês, cover date month, cover month, mês de publicação"),
    _read_only("day", "dia"),
    _read_only("date_presumed", "data presumida, presumed, presumed date"),
    _read_only("barcode", "código de barras, EAN, UPC, GTIN, ean_isbn13, upc_isbn10", True),
    _read_only(
        "format",
        "formato, physical description, descrição física, paper edition format, binding",
        True,
    ),
    # Before `names`, so that a person given both ways is kept in parts.
    _read_only("forename", "primeiro nome, first name"),
    _read_only("surname", "sobrenome, last name"),
    _read_only("names", "all names, other names, credits, créditos, name, nome", True),
    _read_only("role", "função, função criativa"),
    _read_only("topics", "subject, subjects, assunto, assuntos"),
    # Kept as notes, each under its column's header.
    _read_only(
        "details",
        "variant description, variant, variante, series title, number within series, coleção, "
        "place of publication, local de publicação, 260a, 264a, genre, gênero, library has, "
        "imprint, publisher label, selo, licensors, licenciador, "
        # Counts in some sheets and ranges in others.
        "issues, números, edições, volumes",
        True,
    ),
    _read_only(
        "owned",
        "in collection, quantity, quantidade, qtd, qtde, copies, tenho, possuo, owned copies, "
        "qty, own, have, na coleção",
    ),
    _read_only(
        "wanted",
        "in wish list, wish list, wishlist, lista de desejos, quero, falta, exclusive shelf",
    ),
    _read_only("status", "collection status, situação, item type"),
    # The collector's, as in Pré-PAPuQ.
    _read_only("contact", "endereço, telefone, e-mail, website", True),
    # Recognised so that they are never taken for anything else. They are not stored.
    _read_only(
        "private",
        "price, price paid, purchase price, value, current value, preço, preço pago, valor, "
        "valor pago, custo, paper edition price, "
        " purchase date, date purchased, data de compra, "
        "data da compra, purchase store, loja, storage box, box, location, caixa, estante, "
        "prateleira, localização, local, BL shelfmark, owner, private notes",
        True,
    ),
)
