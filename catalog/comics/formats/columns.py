"""The columns of a collector's sheet."""

from catalog.comics.fields import FIELDS
from catalog.formats.tables.columns import header_key

COLUMNS = FIELDS.columns()
# Headers that version 0.1.0 did not know, so that it gave their rows other keys.
_LATER = (
    "comic title, comic name, book title, nome do gibi, nome do quadrinho, nome do mangá, "
    "título do mangá, titre, titolo, vol no, tome, issue num, comic number, número da revista, "
    "número do gibi, publishing house, publishing company, casa editorial, éditeur, editore, "
    "pub date, date released, on sale date, key date, data da edição, fecha, fecha de publicación, "
    "comic series, year published, year of publication, published year, pub year, year released, "
    "ano da edição, année, anno, original publication year"
)
LATER_HEADERS = frozenset(map(header_key, _LATER.split(",")))
